package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.SchemaState;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A PostgreSQL database's schema. */
public final class PostgresSchema implements SchemaState {
  private static final Pattern CALL = Pattern.compile("(?U)(\"[^\"]++\"|\\b\\w++)\\s*+\\(");

  private final Map<String, SchemaObject> parts;
  private final Map<String, ColumnDetails> columns;
  private final Map<String, List<String>> labels;
  private final Map<String, List<SchemaObject>> byOwner;
  private final Map<String, List<SchemaObject>> functions;

  PostgresSchema(
      Map<String, SchemaObject> parts,
      Map<String, ColumnDetails> columns,
      Map<String, List<String>> labels) {
    this.parts = parts;
    this.columns = columns;
    this.labels = labels;
    this.byOwner = parts.values().stream().collect(Collectors.groupingBy(SchemaObject::owner));
    this.functions =
        ofKind(Kind.FUNCTION).stream()
            .collect(Collectors.groupingBy(part -> Names.lower(part.bare())));
  }

  /** Reads a scratch database's schemas, and sets the connection's search path to the default. */
  public static PostgresSchema read(OneOffSql database) throws SQLException {
    return new SchemaReader(database).read();
  }

  /** By kind and then by name; a table's columns in their own order. */
  Collection<SchemaObject> parts() {
    return parts.values();
  }

  List<SchemaObject> ofKind(Kind... kinds) {
    return parts.values().stream().filter(part -> part.is(kinds)).toList();
  }

  Optional<SchemaObject> find(String key) {
    return Optional.ofNullable(parts.get(key));
  }

  SchemaObject part(String key) {
    return find(key).orElseThrow();
  }

  List<SchemaObject> ownedBy(SchemaObject owner, Kind... kinds) {
    return byOwner.getOrDefault(owner.key(), List.of()).stream().filter(p -> p.is(kinds)).toList();
  }

  List<SchemaObject> parentsOf(SchemaObject table) {
    return table.needs().stream().map(this::part).filter(need -> need.is(Kind.TABLE)).toList();
  }

  /** A table, and those whose columns it inherits. */
  List<SchemaObject> withAncestors(SchemaObject table) {
    List<SchemaObject> tables = new ArrayList<>(List.of(table));
    parentsOf(table).forEach(parent -> tables.addAll(withAncestors(parent)));
    return tables;
  }

  /** The functions that a function's body seems to call. The server does not keep track. */
  List<SchemaObject> calledBy(SchemaObject function) {
    if (!function.is(Kind.FUNCTION)) {
      return List.of();
    }
    return CALL.matcher(Names.lower(function.create()))
        .results()
        .map(call -> call.group(1).replace("\"", ""))
        .distinct()
        .flatMap(name -> functions.getOrDefault(name, List.of()).stream())
        .filter(other -> !other.key().equals(function.key()))
        .toList();
  }

  /** This schema's version of a column, whichever schema the part is from. */
  ColumnDetails column(SchemaObject part) {
    return Objects.requireNonNull(columns.get(part.key()));
  }

  List<String> labels(SchemaObject type) {
    return labels.getOrDefault(type.key(), List.of());
  }

  @Override
  public Map<String, String> definitions() {
    Map<String, String> definitions = new LinkedHashMap<>();
    parts.forEach((key, part) -> definitions.put(key, part.definition()));
    return definitions;
  }

  @Override
  public List<Name> names() {
    List<Name> names = new ArrayList<>();
    for (SchemaObject part : parts.values()) {
      if (part.isType() || part.is(Kind.TABLE, Kind.SEQUENCE)) {
        names.add(part.name());
        labels(part).forEach(label -> names.add(part.name().member(label)));
      } else if (part.is(Kind.COLUMN)) {
        ColumnDetails column = column(part);
        names.add(column.name());
        if (!column.identity().isEmpty()) {
          names.add(column.sequenceName());
        }
      }
    }
    return names;
  }

  @Override
  public String identity(String name) {
    return name;
  }

  @Override
  public void vacate(Name table, DdlScript script) throws SQLException {
    for (SchemaObject part : ofKind(Kind.VIEW, Kind.INDEX)) {
      if (part.schema().equals(table.schema()) && part.bare().equals(table.name())) {
        script.run(table.renameTo("replaced_" + table.name()));
      }
    }
  }

  @Override
  public void reach(DdlScript script, Decisions decisions) throws SQLException {
    PostgresPlan.run(this, script, decisions);
  }

  @Override
  public List<String> dump() {
    List<String> statements = new ArrayList<>();
    for (CreationOrder.Step step : CreationOrder.of(this, part -> true)) {
      statements.add(step.sql());
    }
    if (parts.values().stream().anyMatch(PostgresPlan::hasCheckedBody)) {
      statements.add(0, PostgresPlan.UNCHECKED_BODIES);
      statements.add(PostgresPlan.CHECKED_BODIES);
    }
    return statements;
  }

  @Override
  public List<String> inexpressible() {
    return ofKind(Kind.OPAQUE).stream().map(SchemaObject::key).toList();
  }

  @Override
  public Map<String, String> unchangeable() {
    Map<String, String> fixed = new LinkedHashMap<>();
    for (SchemaObject part : ofKind(Kind.TABLE, Kind.COMPOSITE, Kind.OPAQUE)) {
      fixed.put(part.key(), part.is(Kind.TABLE) ? part.shape() : part.definition());
    }
    return fixed;
  }
}

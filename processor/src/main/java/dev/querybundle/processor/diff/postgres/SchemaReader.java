package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.SchemaState;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Reads a schema with the queries in this package's resources. They give each object an address,
 * {@code catalog:oid:column}, which means something only in that one database.
 */
final class SchemaReader {
  private final OneOffSql database;
  private final Map<String, String> keys = new HashMap<>();
  private final Map<String, SchemaObject> parts = new LinkedHashMap<>();
  private final Map<String, ColumnDetails> columns = new HashMap<>();
  private final Map<String, List<String>> labels = new HashMap<>();

  SchemaReader(OneOffSql database) {
    this.database = database;
  }

  PostgresSchema read() throws SQLException {
    // Definitions are printed for these settings. Compiling the long queries takes seconds.
    database.execute("SET search_path = public; SET TimeZone = 'UTC'; SET jit = off");
    database.execute(PolicyRoles.CREATE_NOTES);
    List<SchemaObject> found = new ArrayList<>();
    found.addAll(query("parts.sql", this::part));
    found.addAll(query("columns.sql", this::column));
    found.addAll(query("properties.sql", this::property));
    found.sort(Comparator.comparing(SchemaObject::kind));
    found.forEach(part -> parts.put(part.key(), withOwnerKey(part)));
    readDependencies();
    Set<String> history = new HashSet<>();
    for (SchemaObject part : parts.values()) {
      if ((part.is(Kind.TABLE) && SchemaState.HISTORY_TABLES.contains(part.bare()))
          || history.contains(part.owner())) {
        history.add(part.key());
      }
    }
    parts.keySet().removeAll(history);
    parts.values().forEach(part -> part.needs().retainAll(parts.keySet()));
    return new PostgresSchema(parts, columns, labels);
  }

  private SchemaObject part(ResultSet row) throws SQLException {
    Kind kind = Kind.valueOf(row.getString("kind"));
    String key = row.getString("key");
    keys.put(row.getString("address"), key);
    if (kind == Kind.ENUM) {
      labels.put(key, List.of((String[]) row.getArray("labels").getArray()));
    }
    return new SchemaObject(
        kind,
        key,
        text(row, "schema"),
        text(row, "bare"),
        text(row, "owner"),
        kind == Kind.FUNCTION
            ? text(row, "creation").strip()
            : VarcharLists.restore(text(row, "creation")),
        text(row, "removal"),
        text(row, "alteration").strip(),
        VarcharLists.restore(text(row, "inline")),
        VarcharLists.restore(text(row, "shape")),
        text(row, "renaming"),
        new TreeSet<>());
  }

  private SchemaObject column(ResultSet row) throws SQLException {
    ColumnDetails column =
        new ColumnDetails(
            new Name(
                Name.Kind.COLUMN, text(row, "schema"), text(row, "relname"), text(row, "bare")),
            text(row, "type"),
            text(row, "base_type"),
            text(row, "collation"),
            row.getBoolean("not_null"),
            text(row, "identity"),
            text(row, "identity_options"),
            VarcharLists.restore(text(row, "generation")),
            text(row, "sequence"),
            text(row, "serial"),
            row.getBoolean("type_not_null"),
            row.getBoolean("type_has_default"),
            text(row, "blank"));
    String key = "column " + column.table() + "." + column.quoted();
    keys.put(row.getString("address"), key);
    columns.put(key, column);
    String drop = "ALTER TABLE " + column.table() + " DROP COLUMN " + column.quoted();
    return simple(Kind.COLUMN, key, text(row, "owner"), column.definition(), drop);
  }

  private SchemaObject property(ResultSet row) throws SQLException {
    String drop = text(row, "removal");
    Kind kind = drop.isEmpty() ? Kind.OPAQUE : Kind.PROPERTY;
    SchemaObject part =
        simple(kind, text(row, "key"), text(row, "owner"), text(row, "creation"), drop);
    keyAt(text(row, "needs")).ifPresent(part.needs()::add);
    return part;
  }

  private static SchemaObject simple(
      Kind kind, String key, String owner, String create, String drop) {
    return new SchemaObject(
        kind, key, "", "", owner, create, drop, "", "", "", "", new TreeSet<>());
  }

  private SchemaObject withOwnerKey(SchemaObject part) {
    Optional<String> owner = keyAt(part.owner());
    if (!part.is(Kind.SEQUENCE)) {
      owner.ifPresent(part.needs()::add);
    }
    return new SchemaObject(
        part.kind(),
        part.key(),
        part.schema(),
        part.bare(),
        owner.orElse(""),
        part.create(),
        part.drop(),
        part.alter(),
        part.inline(),
        part.shape(),
        part.rename(),
        part.needs());
  }

  private void readDependencies() throws SQLException {
    record Edge(String from, String to, boolean within) {}
    List<Edge> edges =
        query(
            "dependencies.sql",
            row -> new Edge(text(row, "dependant"), text(row, "needed"), row.getBoolean("within")));
    Map<String, String> within = new HashMap<>();
    edges.stream().filter(Edge::within).forEach(edge -> within.putIfAbsent(edge.from(), edge.to()));
    // A view's rule, a table's row type, an array type and the like stand for what they belong to.
    for (boolean more = true; more; ) {
      more = false;
      for (Map.Entry<String, String> inner : within.entrySet()) {
        Optional<String> key = keyAt(inner.getValue());
        more |= key.isPresent() && keys.putIfAbsent(inner.getKey(), key.get()) == null;
      }
    }
    for (Edge edge : edges) {
      SchemaObject part = keyAt(edge.from()).map(parts::get).orElse(null);
      SchemaObject needed = keyAt(edge.to()).map(parts::get).orElse(null);
      // What a part owns comes after it, and so does the column that owns a sequence.
      if (part != null
          && needed != null
          && !part.key().equals(needed.key())
          && (!needed.owner().equals(part.key()) || needed.is(Kind.SEQUENCE))
          && !(part.is(Kind.SEQUENCE) && needed.is(Kind.COLUMN, Kind.TABLE))) {
        part.needs().add(needed.key());
      }
    }
  }

  /** A column that is no part of its own, such as a view's, stands for its relation. */
  private Optional<String> keyAt(String address) {
    String relation = address.substring(0, address.lastIndexOf(':') + 1) + "0";
    return Optional.ofNullable(keys.getOrDefault(address, keys.get(relation)));
  }

  private <T> List<T> query(String resource, OneOffSql.Reader<T> reader) throws SQLException {
    return database.list(resource("scope.sql") + resource(resource), reader);
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(SchemaReader.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(ResultSet row, String column) throws SQLException {
    return Objects.requireNonNullElse(row.getString(column), "");
  }
}

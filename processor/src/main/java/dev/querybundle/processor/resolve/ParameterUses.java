package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.internal.catalog.PostgresTypeNames;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** How the variants of a query use one parameter. */
record ParameterUses(String name, List<Answer> answers, SchemaTables tables) {

  TypeObservations observations() {
    List<TypeObservation> seen = new ArrayList<>();
    for (Answer answer : answers) {
      Analysis.Use use = answer.use(name).orElse(null);
      if (use != null) {
        List<ColumnName> met =
            Stream.concat(use.storedIn().stream(), use.comparedWith().stream()).toList();
        seen.add(TypeObservation.of(answer, use.type(), met));
      }
    }
    return new TypeObservations(seen);
  }

  /** The types of the columns that it is stored in. */
  TypeObservations destinations() {
    return columns(Analysis.Use::storedIn);
  }

  /** A column that a declared type cannot fit, though PostgreSQL would convert between the two. */
  Optional<TypeObservation> unfitColumn(Type declared) {
    List<TypeObservation> times =
        columns(Analysis.Use::comparedWith).all().stream()
            .filter(
                observation ->
                    observation.dialect() == Dialect.POSTGRESQL && observation.isTemporal())
            .toList();
    boolean fitsOne = times.stream().anyMatch(observation -> observation.admits(declared));
    // Binary JSON is read as JSON, but text is sent, which only jsonb() turns into that.
    Optional<TypeObservation> binary =
        observations().all().stream()
            .filter(
                each ->
                    declared.kind() == Kind.JSON
                        && each.sqlType() != null
                        && each.sqlType().type().kind() == Kind.BLOB)
            .findFirst();
    return destinations()
        .misfit(declared)
        .or(() -> binary)
        .or(() -> fitsOne ? Optional.empty() : times.stream().findFirst());
  }

  private TypeObservations columns(Function<Analysis.Use, List<ColumnName>> met) {
    List<TypeObservation> seen = new ArrayList<>();
    for (Answer answer : answers) {
      Optional<Analysis.Use> use = answer.use(name);
      // A column that an earlier statement makes is not among the tables.
      Optional<SqlType> stored = use.filter(Analysis.Use::onlyStored).map(Analysis.Use::type);
      for (ColumnName column : use.map(met).orElse(List.of())) {
        Optional<Relation.Attribute> known = tables.attribute(answer.dialect(), column);
        SqlType type = known.isPresent() ? known.get().type() : stored.orElse(null);
        seen.add(TypeObservation.of(answer, type, List.of(column)));
      }
    }
    return new TypeObservations(seen);
  }

  boolean isOnlyStoredInNullableColumns() {
    List<TypeObservation> destinations = destinations().all();
    return !destinations.isEmpty()
        && isOnlyStored()
        && destinations.stream()
            .allMatch(
                observation -> takesNull(observation.dialect(), observation.columns().get(0)));
  }

  private boolean takesNull(Dialect dialect, ColumnName column) {
    // A view says nothing of the table behind it.
    return tables
            .relation(dialect, column.table())
            .filter(table -> table.sort() != Relation.Sort.VIEW)
            .isPresent()
        && tables.attribute(dialect, column).filter(Relation.Attribute::takesNull).isPresent();
  }

  /** A decimal that is only stored is rounded before it is sent. Any other use needs it exact. */
  Type withStoredScale(Type type) {
    if (type.kind() != Kind.DECIMAL) {
      return type;
    }
    if (!reachesOnlyColumns()) {
      return Type.DECIMAL;
    }
    List<Integer> scales = new ArrayList<>();
    for (TypeObservation column : destinations().all()) {
      Integer scale = column.sqlType() == null ? null : column.sqlType().type().scale();
      if (scale == null) {
        return Type.DECIMAL;
      }
      scales.add(scale);
    }
    return scales.isEmpty() ? Type.DECIMAL : Type.decimal(Collections.max(scales));
  }

  /** The width of the narrowest PostgreSQL integer column that it is stored in. */
  int storedBits() {
    List<String> names =
        destinations().postgresNames().stream().map(type -> type.replace("[]", "")).toList();
    return names.contains("int2") ? Short.SIZE : names.contains("int4") ? Integer.SIZE : Long.SIZE;
  }

  /** What to bind as on PostgreSQL; empty where the server should decide, as for a literal. */
  Optional<String> postgresType(Type type) {
    if (observations().all().stream().noneMatch(seen -> seen.dialect() == Dialect.POSTGRESQL)) {
      return Optional.empty();
    }
    List<String> names = observations().postgresNames();
    // On its way into a text column, jsonb would reorder a document's keys.
    if (type.kind() == Kind.JSON && names.equals(List.of("jsonb")) && isOnlyStoredAsText()) {
      return Optional.of("text");
    }
    if (names.size() == 1) {
      return Optional.of(names.get(0));
    }
    if (!names.isEmpty() && PostgresTypeNames.of(Kind.INTEGER).containsAll(names)) {
      return names.stream().max(Comparator.naturalOrder());
    }
    if (!names.isEmpty() && type.javaClass() == String.class) {
      return Optional.empty();
    }
    Kind kind = ValueType.plain(type).scalar().kind();
    String natural = PostgresTypeNames.of(kind).get(0) + (type.item() == null ? "" : "[]");
    return kind == Kind.ANY || kind == Kind.ARRAY ? Optional.empty() : Optional.of(natural);
  }

  private boolean isOnlyStoredAsText() {
    return isOnlyStored()
        && List.of("text", "varchar", "bpchar").containsAll(destinations().postgresNames());
  }

  private boolean isOnlyStored() {
    return answers.stream()
        .flatMap(answer -> answer.use(name).stream())
        .allMatch(Analysis.Use::onlyStored);
  }

  boolean isListAfterIn() {
    return answers.stream()
        .flatMap(answer -> answer.variant().parts())
        .anyMatch(part -> part instanceof Part.InList in && in.name().equals(name));
  }

  /** SQLite's answer decides if there is one, since it refuses a decimal of too many digits. */
  private boolean reachesOnlyColumns() {
    List<Answer> sqlite =
        answers.stream()
            .filter(
                answer -> !answer.analysis().decimals().isEmpty() && answer.use(name).isPresent())
            .toList();
    return sqlite.isEmpty()
        ? isOnlyStored()
        : sqlite.stream()
            .allMatch(
                answer -> {
                  List<Analysis.Decimals> all = answer.analysis().decimals();
                  return all.get(all.size() - 1)
                      .onlyStored()
                      .contains(answer.variant().boundNames().indexOf(name));
                });
  }
}

package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Works out the author's expressions before anything changes, so that they see every table as it
 * was. The results wait in spare columns, since a row has no other identity that outlasts a rewrite
 * of its table.
 */
final class EarlyValues {
  private final PostgresSchema from;
  private final PostgresSchema to;
  private final Changes changes;
  private final DdlScript script;
  private final List<Value> values = new ArrayList<>();

  /** For each value's name, the SQL that reads its spare column. */
  private final Map<String, String> readings = new HashMap<>();

  /**
   * An expression for a column.
   *
   * @param name that of its spare column, and of the temporary table and function that fill it
   * @param sql what is worked out for the expression that was stated
   */
  private record Value(
      String name, SchemaObject table, ColumnDetails column, String stated, String sql) {}

  EarlyValues(PostgresSchema from, PostgresSchema to, Changes changes, DdlScript script) {
    this.from = from;
    this.to = to;
    this.changes = changes;
    this.script = script;
  }

  /** The SQL that gives a column the values of this expression, once the script is under way. */
  String of(ColumnDetails column, String stated) {
    return values.stream()
        .filter(value -> value.column().equals(column) && value.stated().equals(stated))
        .map(value -> readings.getOrDefault(value.name(), stated))
        .findFirst()
        .orElse(stated);
  }

  /** Drops the spare columns of a column that has its values. */
  void release(ColumnDetails column) throws SQLException {
    for (Value value : values) {
      if (value.column().equals(column)) {
        script.run("ALTER TABLE " + column.table() + " DROP COLUMN " + value.name());
      }
    }
  }

  void workOut(Decisions decisions) throws SQLException {
    for (SchemaObject part : to.ofKind(Kind.COLUMN)) {
      if (!changes.isNew(to.part(part.owner())) && !to.column(part).isGenerated()) {
        choose(part, decisions);
      }
    }
    if (values.isEmpty()) {
      return;
    }
    requireSeparateRows();
    script.comment(
        """
        These values are worked out first, from the tables as they are, and wait in spare columns.
        The lock keeps each row in its place until then.""");
    String tables =
        values.stream()
            .map(value -> value.column().table())
            .distinct()
            .collect(Collectors.joining(", "));
    // LOCK alone is refused where a script is loaded statement by statement.
    script.run("DO " + Names.literal("BEGIN LOCK TABLE " + tables + "; END"));
    List<String> standIns = provideWhatIsNew();
    boolean hidesRows =
        from.parts().stream().anyMatch(part -> part.create().endsWith(" FORCE ROW LEVEL SECURITY"));
    if (hidesRows) {
      script.comment("This fails, rather than give wrong values, if a policy would hide rows.");
      script.run("SET row_security = off");
    }
    for (Value value : values) {
      select(value);
    }
    if (hidesRows) {
      script.run("RESET row_security");
    }
    Map<String, List<String>> rewrites = new LinkedHashMap<>();
    for (Value value : values) {
      rewrites
          .computeIfAbsent(value.column().table(), table -> new ArrayList<>())
          .add(addSpare(value));
    }
    // One rewrite for each table, as it moves the rows. Unlike an UPDATE it fires no trigger.
    for (Map.Entry<String, List<String>> table : rewrites.entrySet()) {
      script.run("ALTER TABLE " + table.getKey() + " " + String.join(",\n  ", table.getValue()));
    }
    for (Value value : values) {
      script.run("DROP FUNCTION pg_temp." + value.name());
      script.run("DROP TABLE pg_temp." + value.name());
    }
    for (String type : standIns) {
      script.run("DROP TYPE pg_temp." + type);
    }
  }

  private void choose(SchemaObject part, Decisions decisions) {
    ColumnDetails column = to.column(part);
    if (changes.isNew(part)) {
      decisions.fill(column.name()).ifPresent(fill -> choose(part, fill, fill, ""));
      return;
    }
    Optional<String> conversion = decisions.conversion(column.name());
    conversion.ifPresent(sql -> choose(part, sql, sql, part.key()));
    if (column.notNull() && !from.column(part).notNull()) {
      // Only where it is needed, since it may fail on other rows, or use up a sequence.
      String format =
          conversion.isPresent() ? "%2$s" : "CASE WHEN %s IS NOT DISTINCT FROM NULL THEN %s END";
      decisions
          .fill(column.name())
          .ifPresent(fill -> choose(part, fill, format.formatted(column.quoted(), fill), ""));
    }
  }

  private void choose(SchemaObject column, String stated, String sql, String converted) {
    SchemaObject table = from.part(column.owner());
    if (!new ExpressionInputs(from, to, changes).onlyWhatStays(stated, table, converted)) {
      String name = "querybundle_value" + (values.size() + 1);
      values.add(new Value(name, table, to.column(column), stated, sql));
    }
  }

  /** A rewrite of a parent moves its children's rows too, and then theirs would not be found. */
  private void requireSeparateRows() {
    for (SchemaObject table : from.ofKind(Kind.TABLE)) {
      List<Name> owners =
          values.stream()
              .map(Value::table)
              .distinct()
              .filter(from.withAncestors(table)::contains)
              .map(SchemaObject::name)
              .toList();
      if (owners.size() > 1) {
        throw new DiffRefusal(
            "the expressions for %s and %s would both change the rows of %s; make the change in two migrations"
                .formatted(owners.get(0), owners.get(1), table.name()));
      }
    }
  }

  /**
   * Makes the new extensions, and temporary twins of the new types that the expressions cast to.
   * The types themselves must wait, as those that they replace are still in use.
   *
   * @return the twins' names, in the order to drop them
   */
  private List<String> provideWhatIsNew() throws SQLException {
    List<String> twins = new ArrayList<>();
    for (SchemaObject part : to.parts().stream().filter(changes::isNew).toList()) {
      if (part.is(Kind.EXTENSION)) {
        script.attempt(List.of(part.create()));
      } else if (part.isType()
          && part.schema().isEmpty()
          && values.stream().anyMatch(value -> ExpressionInputs.castsTo(value.sql(), part))
          && script.attempt(List.of(part.create().replaceFirst("^CREATE \\w+ ", "$0pg_temp.")))) {
        twins.add(0, Quoting.name(part.bare()));
      }
    }
    return twins;
  }

  private void select(Value value) throws SQLException {
    try {
      script.run(
          "CREATE TEMP TABLE %s AS\n  SELECT tableoid AS part, ctid AS place, %s AS value FROM %s"
              .formatted(value.name(), value.sql(), value.column().table()));
    } catch (SQLException e) {
      throw new DiffRefusal(
          """
          the expression for %s fails on the tables as they are before the migration:
          %s
          If it needs something that this migration adds, add that in a migration of its own first."""
              .formatted(value.column().name(), e.getMessage()));
    }
    script.run("CREATE UNIQUE INDEX ON " + value.name() + " (place, part)");
  }

  /** Adds a value's spare column, and gives the clause of ALTER TABLE that fills it. */
  private String addSpare(Value value) throws SQLException {
    String name = value.name();
    String type = typeOf(value);
    readings.put(name, name);
    // A twin, or a type that is about to be replaced, passes its values on as text.
    if (to.find("type " + type.replace("[]", "")).filter(changes::isNew).isPresent()) {
      readings.put(name, name + "::" + type);
      type = "text";
    }
    script.run(
        """
        CREATE FUNCTION pg_temp.%1$s(oid, tid) RETURNS %2$s STABLE LANGUAGE sql
          AS %3$s"""
            .formatted(
                name,
                type,
                Names.literal(
                    "SELECT value::%s FROM pg_temp.%s WHERE part = $1 AND place = $2"
                        .formatted(type, name))));
    script.run("ALTER TABLE %s ADD COLUMN %s %s".formatted(value.column().table(), name, type));
    return "ALTER COLUMN %1$s TYPE %2$s USING pg_temp.%1$s(tableoid, ctid)".formatted(name, type);
  }

  /**
   * Without its length, or its domain, which may refuse the nulls that a new column starts with.
   */
  private String typeOf(Value value) throws SQLException {
    String sql =
        "SELECT format_type(pg_typeof(coalesce((SELECT value FROM %s LIMIT 1), NULL)), -1)";
    // A type is printed with its schema while a twin hides it.
    return script.database().text(sql.formatted(value.name())).replaceFirst("^public\\.", "");
  }
}

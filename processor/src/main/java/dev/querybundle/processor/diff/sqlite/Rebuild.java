package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sqlite.StoredDecimals;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Replaces a table by a copy in another shape, which is how SQLite makes most changes. */
final class Rebuild {
  private final SqliteTable old;
  private final SqliteTable table;
  private final DdlScript script;
  private final Decisions decisions;
  private final String spareName;

  Rebuild(
      SqliteTable old, SqliteTable table, String spareName, DdlScript script, Decisions decisions) {
    this.spareName = spareName;
    this.old = old;
    this.table = table;
    this.script = script;
    this.decisions = decisions;
  }

  /** Makes the copy, and changes nothing that exists. */
  void copy() throws SQLException {
    String name = Quoting.name(table.name());
    String spare = Quoting.name(spareName);
    script.comment("SQLite cannot make this change in place, so " + name + " is rebuilt.");
    Map<String, String> values = values();
    script.run(table.createAs(spareName));
    if (old.definition().contain("AUTOINCREMENT") && table.definition().contain("AUTOINCREMENT")) {
      script.run(
          "INSERT INTO sqlite_sequence (name, seq) SELECT %s, seq FROM sqlite_sequence WHERE name = %s"
              .formatted(Names.literal(spareName), Names.literal(old.name())));
    }
    // OR ABORT overrides an ON CONFLICT clause, which would skip or replace rows in silence.
    script.run(
        "INSERT OR ABORT INTO %s (%s)\n  SELECT %s FROM %s"
            .formatted(
                spare,
                String.join(", ", values.keySet()),
                String.join(", ", values.values()),
                name));
    requireRowByRow(String.join(", ", values.values()));
  }

  /** Puts the copy in the table's place. */
  void replace() throws SQLException {
    String name = Quoting.name(table.name());
    script.run("DROP TABLE " + name);
    script.run("ALTER TABLE " + Quoting.name(spareName) + " RENAME TO " + name);
  }

  /** One aggregate among the values would make the copy a single row, without complaint. */
  private void requireRowByRow(String values) throws SQLException {
    String sql = "SELECT %s FROM %s WHERE 0".formatted(values, Quoting.name(old.name()));
    if (!script.database().texts(sql).isEmpty()) {
      throw new DiffRefusal(
          "an expression for %1$s is an aggregate, which would leave one row of all; put it in a subquery, such as (SELECT max(x) FROM %1$s)"
              .formatted(table.name()));
    }
  }

  /** Each column that the copy writes, with the expression for its value. */
  private Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    // Full-text indexes and applications hold on to rowids.
    if (table.rowidAlias().isEmpty()) {
      rowid(table).ifPresent(to -> rowid(old).ifPresent(from -> values.put(to, from)));
    }
    for (SqliteTable.Column column : table.columns()) {
      if (!column.generated()) {
        Optional<SqliteTable.Column> source = old.column(column.name());
        (source.isPresent() ? Optional.of(kept(source.get(), column)) : added(column))
            .ifPresent(value -> values.put(Quoting.name(column.name()), value));
      }
    }
    if (values.isEmpty()) {
      values.put(Quoting.name(table.columns().get(0).name()), "NULL");
    }
    return values;
  }

  private String kept(SqliteTable.Column source, SqliteTable.Column column) {
    Name name = table.id().member(column.name());
    String plain = Quoting.name(source.name());
    if (!TypeChange.keepsValues(source, column)) {
      decisions.narrow(name, typeOf(source), typeOf(column));
      SqlType type = DeclaredTypes.of(column.type());
      Integer scale = type == null ? null : type.type().scale();
      plain = scale == null ? plain : StoredDecimals.rounding(plain, scale);
    }
    String value = decisions.conversion(name).orElse(plain);
    if (losesNulls(old, source, column)) {
      return decisions.fillNulls(name).map(f -> "coalesce(" + value + ", " + f + ")").orElse(value);
    }
    return value;
  }

  static boolean losesNulls(SqliteTable old, SqliteTable.Column source, SqliteTable.Column column) {
    return column.notNull() && !source.notNull() && !source.name().equals(old.rowidAlias());
  }

  private Optional<String> added(SqliteTable.Column column) {
    Name name = table.id().member(column.name());
    if (column.name().equals(table.rowidAlias())) {
      return decisions.fill(name).or(() -> rowid(old));
    }
    return column.notNull() && !column.hasDefault()
        ? decisions.fillRequired(name, column.affinity().blank())
        : decisions.fill(name);
  }

  private static String typeOf(SqliteTable.Column column) {
    return column.type().isEmpty() ? "no type" : column.type();
  }

  /** A name for the rowid that no column hides. */
  private static Optional<String> rowid(SqliteTable table) {
    return Stream.of("rowid", "_rowid_", "oid")
        .filter(name -> table.hasRowid() && table.column(name).isEmpty())
        .findFirst();
  }
}

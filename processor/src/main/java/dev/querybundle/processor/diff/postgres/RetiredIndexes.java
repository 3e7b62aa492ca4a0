package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The indexes and keys that a script drops. They stay until their successors are built, so that a
 * table is never without its uniqueness, nor a query without its index.
 */
final class RetiredIndexes {
  private static final Pattern INDEX = SafeForm.pattern("DROP INDEX (%1$s\\.)?(%1$s)");
  private static final Pattern KEY = SafeForm.pattern("ALTER TABLE (%2$s) DROP CONSTRAINT (%1$s)");

  /** An index by its object identifier, and the statement that drops it or its constraint. */
  private record Retired(String oid, String table, boolean primary, String drop) {}

  private final OneOffSql scratch;
  private final TableWork work;
  private final List<Retired> retired = new ArrayList<>();

  RetiredIndexes(OneOffSql scratch, TableWork work) {
    this.scratch = scratch;
    this.work = work;
  }

  /**
   * Puts a statement off, if it drops an index or a key that has a successor.
   *
   * @param rest the script after it
   * @return what to run in its place, which frees the name if the rest needs it
   */
  Optional<List<String>> postpone(String sql, String rest) throws SQLException {
    Matcher index = INDEX.matcher(sql);
    if (index.matches()) {
      String schema = OneOffSql.orEmpty(index.group(1));
      String name = index.group(2);
      String spare = spare(name, rest);
      return retire(
              "indexrelid = to_regclass(?)",
              "DROP INDEX CONCURRENTLY " + schema + spare,
              schema + name)
          ? Optional.of(renaming("ALTER INDEX " + schema + name + " RENAME", name, spare))
          : Optional.empty();
    }
    Matcher key = KEY.matcher(sql);
    if (key.matches() && hasSuccessor(key.group(1), rest)) {
      String alter = "ALTER TABLE " + key.group(1);
      String name = key.group(2);
      String spare = spare(name, rest);
      String condition =
          "indexrelid = (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u')"
              + " AND conrelid = to_regclass(?) AND conname = (parse_ident(?))[1])";
      if (retire(condition, alter + " DROP CONSTRAINT " + spare, key.group(1), name)) {
        return Optional.of(renaming(alter + " RENAME CONSTRAINT " + name, name, spare));
      }
    }
    return Optional.empty();
  }

  private static boolean hasSuccessor(String table, String rest) {
    String quoted = Pattern.quote(table);
    return Pattern.compile(
            "ALTER TABLE %1$s ADD CONSTRAINT %2$s (UNIQUE|PRIMARY KEY) |CREATE UNIQUE INDEX %2$s ON %1$s "
                .formatted(quoted, SafeForm.NAME))
        .matcher(rest)
        .find();
  }

  /** The server cuts a long name short, so two may need different prefixes. */
  private String spare(String name, String rest) throws SQLException {
    String spare = name;
    for (int i = 1; rest.contains(spare + " ") || (i > 1 && isTaken(spare)); i++) {
      spare = SafeForm.prefixed("replaced" + (i == 1 ? "" : i) + "_", name);
    }
    return spare;
  }

  private boolean isTaken(String name) throws SQLException {
    return scratch.isTrue(
        "SELECT true FROM pg_class WHERE relname = (parse_ident(?))[1]::name", name);
  }

  private static List<String> renaming(String start, String name, String spare) {
    return spare.equals(name) ? List.of() : List.of(start + " TO " + spare);
  }

  private boolean retire(String condition, String drop, Object... values) throws SQLException {
    for (Retired index :
        scratch.list(
            "SELECT indexrelid, indrelid::regclass::text, indisprimary FROM pg_index WHERE "
                + condition,
            row -> new Retired(row.getString(1), row.getString(2), row.getBoolean(3), drop),
            values)) {
      if (work.isPlainTable(index.table())) {
        return retired.add(index);
      }
    }
    return false;
  }

  /**
   * Whether a foreign key has come to rest on one of them, and would keep it from being dropped.
   */
  boolean areReferenced() throws SQLException {
    return !retired.isEmpty()
        && scratch.isTrue(
            "SELECT count(*) > 0 FROM pg_constraint WHERE contype = 'f' AND conindid = ANY (?::oid[])",
            (Object) retired.stream().map(Retired::oid).toArray(String[]::new));
  }

  boolean isEmpty() {
    return retired.isEmpty();
  }

  /** What must go in the transaction that runs this statement: a table has one primary key. */
  List<String> displacedBy(String sql) throws SQLException {
    return take(
        index ->
            index.primary()
                && sql.startsWith("ALTER TABLE " + index.table() + " ADD ")
                && addsPrimaryKey(sql));
  }

  static boolean addsPrimaryKey(String sql) {
    return sql.contains(" PRIMARY KEY USING INDEX ");
  }

  /** The tables of these indexes for which a script builds a unique one. */
  List<String> tablesWithSuccessorsIn(String script) {
    return retired.stream()
        .map(Retired::table)
        .filter(table -> hasSuccessor(table, script))
        .toList();
  }

  List<String> takeAll() throws SQLException {
    return take(index -> true);
  }

  /** Leaves out any that has gone with its column or table. */
  private List<String> take(Predicate<Retired> wanted) throws SQLException {
    List<String> drops = new ArrayList<>();
    for (Retired index : retired) {
      if (wanted.test(index)
          && scratch.isTrue("SELECT true FROM pg_class WHERE oid = ?::oid", index.oid())) {
        drops.add(index.drop());
      }
    }
    retired.removeIf(wanted);
    return drops;
  }
}

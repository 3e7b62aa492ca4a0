package dev.querybundle.internal.script.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/**
 * The broken references of a SQLite database. A migration may not add any, but is not blamed for
 * those that a connection without foreign keys left before it.
 *
 * @param tables every table that has a foreign key; none if no reference is broken
 */
record ForeignKeyCheck(Map<String, Broken> tables) {
  private static final String CHILD_TABLES =
      "SELECT name FROM main.sqlite_master m WHERE type = 'table'"
          + " AND EXISTS (SELECT 1 FROM pragma_foreign_key_list(m.name, 'main'))";

  /** How many references of one table are broken, and how. */
  record Broken(long count, String how) {}

  static ForeignKeyCheck of(OneOffSql session) throws SQLException {
    Map<String, Broken> tables = new TreeMap<>(Comparator.comparing(Names::lower));
    if (anyIsBroken(session)) {
      for (String table : session.texts(CHILD_TABLES)) {
        tables.put(table, check(session, table));
      }
    }
    return new ForeignKeyCheck(tables);
  }

  /** One statement for all tables, which is far quicker than one for each. */
  private static boolean anyIsBroken(OneOffSql session) throws SQLException {
    try {
      return session.isTrue("SELECT true FROM pragma_foreign_key_check(NULL, 'main') LIMIT 1");
    } catch (SQLException e) {
      requireMismatch(e);
      return true;
    }
  }

  private static void requireMismatch(SQLException failure) throws SQLException {
    if (!OneOffSql.orEmpty(failure.getMessage()).contains("foreign key mismatch")) {
      throw failure;
    }
  }

  private static Broken check(OneOffSql session, String table) throws SQLException {
    try {
      return session
          .list(
              "SELECT count(*), group_concat(DISTINCT parent) FROM pragma_foreign_key_check(?, 'main')",
              row -> new Broken(row.getLong(1), "no row of " + row.getString(2)),
              table)
          .get(0);
    } catch (SQLException e) {
      requireMismatch(e);
      return new Broken(
          Long.parseLong(session.text("SELECT count(*) FROM main." + Names.quoted(table))),
          "columns that are missing or not unique");
    }
  }

  void requireNoWorseThan(ForeignKeyCheck before) throws SQLException {
    // A table that is gone may have been renamed, with its old faults.
    long inherited =
        before.tables.entrySet().stream()
            .filter(table -> !tables.containsKey(table.getKey()))
            .mapToLong(table -> table.getValue().count)
            .sum();
    for (Map.Entry<String, Broken> table : tables.entrySet()) {
      Broken earlier = before.tables.get(table.getKey());
      long added = table.getValue().count - (earlier == null ? inherited : earlier.count);
      if (earlier == null) {
        inherited = Math.max(0, -added);
      }
      if (added > 0) {
        throw new SQLException(
            "the foreign key check finds "
                + added
                + (added == 1 ? " row" : " rows")
                + " of "
                + table.getKey()
                + " that would refer to "
                + table.getValue().how);
      }
    }
  }
}

package dev.querybundle.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Runs the runtime's own small statements, for settings and the catalog. Nothing stays open. */
public final class OneOffSql {
  /** Takes the current row. */
  public interface RowAction {
    void accept(ResultSet row) throws SQLException;
  }

  private OneOffSql() {}

  /** Prepared, since after a plain statement sqlite-jdbc refuses to change its read-only mark. */
  public static void run(Connection connection, String sql, String... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      execute(statement, values);
    }
  }

  /** The first value that a statement gives; empty if none. */
  public static String first(Connection connection, String sql, String... values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql);
        ResultSet rows = execute(statement, values) ? statement.getResultSet() : null) {
      return rows != null && rows.next() ? rows.getString(1) : "";
    }
  }

  public static void forEachRow(
      Connection connection, String sql, RowAction action, String... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql);
        ResultSet rows = execute(statement, values) ? statement.getResultSet() : null) {
      while (rows != null && rows.next()) {
        action.accept(rows);
      }
    }
  }

  private static boolean execute(PreparedStatement statement, String[] values) throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setString(i + 1, values[i]);
    }
    return statement.execute();
  }
}

package dev.querybundle.internal.sqlite;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Reads a connection's settings. */
final class Pragmas {
  private Pragmas() {}

  /** Empty if the library was built without this pragma. */
  static String read(Connection connection, String name) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement("PRAGMA " + name);
        ResultSet value = statement.execute() ? statement.getResultSet() : null) {
      return value != null && value.next() ? value.getString(1) : "";
    }
  }

  /** These deprecated pragmas change what a write counts and what a column is called. */
  static void refuseHarmful(Connection connection, String subject) throws SQLException {
    require(connection, "count_changes", "0", subject);
    require(connection, "full_column_names", "0", subject);
    require(connection, "short_column_names", "1", subject);
  }

  private static void require(Connection connection, String name, String value, String subject)
      throws SQLException {
    String found = read(connection, name);
    if (!found.isEmpty() && !found.equals(value)) {
      throw Failures.of(
          ErrorCode.INVALID_OPTIONS,
          subject,
          "the connection's " + name + " would make results wrong; leave that pragma at " + value,
          null);
    }
  }
}

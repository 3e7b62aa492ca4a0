package dev.querybundle.internal.sqlite;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a connection's settings. */
final class Pragmas {
  /** Those that last as long as a connection, and change what its statements do or store. */
  private static final List<String> OF_BEHAVIOUR =
      List.of(
          "busy_timeout",
          "count_changes",
          "foreign_keys",
          "full_column_names",
          "ignore_check_constraints",
          "legacy_alter_table",
          "locking_mode",
          "query_only",
          "read_uncommitted",
          "recursive_triggers",
          "reverse_unordered_selects",
          "short_column_names",
          "synchronous",
          "trusted_schema",
          "writable_schema");

  private Pragmas() {}

  static Map<String, String> settings(Connection connection) throws SQLException {
    Map<String, String> settings = new LinkedHashMap<>();
    for (String name : OF_BEHAVIOUR) {
      settings.put(name, read(connection, name));
    }
    // This one alone cannot be read.
    settings.put("case_sensitive_like", new OneOffSql(connection).text("SELECT 'a' NOT LIKE 'A'"));
    return settings;
  }

  /** Empty if the library was built without this pragma. */
  static String read(Connection connection, String name) throws SQLException {
    return new OneOffSql(connection).text("PRAGMA " + name);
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

package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.sql.Names;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The temporary and attached tables of one connection, which the others cannot see. */
final class PrivateNames {
  /** The files that were there at the first look, which a hook gives every connection. */
  private @Nullable List<String> sharedSchemas;

  private @Nullable List<String> names;

  void mayHaveChanged() {
    names = null;
  }

  List<String> of(Connection connection) throws SQLException {
    if (names == null) {
      try (Statement statement = connection.createStatement()) {
        names = find(statement);
      }
    }
    return names;
  }

  private List<String> find(Statement statement) throws SQLException {
    List<String> schemas = new ArrayList<>();
    List<String> withFiles = new ArrayList<>();
    try (ResultSet rows = statement.executeQuery("PRAGMA database_list")) {
      while (rows.next()) {
        schemas.add(rows.getString("name"));
        if (!rows.getString("file").isEmpty()) {
          withFiles.add(rows.getString("name"));
        }
      }
    }
    if (sharedSchemas == null) {
      sharedSchemas = withFiles;
    }
    schemas.removeAll(sharedSchemas);
    List<String> found = new ArrayList<>();
    for (String schema : schemas) {
      List<String> tables = tablesOf(statement, schema);
      found.addAll(tables);
      if (!tables.isEmpty() || !schema.equals("temp")) {
        found.add(schema);
      }
    }
    return found.stream().map(Names::lower).toList();
  }

  private static List<String> tablesOf(Statement statement, String schema) throws SQLException {
    List<String> tables = new ArrayList<>();
    String catalog = Names.quoted(schema) + ".sqlite_master";
    try (ResultSet rows =
        statement.executeQuery(
            "SELECT name FROM " + catalog + " WHERE type IN ('table', 'view')")) {
      while (rows.next()) {
        tables.add(rows.getString(1));
      }
    }
    return tables;
  }
}

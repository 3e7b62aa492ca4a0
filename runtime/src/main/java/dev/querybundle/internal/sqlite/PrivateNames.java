package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.Connection;
import java.sql.SQLException;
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
      names = find(connection);
    }
    return names;
  }

  private List<String> find(Connection connection) throws SQLException {
    List<String> schemas = new ArrayList<>();
    List<String> withFiles = new ArrayList<>();
    OneOffSql.forEachRow(
        connection,
        "PRAGMA database_list",
        row -> {
          schemas.add(row.getString("name"));
          if (!row.getString("file").isEmpty()) {
            withFiles.add(row.getString("name"));
          }
        });
    if (sharedSchemas == null) {
      sharedSchemas = withFiles;
    }
    schemas.removeAll(sharedSchemas);
    List<String> found = new ArrayList<>();
    for (String schema : schemas) {
      List<String> tables = tablesOf(connection, schema);
      found.addAll(tables);
      if (!tables.isEmpty() || !schema.equals("temp")) {
        found.add(schema);
      }
    }
    return found.stream().map(Names::lower).toList();
  }

  private static List<String> tablesOf(Connection connection, String schema) throws SQLException {
    List<String> tables = new ArrayList<>();
    String catalog = Names.quoted(schema) + ".sqlite_master";
    String sql = "SELECT name FROM " + catalog + " WHERE type IN ('table', 'view')";
    OneOffSql.forEachRow(connection, sql, row -> tables.add(row.getString(1)));
    return tables;
  }
}

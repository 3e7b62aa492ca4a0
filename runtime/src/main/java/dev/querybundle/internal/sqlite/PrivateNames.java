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
    OneOffSql sql = new OneOffSql(connection);
    if (sharedSchemas == null) {
      sharedSchemas = sql.texts("SELECT name FROM pragma_database_list WHERE file <> ''");
    }
    List<String> schemas = new ArrayList<>(sql.texts("SELECT name FROM pragma_database_list"));
    schemas.removeAll(sharedSchemas);
    List<String> found = new ArrayList<>();
    for (String schema : schemas) {
      String catalog = Names.quoted(schema) + ".sqlite_master";
      List<String> tables =
          sql.texts("SELECT name FROM " + catalog + " WHERE type IN ('table', 'view')");
      found.addAll(tables);
      if (!tables.isEmpty() || !schema.equals("temp")) {
        found.add(schema);
      }
    }
    return found.stream().map(Names::lower).toList();
  }
}

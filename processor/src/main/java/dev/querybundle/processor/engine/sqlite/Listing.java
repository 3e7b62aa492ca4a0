package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An index of a database's tables and triggers by name, since the schema table has none. */
final class Listing {
  /** A table or view, and the statement that made it, if any did. */
  record Listed(
      String schema,
      String name,
      String type,
      boolean withoutRowid,
      boolean strict,
      String creation) {
    /** The name of its attached database; empty for main and temp. */
    String qualifier() {
      return schema.matches("main|temp") ? "" : schema;
    }

    String qualified(String table) {
      return qualifier().isEmpty() ? table : schema + "." + table;
    }
  }

  /** In the order in which a bare name is looked for. */
  private static final String DATABASES =
      "SELECT name FROM pragma_database_list ORDER BY name <> 'temp', seq";

  private final Map<String, List<Listed>> tables = new LinkedHashMap<>();
  private final Map<String, List<String>> triggers = new HashMap<>();

  Listing(SqliteScratch scratch) throws SQLException {
    // The temporary database is listed only once something has asked for it.
    scratch.rows("SELECT count(*) FROM sqlite_temp_schema");
    for (List<String> database : scratch.rows(DATABASES)) {
      String schema = database.get(0);
      Map<String, String> creations = new HashMap<>();
      for (List<String> row :
          scratch.rows(
              "SELECT type, tbl_name, sql FROM "
                  + Names.quoted(schema)
                  + ".sqlite_schema WHERE type <> 'index'")) {
        String name = Names.lower(row.get(1));
        if (row.get(0).equals("trigger")) {
          triggers.computeIfAbsent(name, unused -> new ArrayList<>()).add(row.get(2));
        } else {
          creations.put(name, row.get(2));
        }
      }
      for (List<String> row :
          scratch.rows(
              "SELECT name, type, wr, strict FROM pragma_table_list WHERE schema = ?", schema)) {
        String name = Names.lower(row.get(0));
        tables
            .computeIfAbsent(name, unused -> new ArrayList<>())
            .add(
                new Listed(
                    schema,
                    row.get(0),
                    row.get(1),
                    row.get(2).equals("1"),
                    row.get(3).equals("1"),
                    creations.getOrDefault(name, "")));
      }
    }
  }

  List<Listed> all() {
    return tables.values().stream().flatMap(List::stream).toList();
  }

  /** Those of this name in any letter case, starting with the one that the bare name finds. */
  List<Listed> named(String name) {
    return tables.getOrDefault(Names.lower(name), List.of());
  }

  /** The statements that made a table's triggers. */
  List<String> triggersOn(String table) {
    return triggers.getOrDefault(Names.lower(table), List.of());
  }
}

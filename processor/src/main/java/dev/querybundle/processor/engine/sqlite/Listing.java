package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.internal.sql.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** An index of a database's tables and triggers by name, since the schema table has none. */
final class Listing {
  /** A table or view, and the statement that made it, if any did. */
  record Listed(
      String schema,
      String name,
      String type,
      boolean withoutRowid,
      boolean strict,
      String creation) {}

  private static final String DEFINITIONS =
      """
      SELECT 'main', type, tbl_name, sql FROM sqlite_schema WHERE type <> 'index' UNION ALL
      SELECT 'temp', type, tbl_name, sql FROM sqlite_temp_schema WHERE type <> 'index'
      """;

  private final Map<String, List<Listed>> tables = new LinkedHashMap<>();
  private final Map<String, List<String>> triggers = new HashMap<>();

  Listing(Function<String, List<List<String>>> rows) {
    Map<List<String>, String> creations = new HashMap<>();
    for (List<String> row : rows.apply(DEFINITIONS)) {
      String name = Names.lower(row.get(2));
      if (row.get(1).equals("trigger")) {
        triggers.computeIfAbsent(name, unused -> new ArrayList<>()).add(row.get(3));
      } else {
        creations.put(List.of(row.get(0), name), row.get(3));
      }
    }
    for (List<String> row :
        rows.apply("SELECT schema, name, type, wr, strict FROM pragma_table_list")) {
      String name = Names.lower(row.get(1));
      tables
          .computeIfAbsent(name, unused -> new ArrayList<>())
          .add(
              new Listed(
                  row.get(0),
                  row.get(1),
                  row.get(2),
                  row.get(3).equals("1"),
                  row.get(4).equals("1"),
                  creations.getOrDefault(List.of(row.get(0), name), "")));
    }
  }

  List<Listed> all() {
    return tables.values().stream().flatMap(List::stream).toList();
  }

  /** Those of this name in any letter case, main's before a temporary one. */
  List<Listed> named(String name) {
    return tables.getOrDefault(Names.lower(name), List.of());
  }

  /** The statements that made a table's triggers. */
  List<String> triggersOn(String table) {
    return triggers.getOrDefault(Names.lower(table), List.of());
  }
}

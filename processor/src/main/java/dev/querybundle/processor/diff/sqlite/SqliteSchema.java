package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.SchemaState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A SQLite database's schema. */
public final class SqliteSchema implements SchemaState {
  private static final String OBJECTS =
      """
      SELECT type, name, tbl_name, sql FROM sqlite_schema
      WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
        AND tbl_name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow')
      ORDER BY rowid""";
  private static final String COLUMNS =
      """
      SELECT name, type, "notnull", upper(dflt_value) <> 'NULL', hidden > 1
      FROM pragma_table_xinfo(?) ORDER BY cid""";
  private static final String ROWID_ALIAS =
      """
      SELECT name FROM pragma_table_xinfo(?1)
      WHERE pk > 0 AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')""";

  /** A row of {@code sqlite_schema}. */
  record SchemaEntry(String type, String name, String table, Tokens definition) {
    String key() {
      return type + " " + Names.lower(name);
    }
  }

  private final Map<String, SqliteTable> tables = new LinkedHashMap<>();
  private final List<SchemaEntry> derived = new ArrayList<>();
  private final Set<String> words = new HashSet<>();

  /** By key, how a view or virtual table spells its columns. Their case reaches a query's rows. */
  private final Map<String, List<String>> spellings = new HashMap<>();

  private SqliteSchema() {}

  /** Reads the main database. */
  public static SqliteSchema read(OneOffSql database) throws SQLException {
    SqliteSchema schema = new SqliteSchema();
    for (SchemaEntry entry : database.list(OBJECTS, SqliteSchema::entry)) {
      if (HISTORY_TABLES.contains(entry.table())) {
        continue;
      }
      schema.words.add(Names.lower(entry.name()));
      if (entry.definition().at(1, "VIEW|VIRTUAL")) {
        schema.spellings.put(entry.key(), spellings(database, entry));
      }
      if (entry.type().equals("table")) {
        SqliteTable table = readTable(database, entry.name(), entry.definition());
        schema.tables.put(Names.lower(entry.name()), table);
        table.columns().forEach(column -> schema.words.add(Names.lower(column.name())));
      } else {
        schema.derived.add(entry);
      }
    }
    return schema;
  }

  private static SchemaEntry entry(ResultSet row) throws SQLException {
    Tokens definition = Tokens.of(row.getString(4), Dialect.SQLITE);
    return new SchemaEntry(row.getString(1), row.getString(2), row.getString(3), definition);
  }

  private static List<String> spellings(OneOffSql database, SchemaEntry entry) {
    try {
      // Those that come from a * change with their table, and the view need not.
      return database.texts("SELECT name FROM pragma_table_info(?)", entry.name()).stream()
          .filter(column -> CreateText.mentions(entry.definition(), Names.lower(column)))
          .toList();
    } catch (SQLException broken) {
      // SQLite keeps a view of what does not exist, and then its text is all there is to compare.
      return List.of();
    }
  }

  private static SqliteTable readTable(OneOffSql database, String name, Tokens definition)
      throws SQLException {
    if (definition.at(1, "VIRTUAL")) {
      return new SqliteTable(name, definition, List.of(), List.of(), definition.from(4), "");
    }
    int open = definition.indexOf("(");
    List<Tokens> items = definition.items(open);
    Tokens options = definition.from(definition.closing(open) + 1);
    List<SqliteTable.Column> columns =
        database.list(
            COLUMNS,
            row ->
                new SqliteTable.Column(
                    row.getString(1),
                    items.get(row.getRow() - 1),
                    row.getString(2),
                    Affinity.of(row.getString(2), options.contain("STRICT")),
                    row.getBoolean(3),
                    row.getBoolean(4),
                    row.getBoolean(5)),
            name);
    String rowidAlias = database.text(ROWID_ALIAS, name);
    List<Tokens> constraints = items.subList(columns.size(), items.size());
    return new SqliteTable(name, definition, columns, constraints, options, rowidAlias);
  }

  Collection<SqliteTable> tables() {
    return tables.values();
  }

  Optional<SqliteTable> table(String name) {
    return Optional.ofNullable(tables.get(Names.lower(name)));
  }

  /** The indexes, views and triggers, which can be dropped and made again at no loss. */
  List<SchemaEntry> derived() {
    return derived;
  }

  /** The folded names of all objects and columns. */
  Set<String> words() {
    return words;
  }

  @Override
  public Map<String, String> definitions() {
    Map<String, String> definitions = new LinkedHashMap<>();
    tables.forEach((name, table) -> definitions.put("table " + name, table.canonical(words)));
    for (SchemaEntry object : derived) {
      definitions.put(
          object.key(), object.name() + CreateText.canonical(object.definition(), words));
    }
    spellings.forEach((key, columns) -> definitions.merge(key, columns.toString(), String::concat));
    return definitions;
  }

  @Override
  public List<Name> names() {
    List<Name> names = new ArrayList<>();
    for (SqliteTable table : tables.values()) {
      names.add(table.id());
      table.columns().forEach(column -> names.add(table.id().member(column.name())));
    }
    return names;
  }

  @Override
  public String identity(String name) {
    return Names.lower(name);
  }

  @Override
  public void vacate(Name table, DdlScript script) throws SQLException {
    new Dependants(read(script.database()), script)
        .drop(object -> !object.type().equals("trigger") && same(object.name(), table.name()));
  }

  @Override
  public void reach(DdlScript script, Decisions decisions) throws SQLException {
    new SqlitePlan(read(script.database()), this, script, decisions).run();
  }

  @Override
  public List<String> dump() {
    List<String> statements = new ArrayList<>();
    for (SqliteTable table : new TreeMap<>(tables).values()) {
      statements.add(table.readable());
      ofType("index")
          .filter(index -> same(index.table(), table.name()))
          .forEach(index -> statements.add(index.definition().text()));
    }
    Stream.concat(ofType("view"), ofType("trigger"))
        .forEach(object -> statements.add(object.definition().text()));
    return statements;
  }

  Stream<SchemaEntry> ofType(String type) {
    return derived.stream().filter(object -> object.type().equals(type));
  }

  @Override
  public List<String> inexpressible() {
    return List.of();
  }

  @Override
  public Map<String, String> unchangeable() {
    return Map.of();
  }
}

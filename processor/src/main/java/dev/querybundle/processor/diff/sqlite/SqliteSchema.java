package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.plan.SchemaState;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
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
      SELECT name, type, "notnull", upper(dflt_value) <> 'NULL', hidden > 1,
        pk > 0 AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')
      FROM pragma_table_xinfo(?1) ORDER BY cid""";

  /** An index, view or trigger: something that can be dropped and made again at no loss. */
  record Derived(String type, String name, String table, Tokens definition) {
    String key() {
      return type + " " + Names.lower(name);
    }
  }

  private final Map<String, SqliteTable> tables = new LinkedHashMap<>();
  private final List<Derived> derived = new ArrayList<>();
  private final Set<String> words = new HashSet<>();

  /** By key, how a view or virtual table spells its columns. Their case reaches a query's rows. */
  private final Map<String, List<String>> spellings = new HashMap<>();

  private SqliteSchema() {}

  /** Reads the main database. */
  public static SqliteSchema read(Connection database) throws SQLException {
    SqliteSchema schema = new SqliteSchema();
    try (Statement statement = database.createStatement();
        ResultSet row = statement.executeQuery(OBJECTS)) {
      while (row.next()) {
        String name = row.getString(2);
        Tokens definition = Tokens.of(row.getString(4), Dialect.SQLITE);
        if (HISTORY_TABLES.contains(row.getString(3))) {
          continue;
        }
        schema.words.add(Names.lower(name));
        if (definition.get(1).isAny("VIEW", "VIRTUAL")) {
          schema.spellings.put(
              row.getString(1) + " " + Names.lower(name), spellings(database, name, definition));
        }
        if (row.getString(1).equals("table")) {
          SqliteTable table = readTable(database, name, definition);
          schema.tables.put(Names.lower(name), table);
          table.columns().forEach(column -> schema.words.add(Names.lower(column.name())));
        } else {
          schema.derived.add(new Derived(row.getString(1), name, row.getString(3), definition));
        }
      }
    }
    return schema;
  }

  private static List<String> spellings(Connection database, String name, Tokens definition) {
    List<String> columns = new ArrayList<>();
    try (PreparedStatement statement =
        database.prepareStatement("SELECT name FROM pragma_table_info(?)")) {
      statement.setString(1, name);
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          columns.add(row.getString(1));
        }
      }
    } catch (SQLException broken) {
      // SQLite keeps a view of what does not exist, and then its text is all there is to compare.
    }
    // Those that come from a * change with their table, and the view need not.
    return columns.stream()
        .filter(column -> CreateText.mentions(definition, Names.lower(column)))
        .toList();
  }

  private static SqliteTable readTable(Connection database, String name, Tokens definition)
      throws SQLException {
    if (definition.at(1, "VIRTUAL")) {
      return new SqliteTable(name, definition, List.of(), List.of(), definition.from(4), "");
    }
    int open = definition.indexOf("(");
    List<Tokens> items = definition.items(open);
    Tokens options = definition.from(definition.closing(open) + 1);
    List<SqliteTable.Column> columns = new ArrayList<>();
    String rowidAlias = "";
    try (PreparedStatement statement = database.prepareStatement(COLUMNS)) {
      statement.setString(1, name);
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          columns.add(
              new SqliteTable.Column(
                  row.getString(1),
                  items.get(columns.size()),
                  row.getString(2),
                  Affinity.of(row.getString(2), options.contain("STRICT")),
                  row.getBoolean(3),
                  row.getBoolean(4),
                  row.getBoolean(5)));
          rowidAlias = row.getBoolean(6) ? row.getString(1) : rowidAlias;
        }
      }
    }
    List<Tokens> constraints = items.subList(columns.size(), items.size());
    return new SqliteTable(name, definition, columns, constraints, options, rowidAlias);
  }

  Collection<SqliteTable> tables() {
    return tables.values();
  }

  Optional<SqliteTable> table(String name) {
    return Optional.ofNullable(tables.get(Names.lower(name)));
  }

  List<Derived> derived() {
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
    for (Derived object : derived) {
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
  public String rename(Name old, String name) {
    return old.kind() == Name.Kind.TABLE
        ? "ALTER TABLE %s RENAME TO %s".formatted(Quoting.name(old.name()), Quoting.name(name))
        : "ALTER TABLE %s RENAME COLUMN %s TO %s"
            .formatted(Quoting.name(old.owner()), Quoting.name(old.name()), Quoting.name(name));
  }

  @Override
  public void vacate(Name table, DdlScript script) throws SQLException {
    new Dependants(read(script.database()), script)
        .drop(
            object ->
                !object.type().equals("trigger")
                    && identity(object.name()).equals(identity(table.name())));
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
          .filter(index -> identity(index.table()).equals(identity(table.name())))
          .forEach(index -> statements.add(index.definition().text()));
    }
    Stream.concat(ofType("view"), ofType("trigger"))
        .forEach(object -> statements.add(object.definition().text()));
    return statements;
  }

  Stream<Derived> ofType(String type) {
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

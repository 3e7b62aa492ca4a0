package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.Keys;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.Routine;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a SQLite database holds, read when first asked for. */
final class SqliteCatalog implements Catalog {
  private static final Set<String> WINDOW_ONLY =
      Set.of(
          "row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value"
              .split(" ", -1));

  /** These write, or answer for the one connection that wrote. */
  private static final Set<String> NEED_THE_WRITER =
      Set.of("load_extension", "optimize", "last_insert_rowid", "changes", "total_changes");

  private final SqliteScratch scratch;
  private final Set<String> declared;
  private final Map<String, Optional<TableReader.Table>> tables = new HashMap<>();
  private final Map<String, List<Routine>> routines = new TreeMap<>();
  private final Map<String, Keys> keys = new HashMap<>();
  private @Nullable Listing listing;

  SqliteCatalog(SqliteScratch scratch, List<DeclaredFunction> functions) {
    this.scratch = scratch;
    this.declared = functions.stream().map(f -> Names.lower(f.name())).collect(Collectors.toSet());
  }

  @Override
  public List<Relation> relations() {
    return listing().all().stream()
        .filter(listed -> !listed.type().equals("shadow"))
        .filter(listed -> !Names.lower(listed.name()).startsWith("sqlite_"))
        .flatMap(listed -> relation(listed.schema(), listed.name()).stream())
        .sorted(Comparator.comparing(Relation::name))
        .toList();
  }

  @Override
  public Optional<Relation> relation(@Nullable String schema, String name) {
    return table(schema, name).map(TableReader.Table::relation);
  }

  @Override
  public boolean absorbsNull(ColumnName column, boolean inserting) {
    return listing().all().stream()
        .filter(listed -> listed.qualified(listed.name()).equals(column.table()))
        .findFirst()
        .flatMap(listed -> table(listed.schema(), listed.name()))
        .filter(
            table ->
                table.forgiving().contains(column.column())
                    || (inserting && table.rowidKey().equals(column.column())))
        .isPresent();
  }

  @Override
  public Keys keys(Relation table) {
    return keys.computeIfAbsent(table.qualifiedName(), unused -> readKeys(table));
  }

  private Keys readKeys(Relation table) {
    try {
      return new KeyReader(scratch, listed(table)).keys(table(table).orElseThrow());
    } catch (SQLException e) {
      throw SqliteScratch.broken(e);
    }
  }

  @Override
  public boolean ignoresRows(Relation table) {
    return Stream.concat(
            Stream.of(listed(table).creation()), listing().triggersOn(table.name()).stream())
        .map(sql -> Tokens.of(sql, Dialect.SQLITE))
        .anyMatch(
            text -> text.contain("CONFLICT", "IGNORE") || text.contain("RAISE", "(", "IGNORE"));
  }

  @Override
  public boolean hasRowid(Relation relation) {
    return table(relation).filter(TableReader.Table::hasRowid).isPresent();
  }

  @Override
  public String rowidKey(Relation relation) {
    return table(relation).map(TableReader.Table::rowidKey).orElse("");
  }

  @Override
  public List<Routine> routines(String name) {
    return routines().getOrDefault(Names.lower(name), List.of());
  }

  Set<String> functionNames() {
    return routines().keySet();
  }

  private Optional<TableReader.Table> table(Relation relation) {
    return table(relation.schema().isEmpty() ? null : relation.schema(), relation.name());
  }

  private Optional<TableReader.Table> table(@Nullable String schema, String name) {
    String key = Names.lower((schema == null ? "" : schema) + "\0" + name);
    return tables.computeIfAbsent(
        key, unused -> new TableReader(scratch, listing(), listed(schema, name)).read());
  }

  private Listing.Listed listed(Relation relation) {
    return listed(relation.schema().isEmpty() ? null : relation.schema(), relation.name());
  }

  /** A name that no database has may be a table-valued function. */
  private Listing.Listed listed(@Nullable String schema, String name) {
    String folded = Names.lower(name).replaceFirst("^(sqlite_(?:temp_)?)master$", "$1schema");
    return listing().named(folded).stream()
        .filter(listed -> schema == null || Names.same(Dialect.SQLITE, schema, listed.schema()))
        .findFirst()
        .orElse(new Listing.Listed("main", folded, "function", false, false, ""));
  }

  private Listing listing() {
    try {
      if (listing == null) {
        listing = new Listing(scratch);
      }
      return listing;
    } catch (SQLException e) {
      throw SqliteScratch.broken(e);
    }
  }

  private Map<String, List<Routine>> routines() {
    if (routines.isEmpty()) {
      for (List<String> row : rows("SELECT DISTINCT name, type FROM pragma_function_list")) {
        String name = Names.lower(row.get(0));
        boolean builtIn = !declared.contains(name);
        Routine.Sort sort =
            row.get(1).equals("s")
                ? Routine.Sort.SCALAR
                : WINDOW_ONLY.contains(name) ? Routine.Sort.WINDOW : Routine.Sort.AGGREGATE;
        routines
            .computeIfAbsent(name, unused -> new ArrayList<>())
            .add(new Routine(sort, builtIn, NEED_THE_WRITER.contains(name), ""));
      }
    }
    return routines;
  }

  private List<List<String>> rows(String sql) {
    try {
      return scratch.rows(sql);
    } catch (SQLException e) {
      throw SqliteScratch.broken(e);
    }
  }
}

package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.Relation.Attribute;
import dev.querybundle.processor.catalog.Relation.ForeignKey;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.sqlite.Listing.Listed;
import dev.querybundle.spi.Type;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads one table or view from SQLite's pragmas, and from its text where they are silent. */
final class TableReader {
  /**
   * A relation, and what only SQLite has.
   *
   * @param rowidKey the column that is the rowid, or empty
   * @param forgiving NOT NULL columns whose ON CONFLICT clause replaces a null or skips its row
   */
  record Table(Relation relation, boolean hasRowid, String rowidKey, Set<String> forgiving) {}

  private final SqliteScratch scratch;
  private final Listing listing;
  private final Listed listed;

  TableReader(SqliteScratch scratch, Listing listing, Listed listed) {
    this.scratch = scratch;
    this.listing = listing;
    this.listed = listed;
  }

  /** Empty if there is no such table, or it is a view that SQLite cannot compile. */
  Optional<Table> read() {
    try {
      List<List<String>> columns =
          pragma("name, type, \"notnull\", dflt_value, hidden", "table_xinfo", listed.name(), "");
      return columns.isEmpty() ? Optional.empty() : Optional.of(table(columns));
    } catch (SQLException brokenView) {
      return Optional.empty();
    }
  }

  private Table table(List<List<String>> rows) throws SQLException {
    Tokens text = Tokens.of(listed.creation(), Dialect.SQLITE);
    Relation.Sort sort =
        switch (listed.type()) {
          case "view" -> Relation.Sort.VIEW;
          case "virtual", "function" -> Relation.Sort.VIRTUAL;
          default -> Relation.Sort.TABLE;
        };
    String definition = definition(text);
    List<String> key = primaryKey(listed.name());
    // A key with an index of its own, as INTEGER PRIMARY KEY DESC has, is not the rowid.
    boolean keyIsRowid =
        sort == Relation.Sort.TABLE
            && key.size() == 1
            && names("index_list", listed.name(), "WHERE origin = 'pk'").isEmpty();
    String rowidKey = keyIsRowid ? key.get(0) : "";
    List<Attribute> columns = new ArrayList<>();
    for (List<String> row : rows) {
      columns.add(
          sort == Relation.Sort.VIRTUAL
              ? virtualColumn(row, definition, columns.size())
              : column(row, keyIsRowid && row.get(0).equals(rowidKey)));
    }
    List<Tokens> triggers = earlyTriggers();
    Relation relation =
        new Relation(
            listed.qualifier(),
            listed.name(),
            sort,
            definition,
            List.copyOf(columns),
            key,
            foreignKeys(columns),
            triggers.stream().anyMatch(trigger -> firesOn(trigger, "INSERT")),
            triggers.stream().anyMatch(trigger -> firesOn(trigger, "UPDATE")));
    boolean hasRowid = sort != Relation.Sort.VIEW && !listed.withoutRowid();
    return new Table(relation, hasRowid, rowidKey, forgiving(text, columns));
  }

  private Attribute column(List<String> row, boolean rowid) {
    SqlType type = DeclaredTypes.of(row.get(1));
    boolean generated = !row.get(4).equals("0");
    boolean hasDefault = !row.get(3).isEmpty() && !row.get(3).equalsIgnoreCase("NULL");
    return new Attribute(
        row.get(0),
        row.get(1),
        type,
        rowid || row.get(2).equals("1"),
        /* domainNotNull= */ false,
        rowid || generated || hasDefault,
        generated,
        false,
        rowid || (listed.strict() && type != null && !generated));
  }

  private static Attribute virtualColumn(List<String> row, String module, int position) {
    String name = row.get(0);
    boolean hidden = row.get(4).equals("1");
    SqlType type = DeclaredTypes.of(row.get(1));
    if (module.matches("fts[345]")) {
      boolean number = hidden && !module.equals("fts5") && name.matches("docid|__langid");
      boolean rank = hidden && name.equals("rank");
      type =
          rank
              ? DeclaredTypes.of(Type.FLOAT)
              : number ? DeclaredTypes.of(Type.INTEGER) : DeclaredTypes.FULL_TEXT;
    } else if (module.matches("fts5vocab|fts4aux")) {
      type = DeclaredTypes.of(name.matches("term|col") ? Type.STRING : Type.INTEGER);
    }
    // An R-tree's id and bounds are declared with a type, and it never leaves them null.
    boolean bound = module.startsWith("rtree") && type != null;
    return new Attribute(
        name, row.get(1), type, bound, false, bound, false, hidden, bound && position == 0);
  }

  private String definition(Tokens text) {
    return switch (listed.type()) {
      case "view" -> text.sql().substring(text.offset(text.indexOf("AS") + 1));
      case "virtual" -> Names.lower(text.name(text.indexOf("USING") + 1));
      case "function" -> listed.name();
      default -> "";
    };
  }

  private List<String> primaryKey(String table) throws SQLException {
    return names("table_info", table, "WHERE pk > 0 ORDER BY pk");
  }

  private List<String> names(String pragma, String table, String rest) throws SQLException {
    return pragma("name", pragma, table, rest).stream().map(row -> row.get(0)).toList();
  }

  private List<ForeignKey> foreignKeys(List<Attribute> columns) throws SQLException {
    Map<String, List<List<String>>> byId = new LinkedHashMap<>();
    String order = "ORDER BY id DESC, seq";
    for (List<String> row :
        pragma("id, \"table\", \"from\", \"to\"", "foreign_key_list", listed.name(), order)) {
      byId.computeIfAbsent(row.get(0), unused -> new ArrayList<>()).add(row);
    }
    List<String> own = columns.stream().map(Attribute::name).toList();
    List<ForeignKey> keys = new ArrayList<>();
    for (List<List<String>> parts : byId.values()) {
      // The pragma repeats the clause's spelling, which may differ in case from the parent's.
      String written = parts.get(0).get(1);
      String parent = listing.named(written).stream().map(Listed::name).findFirst().orElse(written);
      List<String> theirs = names("table_xinfo", parent, "");
      keys.add(
          new ForeignKey(
              parts.stream().map(part -> spelt(part.get(2), own)).toList(),
              listed.qualified(parent),
              parts.get(0).get(3).isEmpty()
                  ? primaryKey(parent)
                  : parts.stream().map(part -> spelt(part.get(3), theirs)).toList()));
    }
    return List.copyOf(keys);
  }

  private static String spelt(String name, List<String> known) {
    return known.stream()
        .filter(each -> Names.same(Dialect.SQLITE, name, each))
        .findFirst()
        .orElse(name);
  }

  private static Set<String> forgiving(Tokens text, List<Attribute> columns) {
    Set<String> forgiving = new HashSet<>();
    List<Tokens> items = text.items(text.indexOf("("));
    for (int i = 0; i < Math.min(items.size(), columns.size()); i++) {
      if (items
          .get(i)
          .contain(
              "NOT",
              "NULL",
              "ON",
              "CONFLICT",
              columns.get(i).hasDefault() ? "IGNORE|REPLACE" : "IGNORE")) {
        forgiving.add(columns.get(i).name());
      }
    }
    return forgiving;
  }

  /** The triggers that run before the row is checked, or in its place. */
  private List<Tokens> earlyTriggers() {
    return listing.triggersOn(listed.name()).stream()
        .map(sql -> Tokens.of(sql, Dialect.SQLITE))
        .filter(
            trigger ->
                !trigger.at(trigger.nameEnd(trigger.skip(2, "IF", "NOT", "EXISTS")), "AFTER"))
        .toList();
  }

  private static boolean firesOn(Tokens trigger, String event) {
    return trigger.at(trigger.indexOf("INSERT|UPDATE|DELETE"), event);
  }

  private List<List<String>> pragma(String columns, String pragma, String table, String rest)
      throws SQLException {
    String sql = "SELECT " + columns + " FROM pragma_" + pragma + "(?, ?) " + rest;
    return scratch.rows(sql, table, listed.schema());
  }
}

package dev.querybundle.internal.script.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Tokens;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Writes the conditions under which a row conflicts with a trigger's NEW row on a unique key. */
final class UniqueConflicts {
  /** The UNIQUE and PRIMARY KEY constraints; that of the rowid has no index. */
  private static final String OF_CONSTRAINTS =
      """
      SELECT group_concat(printf('"%w" = NEW."%w" COLLATE "%w"', c.name, c.name, c.coll), ' AND ')
      FROM pragma_index_list(?1, 'main') i, pragma_index_xinfo(i.name, 'main') c
      WHERE i.origin <> 'c' AND c.key GROUP BY i.name
      UNION ALL
      SELECT printf('"%w" = NEW."%w"', name, name) FROM pragma_table_xinfo(?1, 'main')
      WHERE pk AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1, 'main') WHERE origin = 'pk')
      """;

  private static final String UNIQUE_INDEXES =
      """
      SELECT sql FROM pragma_index_list(?, 'main') i JOIN main.sqlite_master m USING (name)
      WHERE i."unique" AND i.origin = 'c' AND m.type = 'index'
      """;
  private static final String NEW_COLUMNS =
      "SELECT printf('NEW.\"%w\" AS \"%w\"', name, name) FROM pragma_table_xinfo(?, 'main')";

  private UniqueConflicts() {}

  /** One for each unique key, in a form that its index can answer. */
  static List<String> in(String table, OneOffSql session) throws SQLException {
    OneOffSql.Reader<String> text = row -> row.getString(1);
    List<String> clashes = new ArrayList<>(session.list(OF_CONSTRAINTS, text, table));
    for (String index : session.list(UNIQUE_INDEXES, text, table)) {
      clashes.add(ofIndex(index, String.join(", ", session.list(NEW_COLUMNS, text, table))));
    }
    return clashes;
  }

  /** Only an index's text tells its expressions and its WHERE. */
  private static String ofIndex(String sql, String newColumns) {
    Tokens tokens = Tokens.of(sql, Dialect.SQLITE);
    List<String> conditions = new ArrayList<>();
    int open = tokens.indexOf("(");
    for (Tokens item : tokens.items(open)) {
      Tokens term = item.at(item.size() - 1, "ASC|DESC") ? item.slice(0, item.size() - 1) : item;
      conditions.add(
          "(%1$s) = (SELECT %1$s FROM (SELECT %2$s))".formatted(term.text(), newColumns));
    }
    Tokens where = tokens.from(tokens.closing(open) + 2);
    if (where.size() > 0) {
      conditions.add("(" + where.text() + ")");
    }
    return String.join(" AND ", conditions);
  }
}

package dev.querybundle.internal.script.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.ScriptConnection;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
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
  static List<String> in(String table, ScriptConnection session) throws SQLException {
    ScriptConnection.Reader<String> text = row -> row.getString(1);
    List<String> clashes = new ArrayList<>(session.list(OF_CONSTRAINTS, text, table));
    for (String index : session.list(UNIQUE_INDEXES, text, table)) {
      clashes.add(ofIndex(index, String.join(", ", session.list(NEW_COLUMNS, text, table))));
    }
    return clashes;
  }

  /** Only an index's text tells its expressions and its WHERE. */
  private static String ofIndex(String sql, String newColumns) {
    List<Token> tokens = Lexer.significant(sql, Dialect.SQLITE);
    List<String> conditions = new ArrayList<>();
    int start = (int) tokens.stream().takeWhile(token -> !token.is("(")).count() + 1;
    for (int at = start, depth = 1; depth > 0; at++) {
      depth += tokens.get(at).is("(") ? 1 : tokens.get(at).is(")") ? -1 : 0;
      if (depth == 0 || (depth == 1 && tokens.get(at).is(","))) {
        Token last = tokens.get(tokens.get(at - 1).isAny("ASC", "DESC") ? at - 2 : at - 1);
        String term = sql.substring(tokens.get(start).start(), last.end());
        conditions.add("(%1$s) = (SELECT %1$s FROM (SELECT %2$s))".formatted(term, newColumns));
        start = at + 1;
      }
    }
    if (start < tokens.size()) {
      conditions.add(
          "(" + sql.substring(tokens.get(start).end(), tokens.get(tokens.size() - 1).end()) + ")");
    }
    return String.join(" AND ", conditions);
  }
}

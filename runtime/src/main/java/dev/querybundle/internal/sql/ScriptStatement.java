package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;
import java.util.ArrayList;
import java.util.List;

/**
 * One statement of a script, from its first token to its last, without the semicolon.
 *
 * @param start its offset in the script
 */
public record ScriptStatement(String sql, int start) {
  /** Splits a script. Lines meant for psql, such as pg_dump's restrict lines, are left out. */
  public static List<ScriptStatement> split(String script, Dialect dialect) {
    Lexer lexer = new Lexer(script, dialect);
    StatementEnds ends = new StatementEnds(dialect);
    List<ScriptStatement> statements = new ArrayList<>();
    int start = -1;
    int end = 0;
    int at = 0;
    while (at < script.length()) {
      Token token = lexer.at(at);
      at = token.end();
      if (token.isBlank()) {
        continue;
      }
      if (start < 0 && dialect == Dialect.POSTGRESQL && isRestrictLine(script, token.start())) {
        int lineEnd = script.indexOf('\n', at);
        at = lineEnd < 0 ? script.length() : lineEnd;
      } else if (!ends.endsAt(token)) {
        start = start < 0 ? token.start() : start;
        end = at;
      } else if (start >= 0) {
        statements.add(new ScriptStatement(script.substring(start, end), start));
        start = -1;
      }
    }
    if (start >= 0) {
      statements.add(new ScriptStatement(script.substring(start, end), start));
    }
    return statements;
  }

  private static boolean isRestrictLine(String script, int at) {
    return script.startsWith("\\restrict", at) || script.startsWith("\\unrestrict", at);
  }
}

package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.List;

/** Rewrites literal SQL so that pgjdbc's own parser passes it on with its meaning unchanged. */
final class DriverSql {
  private DriverSql() {}

  static String escape(String sql) {
    Lexer lexer = new Lexer(sql, Dialect.POSTGRESQL);
    StringBuilder escaped = new StringBuilder();
    for (int at = 0; at < sql.length(); ) {
      Token token = lexer.at(at);
      String text = token.text();
      if (token.kind() == Token.Kind.SYMBOL) {
        escaped.append(text.replace("?", "??"));
      } else if (token.kind() == Token.Kind.STRING
          && (text.startsWith("e") || text.startsWith("E"))) {
        appendEscapeString(escaped, text);
      } else {
        escaped.append(text);
      }
      at = token.end();
    }
    // The next thing is a marker, which must not be read as the second half of a pair.
    return sql.endsWith("?") ? escaped + " " : escaped.toString();
  }

  /**
   * Puts an insert's VALUES in parentheses, which the server ignores. They keep {@code
   * reWriteBatchedInserts} from merging a batch's statements, whose rows would then not see each
   * other and would lose their counts.
   */
  static String unmergeable(String sql) {
    List<Token> tokens = Lexer.significant(sql, Dialect.POSTGRESQL);
    int start = -1;
    int depth = 0;
    for (int i = 1; i < tokens.size() && tokens.get(0).is("INSERT"); i++) {
      Token token = tokens.get(i);
      String next = i + 1 < tokens.size() ? tokens.get(i + 1).text() : "";
      if (token.is("(")) {
        depth++;
      } else if (token.is(")")) {
        if (--depth == 0 && start >= 0 && !next.equals(",")) {
          return sql.substring(0, start)
              + ('(' + sql.substring(start, token.end()) + ')')
              + sql.substring(token.end());
        }
      } else if (depth == 0
          && token.is("VALUES")
          && next.equals("(")
          && !tokens.get(i - 1).isAny("INTO", ".", "AS")) {
        start = token.start();
      } else if (depth == 0 && token.is("SELECT")) {
        break;
      }
    }
    return sql;
  }

  /** Whether this token means something else with {@code standard_conforming_strings} off. */
  static boolean hasPlainBackslash(Token token) {
    return token.kind() == Token.Kind.STRING
        && "'nN".indexOf(token.text().charAt(0)) >= 0
        && token.text().indexOf('\\') >= 0;
  }

  /** Before 42.7.15 the driver forgets the E after a doubled quote, so no quote is left to it. */
  private static void appendEscapeString(StringBuilder escaped, String text) {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '\\') {
        at++;
        escaped.append(text.charAt(at) == '\'' ? '\'' : c).append(text.charAt(at));
      } else {
        escaped.append(c);
      }
    }
  }
}

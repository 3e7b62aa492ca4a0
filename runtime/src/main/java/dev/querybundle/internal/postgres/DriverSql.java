package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;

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

  /** The driver forgets the E after a doubled quote or a line break, so no quote is left to it. */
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

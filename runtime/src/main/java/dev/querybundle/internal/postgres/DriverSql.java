package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;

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
    Tokens tokens = Tokens.of(sql, Dialect.POSTGRESQL);
    int values = tokens.until(0, "VALUES", "(");
    // A table or its alias may be named so too.
    while (tokens.at(values - 1, "INTO|.|AS", "VALUES")) {
      values = tokens.until(values + 1, "VALUES", "(");
    }
    if (!tokens.startWith("INSERT")
        || !tokens.at(values, "VALUES")
        || tokens.until(0, "SELECT") < values) {
      return sql;
    }
    int close = tokens.closing(values + 1);
    while (tokens.at(close + 1, ",")) {
      close = tokens.closing(close + 2);
    }
    int start = tokens.offset(values);
    int end = tokens.get(close).end();
    return sql.substring(0, start) + '(' + sql.substring(start, end) + ')' + sql.substring(end);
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

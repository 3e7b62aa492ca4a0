package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token.Kind;
import java.util.List;

/** Splits SQL into tokens by one dialect's rules. It accepts any text. */
public final class Lexer {
  private static final String POSTGRES_OPERATOR = "+-*/<>=~!@#%^&|`?";
  private static final List<String> SQLITE_OPERATORS =
      List.of("->>", "->", "||", "<=", ">=", "<>", "!=", "==", "<<", ">>");

  private final String sql;
  private final boolean postgres;

  public Lexer(String sql, Dialect dialect) {
    this.sql = sql;
    this.postgres =
        switch (dialect) {
          case POSTGRESQL -> true;
          case SQLITE -> false;
        };
  }

  /** Every token but white space and comments. */
  public static List<Token> significant(String sql, Dialect dialect) {
    return Tokens.of(sql, dialect).all();
  }

  /** The token that starts at this offset, which must lie inside the text. */
  public Token at(int start) {
    char first = sql.charAt(start);
    if (isSpace(first)) {
      int end = start;
      while (isSpace(peek(end))) {
        end++;
      }
      return token(Kind.SPACE, start, end);
    }
    if (first == '\uFEFF' && !postgres) {
      // SQLite passes over a byte-order mark between tokens, as where files were joined.
      return token(Kind.SPACE, start, start + 1);
    }
    if (sql.startsWith("--", start)) {
      return token(Kind.COMMENT, start, lineEnd(start));
    }
    if (sql.startsWith("/*", start)) {
      return token(Kind.COMMENT, start, blockCommentEnd(start));
    }
    if (first == '\'') {
      return token(Kind.STRING, start, quoteEnd(start, false));
    }
    if (first == '"' || (first == '`' && !postgres)) {
      return token(Kind.QUOTED_NAME, start, quoteEnd(start, false));
    }
    if (first == '[' && !postgres) {
      return token(Kind.QUOTED_NAME, start, after("]", start));
    }
    if (isDigit(first) || (first == '.' && isDigit(peek(start + 1)))) {
      return token(Kind.NUMBER, start, numberEnd(start));
    }
    if (isWordStart(first)) {
      return wordOrPrefixedQuote(start);
    }
    return postgres ? postgresSymbol(start) : sqliteSymbol(start);
  }

  private Token wordOrPrefixedQuote(int start) {
    char first = Character.toLowerCase(sql.charAt(start));
    if (peek(start + 1) == '\'' && (postgres ? "ebxn" : "x").indexOf(first) >= 0) {
      return token(
          Kind.STRING,
          start,
          first == 'e' ? escapeStringEnd(start + 1) : quoteEnd(start + 1, false));
    }
    char quote = peek(start + 2);
    if (postgres && first == 'u' && peek(start + 1) == '&' && (quote == '\'' || quote == '"')) {
      Kind kind = quote == '"' ? Kind.QUOTED_NAME : Kind.STRING;
      return token(kind, start, quoteEnd(start + 2, false));
    }
    return token(Kind.WORD, start, wordEnd(start));
  }

  private Token sqliteSymbol(int start) {
    char first = sql.charAt(start);
    if (first == '?') {
      return token(Kind.PARAMETER, start, digitsEnd(start + 1));
    }
    if (":@$#".indexOf(first) >= 0 && wordEnd(start + 1) > start + 1) {
      return token(Kind.PARAMETER, start, wordEnd(start + 1));
    }
    for (String operator : SQLITE_OPERATORS) {
      if (sql.startsWith(operator, start)) {
        return token(Kind.SYMBOL, start, start + operator.length());
      }
    }
    return token(Kind.SYMBOL, start, start + 1);
  }

  private Token postgresSymbol(int start) {
    if (sql.charAt(start) == '$') {
      return dollar(start);
    }
    if (sql.startsWith("::", start) || sql.startsWith(":=", start)) {
      return token(Kind.SYMBOL, start, start + 2);
    }
    int end = start;
    boolean mayEndInSign = false;
    // The server refuses longer operators; the cap keeps a run of signs from costing its square.
    while (end - start < 64
        && POSTGRES_OPERATOR.indexOf(peek(end)) >= 0
        && !sql.startsWith("--", end)
        && !sql.startsWith("/*", end)) {
      mayEndInSign |= "~!@#%^&|`?".indexOf(peek(end)) >= 0;
      end++;
    }
    while (!mayEndInSign && end > start + 1 && "+-".indexOf(peek(end - 1)) >= 0) {
      end--;
    }
    return token(Kind.SYMBOL, start, Math.max(end, start + 1));
  }

  private Token dollar(int start) {
    if (isDigit(peek(start + 1))) {
      return token(Kind.PARAMETER, start, digitsEnd(start + 1));
    }
    int end = start + 1;
    while (isWordStart(peek(end)) || isDigit(peek(end))) {
      end++;
    }
    return peek(end) == '$'
        ? token(Kind.STRING, start, after(sql.substring(start, end + 1), end + 1))
        : token(Kind.SYMBOL, start, start + 1);
  }

  /** An escape string goes on, escapes and all, in a second quote on a later line. */
  private int escapeStringEnd(int open) {
    int end = quoteEnd(open, true);
    while (end >= 0) {
      int next = end;
      boolean newLine = false;
      while (isSpace(peek(next)) || sql.startsWith("--", next)) {
        newLine |= peek(next) == '\n' || peek(next) == '\r';
        next = isSpace(peek(next)) ? next + 1 : lineEnd(next);
      }
      if (!newLine || peek(next) != '\'') {
        break;
      }
      end = quoteEnd(next, true);
    }
    return end;
  }

  private int quoteEnd(int open, boolean backslashEscapes) {
    char quote = sql.charAt(open);
    int at = open + 1;
    while (at < sql.length()) {
      char c = sql.charAt(at);
      if (c == quote && peek(at + 1) != quote) {
        return at + 1;
      }
      at += c == quote || (backslashEscapes && c == '\\') ? 2 : 1;
    }
    return -1;
  }

  private int blockCommentEnd(int start) {
    int depth = 1;
    int at = start + 2;
    while (depth > 0 && at < sql.length()) {
      if (sql.startsWith("*/", at)) {
        depth--;
        at += 2;
      } else if (postgres && sql.startsWith("/*", at)) {
        depth++;
        at += 2;
      } else {
        at++;
      }
    }
    // SQLite lets the end of the text close a comment.
    return depth > 0 && postgres ? -1 : at;
  }

  private int lineEnd(int start) {
    int at = start;
    while (at < sql.length() && peek(at) != '\n' && !(postgres && peek(at) == '\r')) {
      at++;
    }
    return at;
  }

  private int numberEnd(int start) {
    boolean radix = peek(start) == '0' && "xXoObB".indexOf(peek(start + 1)) >= 0;
    if (radix) {
      return wordEnd(start);
    }
    int at = digitsEnd(start);
    if (peek(at) == '.' && peek(at + 1) != '.') {
      at = digitsEnd(at + 1);
    }
    if (peek(at) == 'e' || peek(at) == 'E') {
      int digits = peek(at + 1) == '+' || peek(at + 1) == '-' ? at + 2 : at + 1;
      at = isDigit(peek(digits)) ? digitsEnd(digits) : at;
    }
    return at;
  }

  private int digitsEnd(int start) {
    int at = start;
    while (isDigit(peek(at)) || (at > start && peek(at) == '_' && isDigit(peek(at + 1)))) {
      at++;
    }
    return at;
  }

  private int wordEnd(int start) {
    int at = start;
    while (isWordStart(peek(at)) || isDigit(peek(at)) || peek(at) == '$') {
      at++;
    }
    return at;
  }

  private int after(String closer, int from) {
    int at = sql.indexOf(closer, from);
    return at < 0 ? -1 : at + closer.length();
  }

  private Token token(Kind kind, int start, int end) {
    return end < 0
        ? new Token(Kind.UNCLOSED, sql.substring(start), start)
        : new Token(kind, sql.substring(start, end), start);
  }

  private char peek(int at) {
    return at < sql.length() ? sql.charAt(at) : '\0';
  }

  private static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWordStart(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= 0x80;
  }
}

package dev.querybundle.internal.sql;

/**
 * A token of SQL.
 *
 * @param start the offset of its first character
 */
public record Token(Kind kind, String text, int start) {
  /** What a token is. */
  public enum Kind {
    SPACE,
    COMMENT,
    /** A keyword or an unquoted name. */
    WORD,
    QUOTED_NAME,
    /** A quoted literal, with any prefix such as {@code E} or {@code x}, or a dollar quote. */
    STRING,
    NUMBER,
    /** The engine's own marker: {@code $1}, and on SQLite also {@code ?}, {@code :x} and so on. */
    PARAMETER,
    /** An operator or punctuation. */
    SYMBOL,
    /** A quote or comment that runs to the end of the text. */
    UNCLOSED
  }

  public int end() {
    return start + text.length();
  }

  public boolean isBlank() {
    return kind == Kind.SPACE || kind == Kind.COMMENT;
  }

  /** Whether this is the given symbol or keyword. Both engines fold only ASCII letters. */
  public boolean is(String wordOrSymbol) {
    boolean same =
        (kind == Kind.WORD || kind == Kind.SYMBOL) && text.length() == wordOrSymbol.length();
    for (int i = 0; same && i < text.length(); i++) {
      same = Names.lower(text.charAt(i)) == Names.lower(wordOrSymbol.charAt(i));
    }
    return same;
  }

  public boolean isAny(String... wordsOrSymbols) {
    for (String candidate : wordsOrSymbols) {
      if (is(candidate)) {
        return true;
      }
    }
    return false;
  }

  /** The text of a name without its quotes; any other token's text as it stands. */
  public String unquoted() {
    if (kind != Kind.QUOTED_NAME) {
      return text;
    }
    String close = text.substring(text.length() - 1);
    int open = close.equals("]") ? 0 : text.indexOf(close);
    return text.substring(open + 1, text.length() - 1).replace(close + close, close);
  }

  /** As {@link #unquoted}, but also takes off single quotes, in which SQLite accepts a name. */
  public String content() {
    return kind == Kind.STRING && text.startsWith("'")
        ? text.substring(1, text.length() - 1).replace("''", "'")
        : unquoted();
  }

  /** As PostgreSQL reads a name: a bare word in lower case, else its own letters. */
  public String postgresName() {
    return kind == Kind.WORD ? Names.lower(text) : unquoted();
  }
}

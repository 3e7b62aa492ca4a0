package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;

/** Edits a statement so that SQLite can check it safely and strictly. */
final class SqliteRewrites {
  private SqliteRewrites() {}

  /** The index of a pragma's name, or -1 if this is another statement. */
  static int pragma(Tokens tokens) {
    int at = tokens.skip(tokens.skip(0, "EXPLAIN"), "QUERY", "PLAN");
    int name = tokens.at(at + 2, ".") ? at + 3 : at + 1;
    return tokens.at(at, "PRAGMA") && !tokens.name(name).isEmpty() ? name : -1;
  }

  /**
   * SQLite obeys a pragma as it compiles it, and some affect the whole process. This is the same
   * text, offset for offset, with a name that it ignores.
   */
  static Tokens disarmed(Tokens tokens) {
    int name = pragma(tokens);
    return name < 0
        ? tokens
        : Tokens.of(
            tokens.replacing(name, "_".repeat(tokens.get(name).text().length())), Dialect.SQLITE);
  }

  /** The text with backticks for double quotes, so that no unknown name passes as a string. */
  static String strictlyQuoted(Tokens tokens) {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Token token : tokens.all()) {
      if (token.kind() == Token.Kind.QUOTED_NAME && token.text().startsWith("\"")) {
        text.append(tokens.sql(), copied, token.start());
        text.append('`').append(token.unquoted().replace("`", "``")).append('`');
        copied = token.end();
      }
    }
    return text.append(tokens.sql().substring(copied)).toString();
  }
}

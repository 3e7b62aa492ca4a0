package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.List;
import java.util.stream.IntStream;

/** A statement as tokens, for the few questions that need no parser. */
record Words(String sql, List<Token> tokens) {
  static Words of(String sql) {
    return new Words(sql, Lexer.significant(sql, Dialect.SQLITE));
  }

  /** SQLite ignores the case of ASCII letters only. */
  static String fold(String name) {
    char[] letters = name.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      if (letters[i] >= 'A' && letters[i] <= 'Z') {
        letters[i] = (char) (letters[i] + ('a' - 'A'));
      }
    }
    return new String(letters);
  }

  static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  int size() {
    return tokens.size();
  }

  boolean is(int index, String... wordsOrSymbols) {
    return index >= 0 && index < size() && tokens.get(index).isAny(wordsOrSymbols);
  }

  /** The index of the first such word, or -1. */
  int indexOf(String... words) {
    return IntStream.range(0, size()).filter(i -> is(i, words)).findFirst().orElse(-1);
  }

  /** A token read as a name, which SQLite also takes in single quotes; empty if it is none. */
  String name(int index) {
    if (index < 0 || index >= size()) {
      return "";
    }
    Token token = tokens.get(index);
    String text = token.text();
    return switch (token.kind()) {
      case WORD, QUOTED_NAME -> token.unquoted();
      case STRING ->
          text.startsWith("'") ? text.substring(1, text.length() - 1).replace("''", "'") : "";
      default -> "";
    };
  }

  /** The index of the name that a CREATE statement gives to a new object of this sort, or -1. */
  int created(String sort) {
    int at = is(1, "TEMP", "TEMPORARY", "VIRTUAL") ? 2 : 1;
    if (!is(0, "CREATE") || !is(at, sort)) {
      return -1;
    }
    at += is(at + 1, "IF") && is(at + 2, "NOT") ? 4 : 1;
    return is(at + 1, ".") ? at + 2 : at;
  }

  /** The index of a pragma's name, or -1 if this is another statement. */
  int pragma() {
    int at = !is(0, "EXPLAIN") ? 0 : is(1, "QUERY") ? 3 : 1;
    if (!is(at, "PRAGMA")) {
      return -1;
    }
    int name = is(at + 2, ".") ? at + 3 : at + 1;
    return name(name).isEmpty() ? -1 : name;
  }

  /**
   * SQLite obeys a pragma as it compiles it, and some affect the whole process. This is the same
   * text, offset for offset, with a name that it ignores.
   */
  Words disarmed() {
    int name = pragma();
    return name < 0 ? this : of(replacing(name, "_".repeat(tokens.get(name).text().length())));
  }

  /** The text with backticks for double quotes, so that no unknown name passes as a string. */
  String strictlyQuoted() {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Token token : tokens) {
      if (token.kind() == Token.Kind.QUOTED_NAME && token.text().startsWith("\"")) {
        text.append(sql, copied, token.start());
        text.append('`').append(token.unquoted().replace("`", "``")).append('`');
        copied = token.end();
      }
    }
    return text.append(sql, copied, sql.length()).toString();
  }

  String replacing(int index, String text) {
    Token token = tokens.get(index);
    return sql.substring(0, token.start()) + text + sql.substring(token.end());
  }

  /** Where a token starts; for a missing one, where the statement does. */
  int offset(int index) {
    return tokens.isEmpty() ? 0 : tokens.get(Math.max(index, 0)).start();
  }
}

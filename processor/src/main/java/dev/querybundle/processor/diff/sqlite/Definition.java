package dev.querybundle.processor.diff.sqlite;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.List;
import java.util.Set;

/** A piece of a CREATE statement as its author wrote it, which is all that SQLite keeps. */
record Definition(String source, List<Token> tokens) {
  static Definition of(String sql) {
    return new Definition(sql, Lexer.significant(sql, Dialect.SQLITE));
  }

  /** SQLite ignores the case of ASCII letters only. */
  static String fold(String name) {
    char[] letters = name.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      if (letters[i] >= 'A' && letters[i] <= 'Z') {
        letters[i] = Character.toLowerCase(letters[i]);
      }
    }
    return new String(letters);
  }

  Definition slice(int from, int to) {
    return new Definition(source, tokens.subList(from, to));
  }

  Definition from(int index) {
    return slice(index, tokens.size());
  }

  /** The text up to the last token: a trailing comment would swallow a semicolon. */
  String sql() {
    return tokens.isEmpty()
        ? ""
        : source.substring(tokens.get(0).start(), tokens.get(tokens.size() - 1).end());
  }

  int indexOf(String word) {
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).is(word)) {
        return i;
      }
    }
    return -1;
  }

  boolean has(String word) {
    return indexOf(word) >= 0;
  }

  /** Whether it may refer to one of these folded names. SQLite takes a string as a name too. */
  boolean mentions(Set<String> names) {
    return tokens.stream().anyMatch(token -> names.contains(fold(nameIn(token))));
  }

  static String nameIn(Token token) {
    String text = token.text();
    return text.startsWith("'") && token.kind() == Token.Kind.STRING
        ? text.substring(1, text.length() - 1).replace("''", "'")
        : token.unquoted();
  }

  /**
   * The text without its layout, comments, quoting and letter case.
   *
   * @param names the schema's folded names; any other word in double quotes may be a string
   */
  String canonical(Set<String> names) {
    StringBuilder text = new StringBuilder();
    boolean isDefault = false;
    for (Token token : tokens) {
      String folded = fold(token.unquoted());
      boolean keyword =
          token.isAny("NULL", "TRUE", "FALSE", "CURRENT_TIME", "CURRENT_DATE", "CURRENT_TIMESTAMP");
      boolean literal =
          token.kind() == Token.Kind.STRING
              || (isDefault && !keyword)
              || (token.text().startsWith("\"") && !names.contains(folded));
      text.append(literal ? token.unquoted() : folded).append(keyword ? '\1' : '\0');
      isDefault = token.is("DEFAULT");
    }
    return text.toString();
  }
}

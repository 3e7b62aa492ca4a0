package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A statement's significant tokens. An index outside them matches nothing. */
record Tokens(List<Token> all) {
  static Tokens of(String sql) {
    return of(sql, 0);
  }

  /** The tokens of a text that stands at this offset of a larger one. */
  static Tokens of(String sql, int offset) {
    return new Tokens(
        Lexer.significant(sql, Dialect.POSTGRESQL).stream()
            .map(token -> new Token(token.kind(), token.text(), token.start() + offset))
            .toList());
  }

  int size() {
    return all.size();
  }

  Token get(int index) {
    return all.get(index);
  }

  /** The offset after the last token. */
  int end() {
    return all.isEmpty() ? 0 : get(size() - 1).end();
  }

  /** Whether these keywords follow from the index on. Each may list choices, as {@code A|B}. */
  boolean at(int index, String... keywords) {
    for (int i = 0; i < keywords.length; i++) {
      if (!has(index + i) || !get(index + i).isAny(keywords[i].split("\\|", -1))) {
        return false;
      }
    }
    return true;
  }

  boolean startWith(String... keywords) {
    return at(0, keywords);
  }

  /** The index at which these keywords first stand outside all parentheses, or -1. */
  int find(String... keywords) {
    for (int i = 0; i < size(); i = get(i).is("(") ? closing(i) + 1 : i + 1) {
      if (at(i, keywords)) {
        return i;
      }
    }
    return -1;
  }

  /** The index of the parenthesis that closes this one, or of the last token. */
  int closing(int open) {
    int depth = 0;
    for (int i = open; i < size(); i++) {
      depth += get(i).is("(") ? 1 : get(i).is(")") ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return size() - 1;
  }

  /** The index of the parenthesis that opens around this token, or -1. */
  int opening(int inner) {
    int depth = 0;
    for (int i = inner - 1; i >= 0; i--) {
      depth += get(i).is(")") ? 1 : get(i).is("(") ? -1 : 0;
      if (depth < 0) {
        return i;
      }
    }
    return -1;
  }

  /** The index of the first token that ends after this offset; the size if none does. */
  int indexAt(int offset) {
    int index = 0;
    while (index < size() && get(index).end() <= offset) {
      index++;
    }
    return index;
  }

  /** The name that the server reads here; empty if this is no name. */
  String name(int index) {
    if (!has(index)) {
      return "";
    }
    Token token = get(index);
    return switch (token.kind()) {
      case QUOTED_NAME -> token.unquoted();
      case WORD -> foldAscii(token.text());
      default -> "";
    };
  }

  /** The first words in capitals, to name the statement in a message. */
  String heading(int words) {
    return all.stream()
        .limit(words)
        .map(token -> token.text().toUpperCase(Locale.ROOT))
        .collect(Collectors.joining(" "));
  }

  private boolean has(int index) {
    return index >= 0 && index < size();
  }

  private static String foldAscii(String word) {
    char[] letters = word.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = letters[i] < 0x80 ? Character.toLowerCase(letters[i]) : letters[i];
    }
    return new String(letters);
  }
}

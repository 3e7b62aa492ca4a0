package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A statement's tokens, without white space and comments, for the questions that need no parser.
 *
 * <p>Several keywords always mean a sequence. One keyword may list alternatives, as {@code "A|B"}.
 * An index outside the tokens matches nothing.
 *
 * @param sql the text that the tokens' offsets refer to
 */
public record Tokens(String sql, Dialect dialect, List<Token> all) {
  public static Tokens of(String sql, Dialect dialect) {
    return of(sql, dialect, 0, Integer.MAX_VALUE);
  }

  /** At most so many tokens, from an offset on. */
  public static Tokens of(String sql, Dialect dialect, int offset, int limit) {
    Lexer lexer = new Lexer(sql, dialect);
    List<Token> tokens = new ArrayList<>();
    for (int at = offset; at < sql.length() && tokens.size() < limit; ) {
      Token token = lexer.at(at);
      if (!token.isBlank()) {
        tokens.add(token);
      }
      at = token.end();
    }
    return new Tokens(sql, dialect, tokens);
  }

  public int size() {
    return all.size();
  }

  /** The token at this index; outside them, an empty one at their end. */
  public Token get(int index) {
    return index >= 0 && index < size() ? all.get(index) : new Token(Token.Kind.SPACE, "", end());
  }

  /** The offset after the last token. */
  public int end() {
    return all.isEmpty() ? 0 : all.get(size() - 1).end();
  }

  /** Where a token starts; for -1, where the first does. */
  public int offset(int index) {
    return get(Math.max(index, 0)).start();
  }

  /** Whether these keywords follow from the index on. */
  public boolean at(int index, String... keywords) {
    for (int i = 0; i < keywords.length; i++) {
      Token token = get(index + i);
      if (keywords[i].contains("|")
          ? !token.isAny(keywords[i].split("\\|", -1))
          : !token.is(keywords[i])) {
        return false;
      }
    }
    return true;
  }

  public boolean startWith(String... keywords) {
    return at(0, keywords);
  }

  /** The index after these keywords if they stand at this one, else this one. */
  public int skip(int index, String... keywords) {
    return at(index, keywords) ? index + keywords.length : index;
  }

  /** The first index of these keywords at any depth of parentheses, or -1. */
  public int indexOf(String... keywords) {
    return IntStream.range(0, size()).filter(i -> at(i, keywords)).findFirst().orElse(-1);
  }

  public boolean contain(String... keywords) {
    return indexOf(keywords) >= 0;
  }

  /** The first index of these keywords outside all parentheses, or -1. */
  public int find(String... keywords) {
    int index = until(0, keywords);
    return at(index, keywords) ? index : -1;
  }

  /**
   * The next index of these keywords at this depth; else that of the closing parenthesis, or the
   * size.
   */
  public int until(int from, String... keywords) {
    int index = from;
    for (int depth = 0; index < size(); index++) {
      if (depth == 0 && (at(index, keywords) || at(index, ")"))) {
        break;
      }
      depth += at(index, "(") ? 1 : at(index, ")") ? -1 : 0;
    }
    return index;
  }

  /** The index of the parenthesis that closes this one, or the size. */
  public int closing(int open) {
    return until(open + 1, ")");
  }

  /** The index of the parenthesis that opens around this token, or -1. */
  public int opening(int inner) {
    int index = inner;
    for (int depth = 0; index >= 0 && depth >= 0; ) {
      index--;
      depth += at(index, ")") ? 1 : at(index, "(") ? -1 : 0;
    }
    return index;
  }

  /** The comma-separated items inside the parenthesis that opens here. */
  public List<Tokens> items(int open) {
    List<Tokens> items = new ArrayList<>();
    int end = open;
    do {
      int start = end + 1;
      end = until(start, ",");
      items.add(slice(start, end));
    } while (at(end, ","));
    return items;
  }

  /** The index of the first token that ends after this offset; the size if none does. */
  public int indexAt(int offset) {
    return (int) all.stream().takeWhile(token -> token.end() <= offset).count();
  }

  /** The name that the database reads here; empty if this is no name. */
  public String name(int index) {
    Token token = get(index);
    boolean name = token.kind() == Token.Kind.WORD || token.kind() == Token.Kind.QUOTED_NAME;
    return switch (dialect) {
      case POSTGRESQL -> name ? token.postgresName() : "";
      case SQLITE -> name || token.text().startsWith("'") ? token.content() : "";
    };
  }

  /** The index after the dotted name that starts at this one. */
  public int nameEnd(int index) {
    int last = index;
    while (at(last + 1, ".")) {
      last += 2;
    }
    return Math.min(last + 1, size());
  }

  /** The dotted name that starts here, as written. */
  public String dottedName(int index) {
    return slice(index, nameEnd(index)).joined("");
  }

  /** The last part of the dotted name that starts here, unquoted and in lower case. */
  public String bareName(int index) {
    return index >= size() ? "" : Names.lower(get(nameEnd(index) - 1).content());
  }

  /** The tokens between two indexes, as far as there are any. */
  public Tokens slice(int from, int to) {
    int end = Math.min(to, size());
    return new Tokens(sql, dialect, all.subList(Math.min(from, end), end));
  }

  public Tokens from(int index) {
    return slice(index, size());
  }

  /** The text from the first token to the last. A trailing comment would swallow what follows. */
  public String text() {
    return sql.substring(offset(0), end());
  }

  public String joined(String separator) {
    return all.stream().map(Token::text).collect(Collectors.joining(separator));
  }

  /** The first words in capitals, to name the statement in a message. */
  public String heading(int words) {
    return slice(0, words).joined(" ").toUpperCase(Locale.ROOT);
  }

  /** The whole text with one token replaced. */
  public String replacing(int index, String text) {
    return sql.substring(0, offset(index)) + text + sql.substring(get(index).end());
  }
}

package dev.querybundle.processor.report;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Token;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A character that came into SQL from a web page or a word processor, and only looks like a space
 * or punctuation. Both engines take anything past ASCII for part of a name, so {@code DELETE FROM t
 * WHERE done} with one no-break space is a table with an alias, and deletes every row.
 *
 * @param index its offset in its token
 */
public record LookAlike(int index, int character) {
  /** What each character stands for, where Unicode's compatibility forms do not say. */
  private static final Map<String, String> SPELLINGS =
      Map.of(
          "‘’‚‛′´‹›",
          "'",
          "“”„‟″«»",
          "\"",
          "−",
          "-",
          "×∗",
          "*",
          "÷∕⁄",
          "/",
          "≤",
          "<=",
          "≥",
          ">=",
          "≠",
          "<>",
          "、",
          ",",
          "∣│",
          "|");

  /** Joiners, which some scripts need inside a word. */
  private static final String JOINERS = "\u200C\u200D\u180E";

  /** What parts or compares words, and so is never meant as part of one. */
  private static final Set<String> SEPARATORS =
      Set.of("", " ", ",", ";", "=", "<", ">", "<=", ">=", "<>");

  /**
   * The first one in a token. Brackets, dashes and the like are at home inside a name in another
   * script or an alias, and an apostrophe inside any name.
   *
   * @param alias whether the token follows AS
   */
  public static Optional<LookAlike> in(Token token, boolean alias) {
    String text = token.text();
    if ((token.kind() != Token.Kind.WORD && token.kind() != Token.Kind.SYMBOL)
        || text.chars().allMatch(c -> c >= ' ' && c < 0x7F)) {
      return Optional.empty();
    }
    boolean meant = alias || text.codePoints().anyMatch(c -> c > 0x7F && spelling(c) == null);
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      String spelling = spelling(c);
      boolean separates =
          spelling != null && SEPARATORS.contains(spelling) && JOINERS.indexOf(c) < 0;
      if (spelling != null && (i == 0 || separates || !(meant || c == '’'))) {
        return Optional.of(new LookAlike(i, c));
      }
    }
    return Optional.empty();
  }

  /**
   * A remark on the nearest one in a statement that an engine has refused, or in a definition
   * before it, where it may have become part of a name. Empty if there is none.
   */
  public static String note(Place refused, Dialect dialect) {
    String note = "";
    for (ScriptStatement statement : ScriptStatement.split(refused.file().text(), dialect)) {
      if (statement.start() > refused.offset()) {
        break;
      }
      List<Token> tokens = Lexer.significant(statement.sql(), dialect);
      if (statement.start() + statement.sql().length() > refused.offset()
          || tokens.stream().limit(1).anyMatch(verb -> verb.isAny("CREATE", "ALTER"))) {
        note = firstIn(tokens, refused.file().at(statement.start())).orElse(note);
      }
    }
    return note;
  }

  private static Optional<String> firstIn(List<Token> tokens, Place start) {
    for (Token token : tokens) {
      Optional<LookAlike> found = in(token, false);
      if (found.isPresent()) {
        Place place = start.file().at(start.offset() + token.start() + found.get().index());
        return Optional.of(", and at " + place + " " + found.get().problem());
      }
    }
    return Optional.empty();
  }

  /** A text with its invisible characters and odd spaces spelt out. */
  static String revealed(String text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              boolean hidden =
                  c != ' ' && c != '\t' && JOINERS.indexOf(c) < 0 && (isSpace(c) || isInvisible(c));
              shown.append(hidden ? "<" + number(c) + ">" : Character.toString(c));
            });
    return shown.toString();
  }

  /** Names the character, and what to write instead. */
  public String problem() {
    String spelling = Objects.requireNonNull(spelling(character));
    String fault =
        switch (spelling) {
          case "" -> "cannot be seen, but SQL reads it (delete it";
          case " " -> "is not a space to SQL (type a plain space";
          default -> "is not " + spelling + " to SQL (type " + spelling;
        };
    return "%s %s %s, or quote the name that it is part of)"
        .formatted(number(character), Character.getName(character), fault);
  }

  /** The ASCII that a character was probably meant as; null if it is no look-alike. */
  private static @Nullable String spelling(int c) {
    if (isSpace(c) || isInvisible(c)) {
      return isSpace(c) ? " " : "";
    }
    if (c < 0x80) {
      return null;
    }
    if (Character.getType(c) == Character.DASH_PUNCTUATION) {
      return "-";
    }
    String plain = Normalizer.normalize(Character.toString(c), Normalizer.Form.NFKC);
    return SPELLINGS.entrySet().stream()
        .filter(entry -> entry.getKey().indexOf(c) >= 0)
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(plain.matches("[\\p{Punct}&&[^_$]]+") ? plain : null);
  }

  private static boolean isSpace(int c) {
    return Character.isSpaceChar(c) || c == 0x85;
  }

  private static boolean isInvisible(int c) {
    return Character.getType(c) == Character.FORMAT || Character.isISOControl(c);
  }

  private static String number(int c) {
    return String.format(Locale.ROOT, "U+%04X", c);
  }
}

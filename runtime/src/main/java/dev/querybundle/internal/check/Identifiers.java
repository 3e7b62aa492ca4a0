package dev.querybundle.internal.check;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Parameter;
import java.util.List;
import java.util.Map;

/** Checks the values of identifier parameters, which go into SQL unquoted. */
public final class Identifiers {
  /** As many as a result can have columns on either database. */
  private static final int MAX_WORDS = 2000;

  private static final int MAX_CHARACTERS = 100_000;

  private Identifiers() {}

  /** Refuses more words than make sense: they become SQL, and the SQL of a call is remembered. */
  static void checkSize(Parameter parameter, List<?> words) {
    if (words.size() > MAX_WORDS) {
      throw exceeded(parameter, MAX_WORDS + " identifiers");
    }
    long characters = 0;
    for (Object word : words) {
      characters += ((String) word).length();
    }
    if (characters > MAX_CHARACTERS) {
      throw exceeded(parameter, MAX_CHARACTERS + " characters");
    }
  }

  private static QueryException exceeded(Parameter parameter, String limit) {
    return new QueryException(
        ErrorCode.LIMIT_EXCEEDED,
        parameter.query() + ": parameter " + parameter.name() + " has more than " + limit,
        Map.of("parameter_name", parameter.name(), "limit", limit),
        null);
  }

  /**
   * Whether the word is one or more letters, digits and underscores, of any script. Both databases
   * take every character beyond ASCII as part of a name, so none can end it.
   */
  public static boolean isValid(String word) {
    int at = 0;
    while (at < word.length()) {
      int codePoint = word.codePointAt(at);
      if (!isPartOfWord(codePoint)) {
        return false;
      }
      at += Character.charCount(codePoint);
    }
    return at > 0;
  }

  private static boolean isPartOfWord(int codePoint) {
    return codePoint == '_'
        || Character.isAlphabetic(codePoint)
        || Character.isDigit(codePoint)
        || Character.getType(codePoint) == Character.OTHER_NUMBER;
  }
}

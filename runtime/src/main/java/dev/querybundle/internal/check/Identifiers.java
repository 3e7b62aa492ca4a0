package dev.querybundle.internal.check;

/** The words that may stand in SQL unquoted. */
public final class Identifiers {
  private Identifiers() {}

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

package dev.querybundle;

/**
 * Makes {@code LIKE} patterns in which the caller's text stands for itself, so that a search for
 * {@code 50%} finds just that.
 *
 * <p>The query must say {@code name LIKE @pattern ESCAPE '\'}, which is {@code ESCAPE '\\'} in a
 * JSON file: SQLite has no escape character of its own. Letter case is the database's affair:
 * SQLite ignores it for ASCII, PostgreSQL does not.
 */
public final class Like {
  private Like() {}

  /** Returns the pattern for values that contain the text. */
  public static String contains(String text) {
    return "%" + escape(text) + "%";
  }

  /** Returns the pattern for values that start with the text. */
  public static String startsWith(String text) {
    return escape(text) + "%";
  }

  /** Returns the pattern for values that end with the text. */
  public static String endsWith(String text) {
    return "%" + escape(text);
  }

  /** Returns the text with a backslash before each {@code %}, {@code _} and backslash. */
  public static String escape(String text) {
    return text.replace("\\", "\\\\").replace("%", "\\%").replace("_", "\\_");
  }
}

package dev.querybundle.internal.sql;

import dev.querybundle.Dialect;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The rules for SQL identifiers: case, quoting and length. */
public final class Names {
  private static final int LONGEST_POSTGRES_NAME = 63;

  private Names() {}

  /** Both engines fold ASCII letters only. */
  public static String lower(String name) {
    char[] letters = name.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = lower(letters[i]);
    }
    return new String(letters);
  }

  static char lower(char c) {
    return c >= 'A' && c <= 'Z' ? (char) (c - 'A' + 'a') : c;
  }

  /** The name in the form by which the database tells it from others. */
  public static String key(Dialect dialect, String name) {
    return switch (dialect) {
      case SQLITE -> lower(name);
      case POSTGRESQL -> name;
    };
  }

  /** Whether two unquoted names mean the same. */
  public static boolean same(Dialect dialect, String first, @Nullable String second) {
    return second != null
        && first.equalsIgnoreCase(second)
        && key(dialect, first).equals(key(dialect, second));
  }

  /** The name in double quotes, which both databases read exactly. */
  public static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /** The text as a string literal. */
  public static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /** PostgreSQL cuts a long name short wherever it meets one. */
  public static String truncated(String name) {
    int end = Math.min(name.length(), LONGEST_POSTGRES_NAME);
    while (name.substring(0, end).getBytes(StandardCharsets.UTF_8).length > LONGEST_POSTGRES_NAME) {
      end = name.offsetByCodePoints(end, -1);
    }
    return name.substring(0, end);
  }
}

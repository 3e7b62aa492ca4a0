package dev.querybundle.processor.syntax;

import dev.querybundle.Dialect;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Each dialect's rules for names. */
public final class Names {
  private static final int LONGEST_POSTGRES_NAME = 63;

  private Names() {}

  /** Both engines fold ASCII letters only. */
  public static String lower(String name) {
    char[] letters = name.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      if (letters[i] >= 'A' && letters[i] <= 'Z') {
        letters[i] = (char) (letters[i] + ('a' - 'A'));
      }
    }
    return new String(letters);
  }

  /** Whether two unquoted names mean the same. */
  public static boolean same(Dialect dialect, String first, @Nullable String second) {
    return first.equals(second)
        || (dialect == Dialect.SQLITE
            && second != null
            && first.equalsIgnoreCase(second)
            && lower(first).equals(lower(second)));
  }

  /** PostgreSQL cuts a long name short wherever it meets one. */
  static String truncated(String name) {
    int end = Math.min(name.length(), LONGEST_POSTGRES_NAME);
    while (name.substring(0, end).getBytes(StandardCharsets.UTF_8).length > LONGEST_POSTGRES_NAME) {
      end = name.offsetByCodePoints(end, -1);
    }
    return name.substring(0, end);
  }
}

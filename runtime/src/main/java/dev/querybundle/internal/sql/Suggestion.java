package dev.querybundle.internal.sql;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the name that was probably meant. */
public final class Suggestion {
  private static final int LONGEST_NAME = 200;
  private static final int MOST_LISTED = 12;

  private Suggestion() {}

  /** A remedy: {@code did you mean "x"?}, or else the names to choose from. */
  public static String hint(String wrong, Collection<String> known) {
    Optional<String> nearest = nearest(wrong, known);
    if (nearest.isPresent()) {
      return "did you mean \"" + nearest.get() + "\"?";
    }
    if (known.isEmpty()) {
      return "check the spelling";
    }
    return known.stream()
        .distinct()
        .limit(MOST_LISTED)
        .collect(
            Collectors.joining(", ", "use one of: ", known.size() > MOST_LISTED ? ", ..." : ""));
  }

  /** The known name that is a few slips away, if there is one. */
  public static Optional<String> nearest(String wrong, Collection<String> known) {
    if (wrong.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    int allowed = Math.max(1, (wrong.length() + 1) / 3);
    return known.stream()
        .filter(name -> Math.abs(name.length() - wrong.length()) <= allowed)
        .filter(name -> distance(wrong, name) <= allowed)
        .min(Comparator.comparingInt(name -> distance(wrong, name)));
  }

  /** Edits between two names, whatever their case; swapping neighbours counts as one. */
  private static int distance(String first, String second) {
    char[] a = first.toLowerCase(Locale.ROOT).toCharArray();
    char[] b = second.toLowerCase(Locale.ROOT).toCharArray();
    int[][] edits = new int[a.length + 1][b.length + 1];
    for (int i = 0; i <= a.length; i++) {
      for (int j = 0; j <= b.length; j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int best = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
        best = Math.min(best, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
          best = Math.min(best, edits[i - 2][j - 2] + 1);
        }
        edits[i][j] = best;
      }
    }
    return edits[a.length][b.length];
  }
}

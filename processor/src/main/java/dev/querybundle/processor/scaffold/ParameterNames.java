package dev.querybundle.processor.scaffold;

import dev.querybundle.processor.model.JavaNames;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Chooses parameter names that are valid in a placeholder and distinct in Java. */
final class ParameterNames {
  private static final int LONGEST = 60;

  private final Set<String> taken = new HashSet<>();

  /** The name itself if it will do, else the nearest that does. */
  String claim(String name, String fallback) {
    boolean usable = name.matches("[\\p{L}\\p{Nd}_]+") && name.length() <= LONGEST;
    String base = usable && !JavaNames.essence(name).isEmpty() ? name : snake(name, fallback);
    String handle = base;
    for (int n = 2; !take(handle); n++) {
      handle = base + "_" + n;
    }
    return handle;
  }

  /** Takes a name, and returns whether it was free. */
  boolean take(String name) {
    return taken.add(JavaNames.essence(name));
  }

  /** Lower-case words joined by underscores, short enough for PostgreSQL to keep as a label. */
  static String snake(String name, String fallback) {
    String words = JavaNames.constant(name).toLowerCase(Locale.ROOT).replaceFirst("^_", "");
    while (words.getBytes(StandardCharsets.UTF_8).length > LONGEST - 4) {
      words = words.substring(0, words.offsetByCodePoints(words.length(), -1));
    }
    return words.isEmpty() ? fallback : words;
  }
}

package dev.querybundle.internal.script;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Values for <code>${name}</code> in scripts. As in Flyway, the case of a name does not matter. */
public final class Placeholders {
  public static final Placeholders NONE = new Placeholders(Map.of());

  private static final Pattern USE = Pattern.compile("\\$\\{([\\p{L}_][\\p{L}\\p{N}_:.-]*)}");
  private static final Pattern INNERMOST_GROUP = Pattern.compile("\\(([^()]*)\\)");
  private static final Pattern COMPARISON = Pattern.compile("(.*?)(==|!=)(.*)");

  private final Map<String, String> values;

  private Placeholders(Map<String, String> values) {
    this.values = values;
  }

  /** These values, overridden by others. */
  public Placeholders with(Map<String, String> others) {
    Map<String, String> all = new HashMap<>(values);
    others.forEach((name, value) -> all.put(key(name), Objects.requireNonNull(value, name)));
    return new Placeholders(all);
  }

  public Placeholders with(Placeholders others) {
    return with(others.values);
  }

  /** Flyway's built-in placeholders for one script. */
  public static Placeholders builtIn(
      String script,
      String schema,
      String user,
      String database,
      LocalDateTime now,
      String folder) {
    return NONE.with(
        Map.of(
            "flyway:defaultSchema",
            schema,
            "flyway:user",
            user,
            "flyway:database",
            database,
            "flyway:timestamp",
            now.format(DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)),
            "flyway:filename",
            script.substring(script.lastIndexOf('/') + 1),
            "flyway:workingDirectory",
            folder,
            "flyway:table",
            "flyway_schema_history",
            "flyway:environment",
            "default"));
  }

  /** Whether a placeholder could have this name. */
  public static boolean isName(String name) {
    return USE.matcher("${" + name + "}").matches();
  }

  /** The names that a text uses, in order. */
  public static List<String> namesIn(String text) {
    return USE.matcher(text).results().map(use -> use.group(1)).distinct().toList();
  }

  /** The text with each placeholder that has a value replaced. Values are not searched for more. */
  public String fill(String text) {
    return USE.matcher(text)
        .replaceAll(
            use -> Matcher.quoteReplacement(values.getOrDefault(key(use.group(1)), use.group())));
  }

  /**
   * Evaluates Flyway's {@code shouldExecute}; an empty one is true.
   *
   * @throws IllegalArgumentException with the reason, if it is malformed or lacks a value
   */
  public boolean satisfy(String condition) {
    Matcher group = INNERMOST_GROUP.matcher(condition);
    if (group.find()) {
      return satisfy(
          condition.substring(0, group.start())
              + evaluate(group.group(1))
              + condition.substring(group.end()));
    }
    return condition.isEmpty() || evaluate(condition);
  }

  /** With no short cut, so that a mistake shows whatever the values are. */
  private boolean evaluate(String condition) {
    boolean any = false;
    for (String alternative : condition.split("\\|\\|", -1)) {
      boolean all = true;
      for (String term : alternative.split("&&", -1)) {
        all &= isTrue(term.strip());
      }
      any |= all;
    }
    return any;
  }

  private boolean isTrue(String term) {
    for (String name : namesIn(term)) {
      if (!values.containsKey(key(name))) {
        throw new IllegalArgumentException("the placeholder " + name + " has no value");
      }
    }
    Matcher sides = COMPARISON.matcher(term);
    if (sides.matches() && !term.contains("(") && !term.contains(")")) {
      return fill(sides.group(1).strip()).equals(fill(sides.group(3).strip()))
          == sides.group(2).equals("==");
    }
    if (!fill(term).matches("(?i)true|false")) {
      throw new IllegalArgumentException("\"" + term + "\" is not true, false, A==B or A!=B");
    }
    return Boolean.parseBoolean(fill(term));
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}

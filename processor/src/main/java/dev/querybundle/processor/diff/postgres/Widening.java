package dev.querybundle.processor.diff.postgres;

import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows the changes of type after which every value reads as it did. */
final class Widening {
  private static final Pattern SIZE = Pattern.compile("\\((\\d+)(?:,(-?\\d+))?\\)");
  private static final Map<String, Integer> DIGITS =
      Map.of("smallint", 5, "integer", 10, "bigint", 19);
  private static final Set<String> SIZED =
      Set.of(
          "character varying",
          "bit varying",
          "timestamp without time zone",
          "timestamp with time zone",
          "time without time zone",
          "time with time zone",
          "interval");

  /** A cast to text writes these as they read. It strips character(n), and adds a mask to inet. */
  private static final Set<String> SAME_AS_TEXT =
      Set.of(
          "smallint",
          "integer",
          "bigint",
          "numeric",
          "boolean",
          "date",
          "uuid",
          "json",
          "jsonb",
          "xml",
          "name",
          "citext");

  /** A type as format_type prints it; a size that is not given is the largest. */
  private record Sized(String name, int size, int scale) {
    static Sized of(String type) {
      Matcher size = SIZE.matcher(type);
      if (!size.find()) {
        return new Sized(type, Integer.MAX_VALUE, 0);
      }
      int first = Integer.parseInt(size.group(1));
      int scale = size.group(2) == null ? 0 : Integer.parseInt(size.group(2));
      return new Sized(size.replaceFirst(""), first, scale);
    }

    boolean isUnlimited() {
      return size == Integer.MAX_VALUE;
    }
  }

  private Widening() {}

  static boolean keepsValues(String from, boolean fromEnum, String to) {
    return (isUnlimitedText(to) && (fromEnum || SAME_AS_TEXT.contains(Sized.of(from).name())))
        || keepsMeaning(from, to)
        || (from.equals("date") && to.endsWith("without time zone") && to.startsWith("timestamp"));
  }

  /** Whether values also compare as they did, so that indexes and constraints may stay. */
  static boolean keepsMeaning(String from, String to) {
    if (from.equals(to)) {
      return true;
    }
    if (from.endsWith("[]") && to.endsWith("[]")) {
      return keepsMeaning(from.replace("[]", ""), to.replace("[]", ""));
    }
    Sized old = Sized.of(from);
    Sized type = Sized.of(to);
    Integer digits = DIGITS.get(from);
    if (digits != null) {
      return DIGITS.getOrDefault(to, 0) >= digits
          || (type.name().equals("numeric")
              && type.scale() >= 0
              && type.size() - type.scale() >= digits)
          || (to.equals("double precision") && digits <= 10);
    }
    if (old.name().equals("numeric") && type.name().equals("numeric")) {
      return type.isUnlimited()
          || (type.scale() >= old.scale()
              && type.size() - type.scale() >= old.size() - old.scale());
    }
    if (isUnlimitedText(to)) {
      return from.equals("text") || old.name().equals("character varying");
    }
    return SIZED.contains(old.name())
        && old.name().equals(type.name())
        && type.size() >= old.size();
  }

  private static boolean isUnlimitedText(String type) {
    return type.equals("text") || type.equals("character varying");
  }
}

package dev.querybundle.internal.postgres;

import dev.querybundle.Interval;
import dev.querybundle.internal.jdbc.InvalidValueException;
import java.time.DateTimeException;
import java.time.Duration;

/** Reads an interval's text in any IntervalStyle. */
public final class Intervals {
  private Intervals() {}

  public static Interval parse(String text) throws InvalidValueException {
    try {
      return text.startsWith("P") ? Interval.parse(text) : words(text.split(" ", -1));
    } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
      throw new InvalidValueException("a value that is not a finite interval");
    }
  }

  private static Interval words(String[] words) {
    // Not ints, since "ago" may follow the magnitude of the least one.
    long months = 0;
    long days = 0;
    Duration time = Duration.ZERO;
    int sign = 1;
    for (int i = words[0].equals("@") ? 1 : 0; i < words.length; i++) {
      String word = words[i];
      String unit = i + 1 < words.length ? words[i + 1] : "";
      if (word.equals("ago")) {
        sign = -1;
      } else if (word.contains(":")) {
        time = clock(word);
      } else if (word.indexOf('-', 1) > 0) {
        months = yearsAndMonths(word);
      } else if (unit.isEmpty() || !Character.isLetter(unit.charAt(0))) {
        // In the SQL standard's style, a lone leading sign covers the time as well.
        sign = i == 0 && word.startsWith("-") ? -1 : 1;
        days = sign * Long.parseLong(word);
      } else {
        switch (unit.replaceFirst("s$", "")) {
          case "year" -> months += 12 * Long.parseLong(word);
          case "mon" -> months += Long.parseLong(word);
          case "day" -> days = Long.parseLong(word);
          default -> time = time.plus(Duration.parse("PT" + word + unit.charAt(0)));
        }
        i++;
      }
    }
    return new Interval(
        Math.toIntExact(sign * months), Math.toIntExact(sign * days), time.multipliedBy(sign));
  }

  /** The sign of {@code -1-2} covers both numbers. */
  private static long yearsAndMonths(String word) {
    int dash = word.indexOf('-', 1);
    long months =
        12 * Math.abs(Long.parseLong(word.substring(0, dash)))
            + Long.parseLong(word.substring(dash + 1));
    return word.startsWith("-") ? -months : months;
  }

  private static Duration clock(String word) {
    boolean negative = word.startsWith("-");
    String parts = word.substring(negative ? 1 : 0).replaceFirst(":", "H").replace(':', 'M');
    return Duration.parse((negative ? "-PT" : "PT") + parts + "S");
  }
}

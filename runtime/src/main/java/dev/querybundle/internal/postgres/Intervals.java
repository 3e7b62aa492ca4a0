package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.InvalidValueException;
import java.time.DateTimeException;
import java.time.Duration;

/** Reads an interval's text in any IntervalStyle. A day is 24 hours; a month has no length. */
final class Intervals {
  private Intervals() {}

  static Duration parse(String text) throws InvalidValueException {
    try {
      return text.startsWith("P") ? iso(text) : words(text.split(" ", -1));
    } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
      throw new InvalidValueException("a value that is not a finite interval");
    }
  }

  private static Duration iso(String text) throws InvalidValueException {
    String date = text.split("T", -1)[0];
    if (date.contains("Y") || date.contains("M")) {
      throw months();
    }
    return Duration.parse(text);
  }

  private static Duration words(String[] words) throws InvalidValueException {
    Duration total = Duration.ZERO;
    boolean negate = false;
    for (int i = words[0].equals("@") ? 1 : 0; i < words.length; i++) {
      String word = words[i];
      String unit = i + 1 < words.length ? words[i + 1] : "";
      if (word.equals("ago")) {
        negate = true;
      } else if (word.contains(":")) {
        total = total.plus(clock(word));
      } else if (word.indexOf('-', 1) > 0) {
        if (!word.equals("+0-0")) {
          throw months();
        }
      } else if (!unit.isEmpty() && Character.isLetter(unit.charAt(0))) {
        total = total.plus(amount(word, unit));
        i++;
      } else {
        // In the SQL standard's style, a lone leading sign covers the time as well.
        negate = i == 0 && word.startsWith("-");
        total = total.plusDays(negate ? -Long.parseLong(word) : Long.parseLong(word));
      }
    }
    return negate ? total.negated() : total;
  }

  private static Duration amount(String number, String unit) throws InvalidValueException {
    if (unit.startsWith("year") || unit.startsWith("mon")) {
      throw months();
    }
    char letter = Character.toUpperCase(unit.charAt(0));
    return Duration.parse((letter == 'D' ? "P" : "PT") + number + letter);
  }

  private static Duration clock(String word) {
    boolean negative = word.startsWith("-");
    String parts = word.substring(negative ? 1 : 0).replaceFirst(":", "H").replace(':', 'M');
    return Duration.parse((negative ? "-PT" : "PT") + parts + "S");
  }

  private static InvalidValueException months() {
    return new InvalidValueException("an interval with months, which have no fixed length");
  }
}

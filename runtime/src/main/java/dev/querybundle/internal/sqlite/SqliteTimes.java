package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** Dates and times as the text that SQLite's own functions write, so that the two compare. */
public final class SqliteTimes {
  private static final int DATE_LENGTH = "2000-01-01".length();
  private static final long FIRST_SECOND = -62_167_219_200L;
  private static final long LAST_SECOND = 253_402_300_799L;

  private final String text;
  private int at;

  private SqliteTimes(String text) {
    this.text = text;
  }

  static String textOf(Object value) throws InvalidValueException {
    if (value instanceof LocalDate date) {
      if (date.getYear() < 0 || date.getYear() > 9999) {
        throw outOfRange();
      }
      return date.toString();
    }
    if (value instanceof LocalTime time) {
      return Scalars.textOf(time);
    }
    if (value instanceof LocalDateTime timestamp) {
      return textOf(timestamp.toLocalDate()) + ' ' + Scalars.textOf(timestamp.toLocalTime());
    }
    if (value instanceof Instant instant) {
      if (instant.getEpochSecond() < FIRST_SECOND || instant.getEpochSecond() > LAST_SECOND) {
        throw outOfRange();
      }
      return textOf(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    }
    throw new InvalidValueException("of a type that SQLite has");
  }

  private static InvalidValueException outOfRange() {
    return new InvalidValueException("within the years 0 to 9999, which SQLite can order");
  }

  /** Reads a date, perhaps with a time, perhaps with an offset, which moves it to UTC. */
  public static LocalDateTime timestampOf(String text) throws InvalidValueException {
    try {
      return new SqliteTimes(text).timestamp();
    } catch (DateTimeException e) {
      throw new InvalidValueException("text that is not a date and time");
    }
  }

  /** Reads a date, which some tools store with a time of midnight. */
  public static LocalDate dateOf(String text) throws InvalidValueException {
    LocalDateTime timestamp = timestampOf(text);
    if (!timestamp.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      throw new InvalidValueException("a date with a time of day");
    }
    return timestamp.toLocalDate();
  }

  public static LocalTime timeOf(String text) throws InvalidValueException {
    try {
      SqliteTimes reader = new SqliteTimes(text);
      return reader.time().minusSeconds(reader.offsetToEnd());
    } catch (DateTimeException e) {
      throw new InvalidValueException("text that is not a time");
    }
  }

  private LocalDateTime timestamp() {
    LocalDate date = LocalDate.of(digits(4), digitsAfter('-'), digitsAfter('-'));
    if (text.length() == DATE_LENGTH) {
      return date.atStartOfDay();
    }
    if (!skip(' ') && !skip('T')) {
      throw malformed();
    }
    return date.atTime(time()).minusSeconds(offsetToEnd());
  }

  private LocalTime time() {
    int hour = digits(2);
    int minute = digitsAfter(':');
    if (!skip(':')) {
      return LocalTime.of(hour, minute);
    }
    int second = digits(2);
    int nanos = 0;
    if (skip('.')) {
      int unit = 100_000_000;
      do {
        nanos += unit * digits(1);
        unit /= 10;
      } while (at < text.length() && isDigit(text.charAt(at)));
    }
    return LocalTime.of(hour, minute, second, nanos);
  }

  private int offsetToEnd() {
    skip(' ');
    int seconds = 0;
    int sign = skip('-') ? -1 : skip('+') ? 1 : 0;
    if (sign != 0) {
      int hours = digits(2);
      int minutes = skip(':') || (at < text.length() && isDigit(text.charAt(at))) ? digits(2) : 0;
      seconds = ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes).getTotalSeconds();
      skip(' ');
    } else if (!skip('Z')) {
      skip('z');
    }
    // Ruby and Go write the zone's name.
    if (at != text.length() && !(seconds == 0 && text.substring(at).equals("UTC"))) {
      throw malformed();
    }
    return seconds;
  }

  private int digitsAfter(char separator) {
    if (!skip(separator)) {
      throw malformed();
    }
    return digits(2);
  }

  private int digits(int count) {
    int number = 0;
    for (int end = at + count; at < end; at++) {
      if (at == text.length() || !isDigit(text.charAt(at))) {
        throw malformed();
      }
      number = number * 10 + text.charAt(at) - '0';
    }
    return number;
  }

  private boolean skip(char expected) {
    boolean found = at < text.length() && text.charAt(at) == expected;
    at += found ? 1 : 0;
    return found;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static DateTimeException malformed() {
    return new DateTimeException("malformed");
  }
}

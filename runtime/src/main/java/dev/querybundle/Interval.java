package dev.querybundle;

import java.time.Duration;
import java.time.Period;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalUnit;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A PostgreSQL {@code interval}. Its three parts stay apart, each with its own sign, since months
 * and days have no fixed length. So one day does not equal 24 hours here, though it does in SQL.
 */
public record Interval(int months, int days, Duration time) implements TemporalAmount {
  public static final Interval ZERO = new Interval(0, 0, Duration.ZERO);

  private static final Pattern ISO = Pattern.compile("(?i)([-+]?P)(?!$)([^T]*)(T.*)?");

  public Interval {
    Objects.requireNonNull(time, "time");
  }

  /** The period's months, twelve for each year, and its days. */
  @SuppressWarnings("JavaPeriodGetDays") // The other units are in the months.
  public static Interval of(Period period) {
    return new Interval(Math.toIntExact(period.toTotalMonths()), period.getDays(), Duration.ZERO);
  }

  /** Only time, however long it is. */
  public static Interval of(Duration time) {
    return new Interval(0, 0, time);
  }

  /**
   * Reads ISO 8601, such as {@code P1Y2M3DT4H5M6.5S}. The whole and each number may have a sign.
   *
   * @throws DateTimeParseException if the text is no interval, or a part is too large
   */
  public static Interval parse(CharSequence text) {
    Matcher parts = ISO.matcher(text);
    try {
      if (parts.matches()) {
        String start = parts.group(1);
        Interval date = parts.group(2).isEmpty() ? ZERO : of(Period.parse(start + parts.group(2)));
        String time = parts.group(3);
        return time == null
            ? date
            : new Interval(date.months, date.days, Duration.parse(start + time));
      }
    } catch (ArithmeticException e) {
      throw new DateTimeParseException("Text holds too many months for an Interval", text, 0, e);
    }
    throw new DateTimeParseException("Text cannot be parsed to an Interval", text, 0);
  }

  @Override
  public List<TemporalUnit> getUnits() {
    return List.of(ChronoUnit.MONTHS, ChronoUnit.DAYS, ChronoUnit.SECONDS, ChronoUnit.NANOS);
  }

  @Override
  public long get(TemporalUnit unit) {
    return unit.equals(ChronoUnit.MONTHS)
        ? months
        : unit.equals(ChronoUnit.DAYS) ? days : time.get(unit);
  }

  /** Adds the months, then the days, then the time, as PostgreSQL does. */
  @Override
  public Temporal addTo(Temporal start) {
    return start.plus(Period.of(0, months, days)).plus(time);
  }

  @Override
  public Temporal subtractFrom(Temporal end) {
    return end.minus(Period.of(0, months, days)).minus(time);
  }

  /** ISO 8601 as PostgreSQL writes it, with a sign on each negative number: {@code P-1M2DT3H}. */
  @Override
  public String toString() {
    Period date = Period.of(0, months, days).normalized();
    if (date.isZero()) {
      return time.toString();
    }
    return time.isZero() ? date.toString() : date + time.toString().substring(1);
  }
}

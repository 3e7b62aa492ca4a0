package dev.querybundle.internal.postgres;

import dev.querybundle.Interval;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Refuses what PostgreSQL cannot hold, and rounds the rest as it will be stored, so that every way
 * of sending a value gives the same one. The least and greatest dates stand for infinity, and the
 * greatest time for 24:00.
 */
final class PostgresLimits {
  private static final int FIRST_YEAR = -4712;
  private static final int LAST_DATE_YEAR = 5_874_897;
  private static final int LAST_TIMESTAMP_YEAR = 294_276;
  private static final long LONGEST_SECONDS = Long.MAX_VALUE / 1_000_000 - 1;
  private static final long HALF_MICRO = 500;
  private static final Duration LEAST_TIME = Duration.of(Long.MIN_VALUE, ChronoUnit.MICROS);
  private static final Duration MOST_TIME = Duration.of(Long.MAX_VALUE, ChronoUnit.MICROS);

  private PostgresLimits() {}

  static Object accept(Parameter parameter, Type type, Object value) throws InvalidValueException {
    if (value instanceof Long number) {
      int unused = Long.SIZE - parameter.storedBits();
      if (number << unused >> unused != number) {
        throw new InvalidValueException(
            "an integer of at most " + parameter.storedBits() + " bits, as its column");
      }
      return value;
    }
    if (value instanceof Integer number) {
      return accept(parameter, type, number.longValue());
    }
    if (value instanceof String text) {
      if (text.indexOf(0) >= 0) {
        throw new InvalidValueException(
            "text without a NUL character, which PostgreSQL cannot hold");
      }
      if (type.kind() == Kind.JSON && isOfType(parameter, "jsonb")) {
        checkJsonbEscapes(text);
      }
      return Scalars.wellFormed(text);
    }
    if (value instanceof Double number) {
      return isOfType(parameter, "float4") ? (Object) floatOf(number) : Scalars.finite(number);
    }
    if (value instanceof BigDecimal decimal) {
      return Scalars.atScale(decimal, type.scale());
    }
    if (value instanceof List<?> items) {
      Type itemType = type.item() == null ? Type.ANY : type.item();
      List<@Nullable Object> accepted = new ArrayList<>(items.size());
      for (Object item : items) {
        accepted.add(item == null ? null : accept(parameter, itemType, item));
      }
      return accepted;
    }
    return acceptTime(value);
  }

  private static boolean isOfType(Parameter parameter, String name) {
    String type = parameter.postgresType();
    return type != null && type.startsWith(name) && (type.equals(name) || type.endsWith("[]"));
  }

  private static float floatOf(Double number) throws InvalidValueException {
    float narrow = number.floatValue();
    if (!Float.isFinite(narrow) || (narrow == 0 && number != 0)) {
      throw new InvalidValueException("a finite number within the range of a real");
    }
    return narrow;
  }

  /** Unlike json, jsonb decodes its strings, and so holds only what text can. */
  private static void checkJsonbEscapes(String json) throws InvalidValueException {
    int lowHalfDueAt = -1;
    for (int at = json.indexOf('\\'); at >= 0; at = json.indexOf('\\', at + 2)) {
      if (json.startsWith("u", at + 1) && at + 6 <= json.length()) {
        char unit = (char) Integer.parseInt(json, at + 2, at + 6, 16);
        boolean unpaired =
            Character.isLowSurrogate(unit) != (at == lowHalfDueAt)
                || (Character.isHighSurrogate(unit) && !json.startsWith("\\u", at + 6));
        if (unit == 0 || unpaired) {
          throw new InvalidValueException(
              "JSON without a NUL or a lone surrogate, which jsonb cannot hold");
        }
        lowHalfDueAt = Character.isHighSurrogate(unit) ? at + 6 : -1;
      }
    }
  }

  private static Object acceptTime(Object value) throws InvalidValueException {
    if (PostgresText.infinityOf(value) != null || value.equals(LocalTime.MAX)) {
      return value;
    }
    if (value instanceof LocalDate date) {
      checkYear(date.getYear(), LAST_DATE_YEAR);
    } else if (value instanceof LocalDateTime timestamp) {
      checkYear(timestamp.getYear(), LAST_TIMESTAMP_YEAR);
      return timestamp.plusNanos(HALF_MICRO).truncatedTo(ChronoUnit.MICROS);
    } else if (value instanceof Instant instant) {
      // Clamped, since the far ends of Instant have no LocalDateTime.
      long seconds = Math.max(-1L << 50, Math.min(instant.getEpochSecond(), 1L << 50));
      checkYear(
          LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC).getYear(), LAST_TIMESTAMP_YEAR);
      return instant.plusNanos(HALF_MICRO).truncatedTo(ChronoUnit.MICROS);
    } else if (value instanceof LocalTime time) {
      LocalTime later = time.plusNanos(HALF_MICRO);
      return (later.isBefore(time) ? time : later).truncatedTo(ChronoUnit.MICROS);
    } else if (value instanceof Duration duration) {
      if (duration.toSeconds() > LONGEST_SECONDS || duration.toSeconds() < -LONGEST_SECONDS) {
        throw new InvalidValueException("an interval of at most 292,000 years");
      }
      return inMicros(duration);
    } else if (value instanceof Interval interval) {
      if (interval.time().compareTo(LEAST_TIME) < 0 || interval.time().compareTo(MOST_TIME) > 0) {
        throw new InvalidValueException("an interval whose time is at most 292,000 years");
      }
      return new Interval(interval.months(), interval.days(), inMicros(interval.time()));
    }
    return value;
  }

  private static Duration inMicros(Duration time) {
    return time.plusNanos(time.isNegative() ? -HALF_MICRO : HALF_MICRO)
        .truncatedTo(ChronoUnit.MICROS);
  }

  private static void checkYear(int year, int last) throws InvalidValueException {
    if (year < FIRST_YEAR || year > last) {
      throw new InvalidValueException("within the years 4713 BC to " + last);
    }
  }
}

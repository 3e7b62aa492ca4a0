package dev.querybundle.internal.jdbc;

import dev.querybundle.Interval;
import dev.querybundle.internal.jsontext.Utf8;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalTime;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The rules for single values that hold on both databases. */
public final class Scalars {
  /** PostgreSQL's limit, far above SQLite's. It also keeps rescaling from taking all memory. */
  private static final int MAX_WHOLE_DIGITS = 131_072;

  private Scalars() {}

  /** Drivers would send a question mark in place of half a surrogate pair. */
  public static String wellFormed(String text) throws InvalidValueException {
    if (!Utf8.canEncode(text)) {
      throw new InvalidValueException("text without a lone surrogate");
    }
    return text;
  }

  /** For a value that was read from a column which must not be null. */
  public static Object present(@Nullable Object value) throws InvalidValueException {
    if (value == null) {
      throw InvalidValueException.nullFound();
    }
    return value;
  }

  public static Double finite(Double number) throws InvalidValueException {
    if (!Double.isFinite(number)) {
      throw new InvalidValueException("a finite number");
    }
    return number;
  }

  /** Rounds half up to a scale, if there is one. */
  public static BigDecimal atScale(BigDecimal number, @Nullable Integer scale)
      throws InvalidValueException {
    long wholeDigits = (long) number.precision() - number.scale();
    if (number.signum() != 0 && wholeDigits > MAX_WHOLE_DIGITS) {
      throw new InvalidValueException("a decimal of at most " + MAX_WHOLE_DIGITS + " whole digits");
    }
    if (scale == null) {
      return number.signum() == 0 && number.scale() < 0 ? BigDecimal.ZERO : number;
    }
    return number.signum() == 0 || wholeDigits < -1L - scale
        ? BigDecimal.ZERO.setScale(scale, RoundingMode.HALF_UP)
        : number.setScale(scale, RoundingMode.HALF_UP);
  }

  /** Gives a number that was read its column's scale, if that drops no digit but zeros. */
  public static BigDecimal exactlyAtScale(BigDecimal number, @Nullable Integer scale)
      throws InvalidValueException {
    if (scale != null && scale == number.scale()) {
      return number;
    }
    BigDecimal scaled = atScale(number, scale);
    if (scaled.compareTo(number) != 0) {
      throw new InvalidValueException(
          "more than the " + scale + " digits after the point that the build knew of");
    }
    return scaled;
  }

  /** The decimal that a person would have written to get this double. */
  public static BigDecimal decimalOf(double number) throws InvalidValueException {
    if (!Double.isFinite(number)) {
      throw new InvalidValueException("a number that is not finite");
    }
    BigDecimal known = ShortDecimals.shortest(number);
    if (known != null) {
      return known;
    }
    BigDecimal decimal = BigDecimal.valueOf(number);
    if (decimal.precision() > ShortDecimals.MAX_DIGITS) {
      // Before Java 19, Double.toString may give more digits than are needed.
      BigDecimal shorter =
          decimal.round(new MathContext(ShortDecimals.MAX_DIGITS)).stripTrailingZeros();
      decimal = shorter.doubleValue() == number ? shorter : decimal;
    }
    return decimal.scale() < 0 ? decimal.setScale(0, RoundingMode.UNNECESSARY) : decimal;
  }

  public static long exactLong(double number) throws InvalidValueException {
    if (number != Math.rint(number) || number < -0x1p63 || number >= 0x1p63) {
      throw new InvalidValueException("a number that is not a 64-bit integer");
    }
    return (long) number;
  }

  public static int exactInt(long number) throws InvalidValueException {
    if (number != (int) number) {
      throw new InvalidValueException("an integer of more than the 32 bits that the build knew of");
    }
    return (int) number;
  }

  /** A day is 24 hours. */
  public static Duration durationOf(Interval interval) throws InvalidValueException {
    if (interval.months() != 0) {
      throw new InvalidValueException("an interval with months, which have no fixed length");
    }
    return interval.time().plusDays(interval.days());
  }

  public static double exactDouble(long number) throws InvalidValueException {
    double converted = (double) number;
    if (converted == 0x1p63 || (long) converted != number) {
      throw new InvalidValueException("an integer that a float cannot hold exactly");
    }
    return converted;
  }

  public static UUID uuidOf(String text) throws InvalidValueException {
    // UUID.fromString alone takes short groups and signs.
    boolean canonical = text.length() == 36;
    for (int at = 0; canonical && at < text.length(); at++) {
      char c = text.charAt(at);
      boolean dash = at == 8 || at == 13 || at == 18 || at == 23;
      canonical = dash ? c == '-' : c < 128 && Character.digit(c, 16) >= 0;
    }
    if (!canonical) {
      throw new InvalidValueException("text that is not a UUID");
    }
    return UUID.fromString(text);
  }

  /** Writes the time with seconds, and a fraction of 3, 6 or 9 digits unless it is zero. */
  public static String textOf(LocalTime time) {
    String text = time.toString();
    return text.length() == "00:00".length() ? text + ":00" : text;
  }
}

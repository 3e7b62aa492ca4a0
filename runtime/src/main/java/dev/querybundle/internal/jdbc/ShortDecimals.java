package dev.querybundle.internal.jdbc;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Turns doubles into decimals without going by way of text. No two decimals of at most 15 digits
 * have the same nearest double, so one that divides back to the double is the one that was stored.
 */
public final class ShortDecimals {
  public static final int MAX_DIGITS = 15;

  private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};

  private ShortDecimals() {}

  /** The short decimal of this scale that the double stands for; null if there is none. */
  public static @Nullable BigDecimal atScale(double number, int scale) {
    if (scale < 0 || scale >= TENS.length) {
      return null;
    }
    double unscaled = Math.rint(number * TENS[scale]);
    return Math.abs(unscaled) < 1e15 && unscaled / TENS[scale] == number
        ? BigDecimal.valueOf((long) unscaled, scale)
        : null;
  }

  /** What {@link BigDecimal#valueOf(double)} gives, if that is short and has no exponent. */
  static @Nullable BigDecimal shortest(double number) {
    double magnitude = Math.abs(number);
    BigDecimal found = null;
    if (magnitude >= 1e-3 && magnitude < 1e7) {
      for (int scale = 1; found == null && scale < TENS.length; scale++) {
        found = atScale(number, scale);
      }
    }
    return found;
  }

  /** Whether the decimal is sure to come back from its nearest double. */
  public static boolean isShort(BigDecimal decimal) {
    return decimal.scale() >= 0
        && decimal.scale() <= MAX_DIGITS
        && decimal.precision() <= MAX_DIGITS;
  }
}

package dev.querybundle.internal.check;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Converts the JDK's number types to one that can be compared. */
public final class Numbers {
  /** PostgreSQL's bounds. Rounding 1e999999999 to a column's scale would exhaust the heap. */
  static final int MOST_WHOLE_DIGITS = 131_072;

  static final int MOST_FRACTION_DIGITS = 16_383;

  private Numbers() {}

  /** The number as it is written; null if it is not finite, or of a class that is not the JDK's. */
  public static @Nullable BigDecimal exact(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal;
    }
    if (number instanceof Long
        || number instanceof Integer
        || number instanceof Short
        || number instanceof Byte) {
      return BigDecimal.valueOf(number.longValue());
    }
    if (number instanceof Double || number instanceof Float) {
      return Double.isFinite(number.doubleValue()) ? new BigDecimal(number.toString()) : null;
    }
    return number instanceof BigInteger whole ? new BigDecimal(whole) : null;
  }

  static boolean isStorable(BigDecimal decimal) {
    return decimal.scale() <= MOST_FRACTION_DIGITS
        && (long) decimal.precision() - decimal.scale() <= MOST_WHOLE_DIGITS;
  }
}

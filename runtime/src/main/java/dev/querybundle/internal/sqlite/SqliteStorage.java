package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.jdbc.ShortDecimals;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How each value is stored: as a {@code Long}, {@code Double}, {@code String} or blob. */
final class SqliteStorage {
  private static final long EXACT_IN_DOUBLE = 1L << 53;
  private static final int LONG_DIGITS = 19;

  private SqliteStorage() {}

  static Object storedForm(Type type, Object value) throws InvalidValueException {
    if (value instanceof Long || value instanceof byte[]) {
      return value;
    }
    if (value instanceof String text) {
      if (type.kind() == Kind.JSON) {
        checkJsonNumber(text.strip());
      }
      return Scalars.wellFormed(text);
    }
    if (value instanceof Boolean truth) {
      return truth ? 1L : 0L;
    }
    if (value instanceof BigDecimal decimal && type.kind() == Kind.DECIMAL) {
      Object number = numberOf(Scalars.atScale(decimal, type.scale()));
      if (number == null) {
        throw new InvalidValueException(
            "a decimal that SQLite can hold exactly: 15 digits, or a 64-bit integer");
      }
      return number;
    }
    if (value instanceof Number number) {
      boolean whole =
          value instanceof Integer
              || value instanceof Short
              || value instanceof Byte
              || (value instanceof BigInteger big && big.bitLength() < Long.SIZE);
      return whole ? (Object) number.longValue() : Scalars.finite(number.doubleValue());
    }
    if (value instanceof UUID || value instanceof Duration) {
      return value.toString();
    }
    return SqliteTimes.textOf(value);
  }

  /** A column declared JSON has numeric affinity, which turns a bare number into a real one. */
  private static void checkJsonNumber(String json) throws InvalidValueException {
    if (json.isEmpty() || (json.charAt(0) != '-' && !Character.isDigit(json.charAt(0)))) {
      return;
    }
    InvalidValueException changed =
        new InvalidValueException("JSON whose number SQLite can hold exactly");
    try {
      BigDecimal number = new BigDecimal(json);
      Object stored = numberOf(number);
      // Only digits alone are read as an integer; anything else goes by way of a double.
      boolean digitsAlone = json.chars().allMatch(c -> c == '-' || Character.isDigit(c));
      if (stored == null
          || (stored instanceof Long
              && !digitsAlone
              && new BigDecimal(number.doubleValue()).compareTo(number) != 0)) {
        throw changed;
      }
    } catch (NumberFormatException e) {
      throw changed;
    }
  }

  /**
   * A double where one will do, so that dividing by it is no integer division; null if nothing
   * holds the number. Bound as text, it would compare wrongly with any expression.
   */
  private static @Nullable Object numberOf(BigDecimal decimal) throws InvalidValueException {
    double number = decimal.doubleValue();
    if (ShortDecimals.isShort(decimal)) {
      return number;
    }
    if (Math.abs(number) >= (double) EXACT_IN_DOUBLE
        && (long) decimal.precision() - decimal.scale() <= LONG_DIGITS) {
      BigInteger whole = decimal.toBigInteger();
      if (whole.bitLength() < Long.SIZE) {
        return new BigDecimal(whole).compareTo(decimal) == 0 ? whole.longValue() : null;
      }
    }
    return Double.isFinite(number) && Scalars.decimalOf(number).compareTo(decimal) == 0
        ? number
        : null;
  }
}

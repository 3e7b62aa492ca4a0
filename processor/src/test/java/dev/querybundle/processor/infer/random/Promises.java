package dev.querybundle.processor.infer.random;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds a real value against what was inferred of its column. */
final class Promises {
  private Promises() {}

  /**
   * Whether the value is what its column promised.
   *
   * @param unrounded whether SQLite has stored or cast a decimal without rounding it to the
   *     declared scale, as PostgreSQL would have; reading it does that
   */
  static boolean keeps(
      Analysis.Output column, @Nullable Object value, boolean postgres, boolean unrounded) {
    if (value == null) {
      return column.nullable();
    }
    if (column.type() == null) {
      return true;
    }
    Type type = column.type().type();
    if (value instanceof List<?> items) {
      return type.itemsNullable() || !items.contains(null);
    }
    if (type.scale() != null) {
      return value instanceof Number number && (unrounded || hasScale(number, type.scale()));
    }
    // PostgreSQL's other types come from the server itself.
    return postgres || isSqlite(type, value);
  }

  static boolean keeps(Analysis.RowCount proven, long rows) {
    return switch (proven) {
      case ANY -> true;
      case AT_MOST_ONE -> rows <= 1;
      case ONE -> rows == 1;
    };
  }

  private static boolean isSqlite(Type type, Object value) {
    return switch (type.kind()) {
      case INTEGER -> value instanceof Integer || value instanceof Long || overflowed(value);
      case BOOLEAN -> value.equals(0) || value.equals(1);
      case FLOAT, DECIMAL -> value instanceof Number;
      // A column declared JSON has numeric affinity, so it stores the document 1 as a number.
      case JSON -> value instanceof String || value instanceof Number;
      case BLOB -> value instanceof ByteBuffer;
      case DATE -> value.toString().matches("-?\\d{4}-\\d\\d-\\d\\d");
      case TIMESTAMP -> value.toString().matches("-?\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d");
      default -> value instanceof String;
    };
  }

  /** SQLite makes a float of an integer that is too large, and reading that is an error. */
  private static boolean overflowed(Object value) {
    return value instanceof Double number && Math.abs(number) >= 0x1p63;
  }

  /** SQLite computes decimals as doubles, so their last bits are noise. */
  private static boolean hasScale(Number number, int scale) {
    if (number instanceof BigDecimal exact) {
      return exact.stripTrailingZeros().scale() <= scale;
    }
    double value = number.doubleValue();
    double unit = Math.pow(10, scale);
    return Math.abs(value - Math.rint(value * unit) / unit) < 1e-9 * Math.max(1, Math.abs(value));
  }
}

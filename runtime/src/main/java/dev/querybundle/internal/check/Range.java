package dev.querybundle.internal.check;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@code range}: inclusive bounds on a number's value, or on anything else's size. */
final class Range {
  private final @Nullable BigDecimal min;
  private final @Nullable BigDecimal max;
  private final double roundedMin;
  private final double roundedMax;

  Range(@Nullable BigDecimal min, @Nullable BigDecimal max) {
    this.min = min;
    this.max = max;
    this.roundedMin = min == null ? Double.NEGATIVE_INFINITY : min.doubleValue();
    this.roundedMax = max == null ? Double.POSITIVE_INFINITY : max.doubleValue();
  }

  boolean admits(Object value) {
    if (value instanceof Double number) {
      // The double nearest to 0.1 is above 0.1, and yet must pass as at most 0.1.
      return number >= roundedMin && number <= roundedMax;
    }
    BigDecimal measure = measure(value);
    return measure == null
        || ((min == null || measure.compareTo(min) >= 0)
            && (max == null || measure.compareTo(max) <= 0));
  }

  /** What a value like this one has to be. */
  String describe(Object value) {
    String bounds =
        min == null ? "at most " + max : max == null ? "at least " + min : min + " to " + max;
    if (value instanceof String) {
      return "a string of " + bounds + " characters";
    }
    if (value instanceof byte[]) {
      return "a blob of " + bounds + " bytes";
    }
    if (value instanceof List<?>) {
      return "a list of " + bounds + " items";
    }
    return min == null || max == null ? bounds : "between " + min + " and " + max;
  }

  private static @Nullable BigDecimal measure(Object value) {
    if (value instanceof Number number) {
      return Numbers.exact(number);
    }
    if (value instanceof String text) {
      return BigDecimal.valueOf(text.codePointCount(0, text.length()));
    }
    if (value instanceof byte[] bytes) {
      return BigDecimal.valueOf(bytes.length);
    }
    return value instanceof List<?> list ? BigDecimal.valueOf(list.size()) : null;
  }
}

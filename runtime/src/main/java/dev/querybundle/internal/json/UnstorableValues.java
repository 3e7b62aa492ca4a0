package dev.querybundle.internal.json;

import dev.querybundle.internal.check.Mismatch;
import dev.querybundle.internal.jsontext.JsonLimits;
import dev.querybundle.internal.jsontext.Utf8;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rejects values, at any depth of a parameter, that are valid JSON but that no database can store.
 */
final class UnstorableValues {
  /**
   * Drivers and PostgreSQL write an exact number out in full, so that the eight characters of
   * 1e131071 would cost seconds, and a short list of them the whole heap.
   */
  private static final int MAX_ZEROS = 1000;

  private final Parameter parameter;
  private final boolean exact;
  private final JsonLimits limits;

  /** Starts on a parameter whose value, or whose every item, is of this kind. */
  UnstorableValues(Parameter parameter, Kind kind) {
    this.parameter = parameter;
    this.exact = kind == Kind.DECIMAL || kind == Kind.JSON || kind == Kind.ANY;
    this.limits = new JsonLimits(parameter.query());
  }

  /**
   * Checks the whole value, or the item at an index.
   *
   * @throws dev.querybundle.QueryException 2020, or 2050 once the numbers together are too long
   */
  void check(@Nullable Object json, int index) {
    if (json instanceof String text && !Utf8.canEncode(text)) {
      throw Mismatch.of(parameter, index, "text without a lone surrogate", text);
    } else if (json instanceof Double notFinite) {
      throw Mismatch.of(parameter, index, "a finite number", notFinite);
    } else if (json instanceof BigDecimal number && exact) {
      checkExponent(number, index);
    } else if (json instanceof List<?> array) {
      array.forEach(item -> check(item, index));
    } else if (json instanceof Map<?, ?> object) {
      for (Map.Entry<?, ?> member : object.entrySet()) {
        check(member.getKey(), index);
        check(member.getValue(), index);
      }
    }
  }

  private void checkExponent(BigDecimal number, int index) {
    long scale = number.scale();
    long zeros = Math.max(0, Math.max(-scale, scale - number.precision()));
    if (zeros > MAX_ZEROS) {
      String expected = "a number whose exponent adds at most " + MAX_ZEROS + " zeros";
      throw Mismatch.of(parameter, index, expected, number);
    }
    limits.countCharacters(zeros + number.precision());
  }
}

package dev.querybundle.internal.check;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Allowed values. Numbers are equal by value, whatever their class or scale; blobs by content. */
final class ValueSet {
  private static final int MOST_SHOWN = 20;

  private final List<?> values;
  private final Set<Object> keys = new HashSet<>();

  ValueSet(List<?> values) {
    this.values = values;
    values.forEach(value -> keys.add(key(value)));
  }

  boolean contains(Object value) {
    return keys.contains(key(value));
  }

  String describe() {
    String rest =
        values.size() > MOST_SHOWN ? ", and " + (values.size() - MOST_SHOWN) + " more" : "";
    return values.stream()
        .limit(MOST_SHOWN)
        .map(value -> value instanceof String ? "\"" + value + "\"" : ValueText.of(value))
        .map(Mismatch::cutShort)
        .collect(Collectors.joining(", ", "one of [", rest + "]"));
  }

  private static Object key(Object value) {
    if (value instanceof Number number) {
      BigDecimal exact = Numbers.exact(number);
      return exact == null ? value : exact.stripTrailingZeros();
    }
    return value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value;
  }
}

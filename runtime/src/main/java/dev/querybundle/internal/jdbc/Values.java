package dev.querybundle.internal.jdbc;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What matters about a call's values once they wait to be sent with others. */
public final class Values {
  private static final int OVERHEAD = 48;

  private Values() {}

  /** Copies each blob, since its owner may refill it for the next call. */
  public static void copyBlobs(@Nullable Object[] values) {
    for (int i = 0; i < values.length; i++) {
      // A class is far quicker to test for than an interface, and a batch has many values.
      if (!(values[i] instanceof Number || values[i] instanceof String)) {
        values[i] = copy(values[i]);
      }
    }
  }

  private static @Nullable Object copy(@Nullable Object value) {
    if (value instanceof List<?> items) {
      List<@Nullable Object> copies = new ArrayList<>(items.size());
      for (Object item : items) {
        copies.add(copy(item));
      }
      return copies;
    }
    return value instanceof byte[] blob ? blob.clone() : value;
  }

  /** At least the bytes that a value takes on its way to a server, as text or in binary. */
  public static long weight(@Nullable Object value) {
    long bytes = OVERHEAD;
    if (value instanceof String text) {
      bytes += 3L * text.length();
    } else if (value instanceof byte[] blob) {
      bytes += 2L * blob.length;
    } else if (value instanceof BigDecimal decimal) {
      bytes += decimal.precision() + Math.abs((long) decimal.scale());
    } else if (!(value instanceof Number) && value instanceof List<?> items) {
      for (Object item : items) {
        bytes += weight(item);
      }
    }
    return bytes;
  }
}

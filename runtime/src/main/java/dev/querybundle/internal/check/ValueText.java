package dev.querybundle.internal.check;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;

/** A scalar's JSON text, without quotes. */
public final class ValueText {
  private ValueText() {}

  public static String of(Object value) {
    // Their toString leaves out seconds that are zero.
    if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    if (value instanceof LocalDateTime timestamp) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(timestamp);
    }
    return value instanceof byte[] bytes ? Arrays.toString(bytes) : value.toString();
  }
}

package dev.querybundle.internal.sqlite;

import java.util.HexFormat;
import java.util.List;

/** Carries a list that is too long to bind item by item as one JSON text. */
final class JsonList {
  /**
   * Gives back the items exactly. Unlike the bare {@code value} column, a CASE has no affinity, so
   * the tested column's affinity applies to the items, just as it does in a written-out list.
   */
  static final String SELECT_FROM =
      "SELECT CASE type WHEN 'array' THEN (value ->> 0) * pow(2.0, value ->> 1)"
          + " WHEN 'object' THEN unhex(value ->> 'x') ELSE value END FROM json_each";

  private static final int MANTISSA_BITS = 52;

  private JsonList() {}

  static String of(List<?> items) {
    StringBuilder json = new StringBuilder("[");
    for (Object item : items) {
      json.append(json.length() == 1 ? "" : ",");
      if (item instanceof String text) {
        appendString(json, text);
      } else if (item instanceof byte[] blob) {
        json.append("{\"x\":\"").append(HexFormat.of().formatHex(blob)).append("\"}");
      } else if (item instanceof Double number) {
        // SQLite does not always read a decimal as the nearest double, so it gets the bits.
        int exponent = Math.max(Math.getExponent(number), Double.MIN_EXPONENT) - MANTISSA_BITS;
        long mantissa = (long) Math.scalb(number, -exponent);
        json.append('[').append(mantissa).append(',').append(exponent).append(']');
      } else {
        json.append(item);
      }
    }
    return json.append(']').toString();
  }

  private static void appendString(StringBuilder json, String text) {
    json.append('"');
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c < ' ' || c == '"' || c == '\\') {
        json.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c);
      }
    }
    json.append('"');
  }
}

package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jsontext.JsonOutput;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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

  /** As {@link #SELECT_FROM}, for a list of lists that is called {@code item}. */
  static String selectRowsFrom(int width) {
    return IntStream.range(0, width)
        .mapToObj(field -> "(" + SELECT_FROM + "(item.value) WHERE key = " + field + ")")
        .collect(Collectors.joining(", ", "SELECT ", " FROM json_each"));
  }

  static String of(List<?> items) {
    JsonOutput json = new JsonOutput();
    json.startArray();
    for (Object item : items) {
      if (item instanceof String text) {
        json.string(text);
      } else if (item instanceof byte[] blob) {
        json.json("{\"x\":\"" + HexFormat.of().formatHex(blob) + "\"}");
      } else if (item instanceof List<?> row) {
        json.json(of(row));
      } else if (item instanceof Double number) {
        // SQLite does not always read a decimal as the nearest double, so it gets the bits.
        int exponent = Math.max(Math.getExponent(number), Double.MIN_EXPONENT) - MANTISSA_BITS;
        long mantissa = (long) Math.scalb(number, -exponent);
        json.json("[" + mantissa + "," + exponent + "]");
      } else {
        json.json(String.valueOf(item));
      }
    }
    json.endArray();
    return json.text();
  }
}

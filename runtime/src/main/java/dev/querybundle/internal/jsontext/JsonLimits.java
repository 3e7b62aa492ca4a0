package dev.querybundle.internal.jsontext;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.util.Map;

/** The bounds on one call's JSON parameters. An instance counts that call's values. */
public final class JsonLimits {
  /** Bytes of a stream, or characters of a string. */
  static final int MAX_LENGTH = 16 * 1024 * 1024;

  /** Reading a number takes time that grows with the square of its length. */
  static final int MAX_NUMBER_LENGTH = 1000;

  static final int MAX_VALUES = 2_000_000;

  private static final int MAX_DEPTH = 200;

  private int values;

  /**
   * Counts one value that lies inside this many arrays and objects.
   *
   * @throws QueryException 2050
   */
  public void count(int depth) {
    if (depth > MAX_DEPTH) {
      throw exceeded("levels of nesting", MAX_DEPTH);
    }
    if (++values > MAX_VALUES) {
      throw exceeded("values", MAX_VALUES);
    }
  }

  static QueryException exceeded(String what, int limit) {
    return new QueryException(
        ErrorCode.LIMIT_EXCEEDED,
        "the JSON parameters have more than " + limit + " " + what,
        Map.of("limit", limit + " " + what),
        null);
  }
}

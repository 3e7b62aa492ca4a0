package dev.querybundle.internal.jsontext;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.util.Map;

/**
 * Enforces the limits on the size of one call's JSON parameters. Each check may throw error 2050.
 */
public final class JsonLimits {
  /** Bytes of a stream, or characters of a string. */
  static final int MAX_LENGTH = 16 * 1024 * 1024;

  static final int MAX_VALUES = 2_000_000;

  /** Reading a number takes time that grows with the square of its length. */
  private static final int MAX_NUMBER_LENGTH = 1000;

  private static final int MAX_DEPTH = 200;

  private final String query;
  private int values;
  private long characters;

  public JsonLimits(String query) {
    this.query = query;
  }

  public void countValue() {
    if (++values > MAX_VALUES) {
      throw exceeded("values", MAX_VALUES);
    }
  }

  public void countCharacters(long more) {
    characters += more;
    if (characters > MAX_LENGTH) {
      throw exceeded("characters", MAX_LENGTH);
    }
  }

  /** Checks an array or object; the outermost is at level 1. */
  public void checkLevel(int level) {
    if (level > MAX_DEPTH) {
      throw exceeded("levels of nesting", MAX_DEPTH);
    }
  }

  public void checkNumberLength(int length) {
    if (length > MAX_NUMBER_LENGTH) {
      throw exceeded("characters in a number", MAX_NUMBER_LENGTH);
    }
  }

  QueryException exceeded(String what, int limit) {
    return new QueryException(
        ErrorCode.LIMIT_EXCEEDED,
        query + ": the JSON parameters have more than " + limit + " " + what,
        Map.of("limit", limit + " " + what),
        null);
  }
}

package dev.querybundle.internal.check;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds the message of error 2020, for a value that breaks a constraint. The value goes into the
 * metadata alone, never into the message.
 */
public final class Mismatch {
  /** The index of a value that is no item of a list. */
  public static final int WHOLE = -1;

  private static final int LONGEST_SHOWN = 100;

  private Mismatch() {}

  /** The error for a value that is not what {@code expected} describes. */
  public static QueryException of(Parameter parameter, String expected, @Nullable Object got) {
    return of(parameter, WHOLE, expected, got);
  }

  /** The error for the item at an index, or for the {@link #WHOLE} value. */
  public static QueryException of(
      Parameter parameter, int index, String expected, @Nullable Object got) {
    String placed = index == WHOLE ? expected : expected + " at index " + index;
    String verb = index == WHOLE ? " must be " : " must have ";
    return new QueryException(
        ErrorCode.PARAMETER_TYPE_MISMATCH,
        parameter.query() + ": parameter " + parameter.name() + verb + placed,
        Map.of(
            "parameter_name",
            parameter.name(),
            "expected",
            placed,
            "got",
            parameter.isSecret() ? "<secret>" : shown(got)),
        null);
  }

  /** The error for null where the parameter is not nullable. */
  public static QueryException nullRefused(Parameter parameter) {
    String expected = parameter.form().isList() ? "a list" : describe(parameter.type());
    return of(parameter, expected + ", not null", null);
  }

  /** The error for JSON parameters that are no object. JankenSQLHub gives it this code too. */
  public static QueryException notAnObject(String query, @Nullable Object got) {
    return new QueryException(
        ErrorCode.PARAMETER_TYPE_MISMATCH,
        query + ": the parameters must be a JSON object",
        Map.of("expected", "an object", "got", shown(got)),
        null);
  }

  /** What a value of this type is called in a message. */
  public static String describe(Type type) {
    Kind kind = type.kind();
    return switch (kind) {
      case INTEGER ->
          "an integer of at most " + (type.javaClass() == Integer.class ? 32 : 64) + " bits";
      case FLOAT -> "a finite float";
      case INSTANT, INTERVAL, ARRAY -> "an " + kind.key();
      case JSON -> "well-formed JSON";
      case ANY -> "a string, a finite number or a boolean";
      default -> "a " + kind.key();
    };
  }

  /** The start of a text that may be of any length. */
  public static String cutShort(String text) {
    if (text.length() <= LONGEST_SHOWN) {
      return text;
    }
    int end = LONGEST_SHOWN - 3;
    return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "...";
  }

  private static String shown(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return "a list of " + list.size();
    }
    if (value instanceof Map<?, ?>) {
      return "an object";
    }
    if (value instanceof byte[] bytes) {
      return bytes.length + " bytes";
    }
    return value == null ? "null" : cutShort(ValueText.of(value));
  }
}

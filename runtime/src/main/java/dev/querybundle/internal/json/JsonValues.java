package dev.querybundle.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.querybundle.spi.Parameter;

/** Reads the values in a bundle by the same rules as those of a call. */
public final class JsonValues {
  private JsonValues() {}

  /**
   * Turns a value that is not null into the parameter's Java value, a {@code List} for a list, and
   * checks it against every constraint but {@code enumif}.
   *
   * @throws dev.querybundle.QueryException 2020, or 2050 for a value past the adapter's limits
   */
  public static Object parse(Parameter parameter, JsonNode value) {
    return ParameterValues.parse(parameter, JacksonInput.read(parameter.query(), value));
  }
}

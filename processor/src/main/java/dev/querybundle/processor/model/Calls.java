package dev.querybundle.processor.model;

import java.util.List;

/**
 * How Java code calls a query.
 *
 * @param methods those of its class
 * @param usual the one behind its method of the interface
 * @param takesValues whether values may be passed one by one
 */
public record Calls(List<Method> methods, Method usual, boolean takesValues, boolean hasBuilder) {
  /** A way to run a query once. */
  public enum Method {
    LIST,
    ONE,
    OPTIONAL,
    STREAM,
    PAGE,
    EXECUTE,
    EXECUTE_ONE
  }
}

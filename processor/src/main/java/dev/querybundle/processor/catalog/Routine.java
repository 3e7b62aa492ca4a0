package dev.querybundle.processor.catalog;

/**
 * One overload of a function or operator.
 *
 * @param builtIn whether it is the engine's own, so that what is known of its name holds
 * @param mayWrite whether it is volatile, so that it may write or lock
 * @param extension the PostgreSQL extension that it belongs to; else empty
 */
public record Routine(Sort sort, boolean builtIn, boolean mayWrite, String extension) {
  /** How it is called. */
  public enum Sort {
    SCALAR,
    AGGREGATE,
    WINDOW,
    RETURNS_SET
  }
}

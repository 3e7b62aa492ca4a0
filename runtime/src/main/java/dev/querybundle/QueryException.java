package dev.querybundle;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Any failure of a call. Its message names the query and the parameter, never a value. */
public class QueryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The kind of failure. */
  private final ErrorCode errorCode;

  /** The details, by key. */
  private final TreeMap<String, String> metadata;

  /** Makes an exception with no metadata, as a test of an application's own code might. */
  public QueryException(ErrorCode errorCode, String message) {
    this(errorCode, message, Map.of(), null);
  }

  /** Makes an exception with metadata and perhaps a cause. */
  public QueryException(
      ErrorCode errorCode,
      String message,
      Map<String, String> metadata,
      @Nullable Throwable cause) {
    super("[" + errorCode.code() + " " + errorCode + "] " + message, cause);
    this.errorCode = errorCode;
    this.metadata = new TreeMap<>(metadata);
  }

  /** Returns the stable number of {@link #errorCode()}. */
  public final int code() {
    return errorCode.code();
  }

  /** Returns the kind of failure. */
  public final ErrorCode errorCode() {
    return errorCode;
  }

  /** Returns details such as {@code parameter_name}. Only {@code got} may hold a caller's value. */
  public final Map<String, String> metadata() {
    return Collections.unmodifiableMap(metadata);
  }
}

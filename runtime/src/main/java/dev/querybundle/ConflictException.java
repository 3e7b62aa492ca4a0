package dev.querybundle;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Concurrent work got in the way, and nothing of the call was kept: a code of the category {@link
 * ErrorCode.Category#CONFLICT}. Running the whole transaction again may succeed.
 */
public final class ConflictException extends QueryException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception, perhaps with a cause. */
  public ConflictException(ErrorCode errorCode, String message, @Nullable Throwable cause) {
    super(errorCode, message, Map.of(), cause);
  }
}

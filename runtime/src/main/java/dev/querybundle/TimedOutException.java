package dev.querybundle;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call ran past a time limit and was stopped: {@link ErrorCode#TIMEOUT}. */
public final class TimedOutException extends QueryException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception, perhaps with a cause. */
  public TimedOutException(String message, @Nullable Throwable cause) {
    super(ErrorCode.TIMEOUT, message, Map.of(), cause);
  }
}

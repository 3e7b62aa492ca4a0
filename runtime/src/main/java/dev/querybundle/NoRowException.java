package dev.querybundle;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row was demanded and there was none: {@link ErrorCode#NO_ROW}. */
public final class NoRowException extends QueryException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception, perhaps with a cause. */
  public NoRowException(String message, @Nullable Throwable cause) {
    super(ErrorCode.NO_ROW, message, Map.of(), cause);
  }
}

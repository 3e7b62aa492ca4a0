package dev.querybundle.internal.connect;

import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps passwords out of failures to connect, in which drivers and pools may quote the URL. */
final class Passwords {
  private static final int MAX_DEPTH = 8;

  /** To the line's end, since nothing says where a badly escaped password stops. */
  private static final Pattern SECRET =
      Pattern.compile("(?i)(?<=password=).+|(?<=://)[^\\s/:@]*:\\S*(?=@)");

  private Passwords() {}

  /** Returns the failure itself, or a stand-in with no cause if any part of it shows a password. */
  static Throwable hiddenIn(Exception failure) {
    if (!showsOne(failure, 0)) {
      return failure;
    }
    String message = SECRET.matcher(String.valueOf(failure.getMessage())).replaceAll("…");
    SQLException clean =
        failure instanceof SQLException driver
            ? new SQLException(message, driver.getSQLState(), driver.getErrorCode())
            : new SQLException(message);
    clean.setStackTrace(failure.getStackTrace());
    return clean;
  }

  private static boolean showsOne(@Nullable Throwable failure, int depth) {
    if (failure == null || depth > MAX_DEPTH) {
      return false;
    }
    boolean shown = SECRET.matcher(String.valueOf(failure.getMessage())).find();
    for (Throwable suppressed : failure.getSuppressed()) {
      shown |= showsOne(suppressed, depth + 1);
    }
    return shown
        || showsOne(failure.getCause(), depth + 1)
        || (failure instanceof SQLException driver
            && showsOne(driver.getNextException(), depth + 1));
  }
}

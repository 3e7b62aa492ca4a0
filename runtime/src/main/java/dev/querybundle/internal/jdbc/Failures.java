package dev.querybundle.internal.jdbc;

import dev.querybundle.ConflictException;
import dev.querybundle.ErrorCode;
import dev.querybundle.NoRowException;
import dev.querybundle.QueryException;
import dev.querybundle.TimedOutException;
import dev.querybundle.ViolationException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds the exceptions that are the same on both databases. The subject is a query's name, or what
 * was tried.
 */
public final class Failures {
  /** A step that follows a failure. */
  public interface CleanUp {
    void run() throws SQLException;
  }

  private Failures() {}

  /** Cleans up after a failure, which any further one is added to. */
  public static void cleanUpAfter(Throwable failure, CleanUp step) {
    try {
      step.run();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  public static QueryException of(ErrorCode code, String subject, @Nullable Throwable cause) {
    return of(code, subject, code.description(), cause);
  }

  public static QueryException of(
      ErrorCode code, String subject, String detail, @Nullable Throwable cause) {
    String message = subject + ": " + detail;
    if (code == ErrorCode.TIMEOUT) {
      return new TimedOutException(message, cause);
    }
    if (code == ErrorCode.NO_ROW) {
      return new NoRowException(message, cause);
    }
    return code.category() == ErrorCode.Category.CONFLICT
        ? new ConflictException(code, message, cause)
        : new QueryException(code, message, Map.of(), cause);
  }

  /** For a driver's message that may quote a value, and so stays in the cause. */
  public static QueryException unquoted(
      ErrorCode code, String subject, String driverCode, SQLException cause) {
    return of(code, subject, code.description() + " See the cause (" + driverCode + ").", cause);
  }

  public static ViolationException violation(
      ErrorCode code,
      String subject,
      @Nullable String constraint,
      @Nullable String table,
      List<String> columns,
      SQLException cause) {
    String message =
        subject
            + ": "
            + code.description()
            + (constraint == null ? "" : " Constraint: " + constraint + ".")
            + (table == null ? "" : " Table: " + table + ".")
            + (columns.isEmpty() ? "" : " Columns: " + String.join(", ", columns) + ".");
    return new ViolationException(code, message, constraint, table, columns, cause);
  }
}

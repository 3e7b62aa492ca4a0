package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Failures;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** When a transaction is worth running again, and how long to wait first. */
final class Retries {
  private static final int MAX_DOUBLINGS = 7;
  private static final int MAX_CAUSES = 16;
  private static final String SERIALIZATION_FAILURE = "40001";
  private static final String DEADLOCK = "40P01";
  private static final int SQLITE_BUSY = 5;

  private Retries() {}

  /**
   * Looks through the application's wrappers, and through an abort to what caused it.
   *
   * @param ofFramework whether a framework ran statements and the commit, whose failures are the
   *     driver's
   */
  static boolean isConflict(Throwable failure, boolean ofFramework) {
    Throwable link = failure;
    for (int depth = 0; link != null && depth < MAX_CAUSES; depth++) {
      if (link instanceof QueryException ours
          && ours.errorCode() != ErrorCode.TRANSACTION_ABORTED) {
        return ours.errorCode().category() == ErrorCode.Category.CONFLICT;
      }
      if (ofFramework && link instanceof SQLException driver) {
        String state = String.valueOf(driver.getSQLState());
        if (state.equals(SERIALIZATION_FAILURE)
            || state.equals(DEADLOCK)
            || driver.getErrorCode() == SQLITE_BUSY) {
          return true;
        }
      }
      link = link.getCause();
    }
    return false;
  }

  static void pause(
      Duration first, int retry, @Nullable Cancellation cancellation, Exception conflict) {
    double longest =
        Math.scalb((double) TimeUnit.NANOSECONDS.convert(first), Math.min(retry, MAX_DOUBLINGS));
    long nanos = (long) (longest * ThreadLocalRandom.current().nextDouble(0.5, 1));
    if (cancellation != null) {
      cancellation.beforeRetry();
    }
    try {
      Cancellation.await(new CountDownLatch(1), nanos, cancellation, Transaction.SUBJECT);
    } catch (QueryException e) {
      throw Failures.of(e.errorCode(), Transaction.SUBJECT, conflict);
    }
  }
}

package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Failures;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** When a transaction is worth running again, and how long to wait first. */
final class Retries {
  private static final int MAX_DOUBLINGS = 7;
  private static final int MAX_CAUSES = 16;

  private Retries() {}

  /** Looks through the application's wrappers, and through an abort to what caused it. */
  static boolean isConflict(Throwable failure) {
    Throwable link = failure;
    for (int depth = 0; link != null && depth < MAX_CAUSES; depth++) {
      if (link instanceof QueryException ours
          && ours.errorCode() != ErrorCode.TRANSACTION_ABORTED) {
        return ours.errorCode().category() == ErrorCode.Category.CONFLICT;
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

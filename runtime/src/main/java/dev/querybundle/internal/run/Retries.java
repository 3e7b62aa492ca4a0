package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Stopper;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** When a transaction is worth running again, and how long to wait first. */
final class Retries {
  private static final int MAX_DOUBLINGS = 7;
  private static final int MAX_CAUSES = 16;
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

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

  static void pause(Duration first, int retry, @Nullable Stopper stopper, Exception conflict) {
    double longest =
        Math.scalb((double) TimeUnit.NANOSECONDS.convert(first), Math.min(retry, MAX_DOUBLINGS));
    long left = (long) (longest * ThreadLocalRandom.current().nextDouble(0.5, 1));
    if (stopper != null) {
      stopper.resume();
    }
    try {
      for (; left > 0 && (stopper == null || stopper.reason() == null); left -= SLICE_NANOS) {
        TimeUnit.NANOSECONDS.sleep(Math.min(left, SLICE_NANOS));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failures.of(ErrorCode.CANCELLED, Transaction.SUBJECT, conflict);
    }
  }
}

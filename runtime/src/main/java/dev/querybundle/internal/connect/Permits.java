package dev.querybundle.internal.connect;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Stopper;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A fair queue for a limited number of connections. Thread-safe. */
final class Permits {
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final Semaphore free;
  private final long maxWaitNanos;

  Permits(int count, Duration maxWait) {
    this.free = new Semaphore(count, true);
    this.maxWaitNanos = TimeUnit.NANOSECONDS.convert(maxWait);
  }

  /** Returns false if none came free in time. */
  boolean take(@Nullable Stopper stopper) {
    if (!free.hasQueuedThreads() && free.tryAcquire()) {
      return true;
    }
    try {
      if (stopper == null) {
        return free.tryAcquire(maxWaitNanos, TimeUnit.NANOSECONDS);
      }
      for (long left = maxWaitNanos; left > 0; left -= SLICE_NANOS) {
        stopper.check(Sources.SUBJECT);
        if (free.tryAcquire(Math.min(left, SLICE_NANOS), TimeUnit.NANOSECONDS)) {
          return true;
        }
      }
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failures.of(ErrorCode.CANCELLED, Sources.SUBJECT, e);
    }
  }

  void give() {
    free.release();
  }
}

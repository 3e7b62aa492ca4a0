package dev.querybundle.internal.connect;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Failures;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A queue for a limited number of connections, served in order of arrival. Thread-safe. */
final class Permits {
  private final Set<CountDownLatch> waiters = new LinkedHashSet<>();
  private final long maxWaitNanos;
  private final ErrorCode exhausted;
  private final String why;
  private int free;
  private volatile boolean closed;

  /** The code and the reason are those of a wait that lasts too long. */
  Permits(int count, Duration maxWait, ErrorCode exhausted, String why) {
    this.free = count;
    this.maxWaitNanos = TimeUnit.NANOSECONDS.convert(maxWait);
    this.exhausted = exhausted;
    this.why = why;
  }

  void take(@Nullable Cancellation cancellation) {
    CountDownLatch ticket = enqueue();
    if (ticket == null) {
      return;
    }
    try {
      Cancellation.await(ticket, maxWaitNanos, cancellation, ConnectionSources.SUBJECT);
      checkOpen();
    } catch (RuntimeException e) {
      if (!leave(ticket)) {
        give();
      }
      throw e;
    }
    if (leave(ticket)) {
      throw Failures.of(exhausted, ConnectionSources.SUBJECT, why, null);
    }
  }

  /** Waits its turn however long that takes, even if the thread is interrupted. */
  void takeUninterruptibly() {
    CountDownLatch ticket = enqueue();
    boolean interrupted = false;
    while (ticket != null && ticket.getCount() > 0) {
      try {
        ticket.await();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Null if a permit was free, which none is while anyone waits. */
  private synchronized @Nullable CountDownLatch enqueue() {
    checkOpen();
    if (free > 0) {
      free--;
      return null;
    }
    CountDownLatch ticket = new CountDownLatch(1);
    waiters.add(ticket);
    return ticket;
  }

  /** False if the ticket has been given a permit. */
  private synchronized boolean leave(CountDownLatch ticket) {
    return waiters.remove(ticket);
  }

  synchronized void give() {
    if (waiters.isEmpty()) {
      free++;
    } else {
      CountDownLatch first = waiters.iterator().next();
      waiters.remove(first);
      first.countDown();
    }
  }

  synchronized boolean hasFree() {
    return free > 0;
  }

  void checkOpen() {
    if (closed) {
      throw new QueryException(ErrorCode.CLOSED, "this Db has been closed");
    }
  }

  boolean isClosed() {
    return closed;
  }

  /** Refuses those who wait, and all who come later. */
  synchronized void close() {
    closed = true;
    waiters.forEach(CountDownLatch::countDown);
  }
}

package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Says whether a call or a transaction must stop: on demand, or at its deadline. Thread-safe. */
public final class Cancellation implements AutoCloseable {
  private final List<Runnable> listeners = new ArrayList<>(2);
  private final long startNanos = System.nanoTime();
  private final long limitNanos;
  private volatile @Nullable ErrorCode reason;
  private volatile @Nullable Future<?> timer;
  private boolean committing;

  private Cancellation(long limitNanos) {
    this.limitNanos = limitNanos;
  }

  public static Cancellation onDemand() {
    return new Cancellation(Long.MAX_VALUE);
  }

  /** Starts the clock; {@link #close} stops it. */
  public static Cancellation after(Duration limit) {
    Cancellation cancellation = new Cancellation(TimeUnit.NANOSECONDS.convert(limit));
    cancellation.timer =
        Background.after(cancellation.limitNanos, () -> cancellation.fire(ErrorCode.TIMEOUT));
    return cancellation;
  }

  /** Waits for an event, but no longer than this, nor past the cancellation or an interrupt. */
  public static void await(
      CountDownLatch event, long nanos, @Nullable Cancellation cancellation, String subject) {
    Runnable wake = event::countDown;
    if (cancellation != null) {
      cancellation.addListener(wake);
    }
    try {
      boolean unused = event.await(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Failures.of(ErrorCode.CANCELLED, subject, e);
    } finally {
      if (cancellation != null) {
        cancellation.removeListener(wake);
      }
    }
    if (cancellation != null) {
      cancellation.check(subject);
    }
  }

  /** Null until it fires. */
  public @Nullable ErrorCode reason() {
    return reason;
  }

  public void check(String subject) {
    ErrorCode why = reason;
    if (why != null) {
      throw Failures.of(why, subject, null);
    }
  }

  public long nanosLeft() {
    return limitNanos - (System.nanoTime() - startNanos);
  }

  /** Returns false if it is too late, since the commit has begun. */
  public boolean cancel() {
    return fire(ErrorCode.CANCELLED);
  }

  private boolean fire(ErrorCode why) {
    List<Runnable> due;
    synchronized (this) {
      // A deadline does reach into a commit, since its caller waits to hear the outcome.
      if (committing && why == ErrorCode.CANCELLED) {
        return false;
      }
      if (reason == null) {
        reason = why;
      }
      due = List.copyOf(listeners);
      listeners.clear();
    }
    due.forEach(Runnable::run);
    return true;
  }

  /** The listener runs once, at once if this has fired. It must not block: timers run it. */
  public void addListener(Runnable listener) {
    synchronized (this) {
      if (reason == null) {
        listeners.add(listener);
        return;
      }
    }
    listener.run();
  }

  public synchronized void removeListener(Runnable listener) {
    listeners.remove(listener);
  }

  /** Refuses {@link #cancel} from now on; throws if the work was stopped first. */
  public synchronized void beforeCommit(String subject) {
    check(subject);
    committing = true;
  }

  public synchronized void beforeRetry() {
    committing = false;
  }

  public synchronized boolean isCommitting() {
    return committing;
  }

  @Override
  public void close() {
    Future<?> pending = timer;
    if (pending != null) {
      pending.cancel(false);
    }
  }
}

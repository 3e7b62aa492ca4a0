package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Stops a call or a transaction from another thread, on demand or at a deadline. Thread-safe. */
public final class Stopper implements AutoCloseable {
  private static final long REPEAT_MILLIS = 50;

  private volatile @Nullable ErrorCode reason;
  private volatile @Nullable Stopper outer;
  private volatile @Nullable Future<?> deadline;
  private @Nullable Session session;
  private boolean committing;
  private boolean cancelling;

  /** Starts the clock; {@link #close} stops it. */
  public void stopAfter(Duration limit) {
    deadline = Background.after(TimeUnit.NANOSECONDS.convert(limit), () -> stop(ErrorCode.TIMEOUT));
  }

  /** Why this, or the stopper of a transaction around it, has fired; null if neither has. */
  public @Nullable ErrorCode reason() {
    Stopper around = outer;
    return reason != null || around == null ? reason : around.reason();
  }

  /** Returns false if it is too late, since the commit has begun. */
  public synchronized boolean stop(ErrorCode why) {
    if (committing) {
      return false;
    }
    if (reason == null) {
      reason = why;
    }
    if (session != null && !cancelling) {
      cancelling = true;
      Background.workers().execute(this::cancelUntilDetached);
    }
    return true;
  }

  /** A cancel that arrives just before its statement is lost, so it is repeated. */
  private synchronized void cancelUntilDetached() {
    try {
      while (session != null) {
        try {
          session.cancel();
        } catch (SQLException e) {
          if (!session.isClosed()) {
            Background.log("A statement could not be cancelled", e);
          }
          return;
        }
        wait(REPEAT_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      cancelling = false;
    }
  }

  /** Aims at a session. The caller then checks that it was not stopped already. */
  public synchronized void attach(Session target) {
    session = target;
    committing = false;
    outer = target.swapStopper(this);
  }

  /** Waits for a cancel that is under way, so that none can hit a later statement. */
  public synchronized void detach() {
    if (session != null) {
      session.swapStopper(outer);
      session = null;
      outer = null;
      notifyAll();
    }
  }

  /** Detaches before a commit, which cannot be stopped; throws if the work was stopped first. */
  public synchronized void beforeCommit(String subject) {
    check(subject);
    committing = true;
    detach();
  }

  /** Can be stopped again, after a commit that failed. */
  public synchronized void resume() {
    committing = false;
  }

  public void check(String subject) {
    ErrorCode why = reason();
    if (why != null) {
      throw Failures.of(why, subject, null);
    }
  }

  @Override
  public void close() {
    Future<?> pending = deadline;
    if (pending != null) {
      pending.cancel(false);
    }
  }
}

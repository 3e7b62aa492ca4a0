package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Enforces cancellations on one session: it cancels the running statement, and drops the connection
 * if the server does not answer. The calls that are nested in one another share it. Thread-safe.
 */
public final class Watchdog {
  /** What the session is doing, which decides how it may be stopped. */
  public enum Activity {
    /** Nothing runs, so nothing is sent. */
    IDLE,
    STATEMENT,
    /** The application has the connection, and may be running a statement or be busy in Java. */
    PLAIN_JDBC,
    /** A rollback or the like, which a cancel must not hit but which must not wait for ever. */
    CLEAN_UP
  }

  /** A call that is under way. */
  public interface User {
    /** Closes its rows while it is paused, and makes it fail when it goes on. */
    void stop(ErrorCode reason);
  }

  /** How long a server has to answer once the time is up. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long FIRST_REPEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final Session session;
  private final List<Cancellation> enforced = new CopyOnWriteArrayList<>();
  private final Runnable listener = this::react;
  private final Lock sessionLock = new ReentrantLock();
  private final Lock stateLock = new ReentrantLock();
  private final Condition changed = stateLock.newCondition();
  private volatile @Nullable ErrorCode revoked;

  // Guarded by sessionLock.
  private @Nullable Runnable unwatchLockWaits;
  private final Set<User> users = new LinkedHashSet<>();

  // Guarded by stateLock, which is never held across a call of the driver.
  private Activity activity = Activity.IDLE;
  private long phase;
  private @Nullable Future<?> abortTimer;
  private boolean cancelling;
  private boolean cancelled;
  private boolean cancelInFlight;
  private boolean abortInFlight;
  private boolean aborted;

  private Watchdog(Session session) {
    this.session = session;
  }

  /** Starts to watch a session, until each {@link #join} has had its {@link #leave}. */
  public static Watchdog start(Session session) throws SQLException {
    Watchdog watchdog = new Watchdog(session);
    watchdog.unwatchLockWaits = session.watchLockWaits(watchdog);
    session.setWatchdog(watchdog);
    return watchdog;
  }

  /** Keeps a call and the thread that ends a stopped transaction from using the session at once. */
  public Lock sessionLock() {
    return sessionLock;
  }

  public void join(User user) {
    users.add(user);
  }

  public boolean hasOneUser() {
    return users.size() == 1;
  }

  /** Stops this call, and those that began inside it. */
  public void stopUsersFrom(User first, ErrorCode reason) {
    users.stream().dropWhile(user -> !user.equals(first)).forEach(user -> user.stop(reason));
  }

  public void leave(User user) {
    users.remove(user);
    if (users.isEmpty() && revoked == null) {
      stopWatching();
    }
  }

  /** Refuses the calls that are still under way, since the session is about to be given back. */
  public void revoke(ErrorCode reason) {
    revoked = reason;
    switchTo(Activity.IDLE);
    stopWatching();
  }

  public boolean isRevoked() {
    return revoked != null;
  }

  private void stopWatching() {
    session.setWatchdog(null);
    if (unwatchLockWaits != null) {
      unwatchLockWaits.run();
    }
  }

  public void enforce(Cancellation cancellation) {
    enforced.add(cancellation);
    cancellation.addListener(listener);
  }

  public void stopEnforcing(Cancellation cancellation) {
    cancellation.removeListener(listener);
    enforced.remove(cancellation);
  }

  /** Why the work must stop; null if it may go on. */
  public @Nullable ErrorCode reason() {
    for (Cancellation cancellation : enforced) {
      if (cancellation.reason() != null) {
        return cancellation.reason();
      }
    }
    return revoked;
  }

  /**
   * Returns the activity until now. It waits for a cancel that is on its way, so that none can hit
   * a later statement.
   */
  public Activity switchTo(Activity next) {
    stateLock.lock();
    try {
      Activity previous = activity;
      activity = Activity.CLEAN_UP;
      changed.signalAll();
      while (abortInFlight || (cancelInFlight && !aborted)) {
        armAbort();
        changed.awaitUninterruptibly();
      }
      if (abortTimer != null) {
        abortTimer.cancel(false);
        abortTimer = null;
      }
      phase++;
      activity = next;
      cancelled = false;
      react();
      return previous;
    } finally {
      stateLock.unlock();
    }
  }

  /**
   * Once the work is stopped, cancels what the application itself may be running, and goes on doing
   * so until the next switch.
   */
  public void cancelPlainJdbc() {
    switchTo(Activity.STATEMENT);
    stateLock.lock();
    try {
      while (!cancelled && mustCancel()) {
        changed.awaitUninterruptibly();
      }
    } finally {
      stateLock.unlock();
    }
  }

  private void react() {
    stateLock.lock();
    try {
      if (activity == Activity.IDLE || revoked != null || reason() == null) {
        return;
      }
      // A body that is merely slow must not cost the application its own connection.
      if (activity != Activity.PLAIN_JDBC || !session.isShared()) {
        armAbort();
      }
      if (mustCancel() && !cancelling) {
        cancelling = true;
        Background.workers().execute(this::cancelRepeatedly);
      }
    } finally {
      stateLock.unlock();
    }
  }

  private boolean mustCancel() {
    return (activity == Activity.STATEMENT || activity == Activity.PLAIN_JDBC)
        && !aborted
        && revoked == null
        && reason() != null;
  }

  /** A cancel that arrives just before its statement is lost, so it is repeated. */
  private void cancelRepeatedly() {
    stateLock.lock();
    try {
      for (long pause = FIRST_REPEAT_NANOS;
          mustCancel();
          pause = Math.min(2 * pause, GRACE_NANOS)) {
        cancelInFlight = true;
        send(session::cancel);
        cancelInFlight = false;
        cancelled = true;
        changed.signalAll();
        long sentIn = phase;
        for (long left = pause; left > 0 && phase == sentIn && mustCancel(); ) {
          left = changed.awaitNanos(left);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      cancelling = false;
      stateLock.unlock();
    }
  }

  private void armAbort() {
    if (abortTimer == null && !aborted && session.isRemote()) {
      long armedIn = phase;
      abortTimer =
          Background.after(GRACE_NANOS, () -> Background.workers().execute(() -> abort(armedIn)));
    }
  }

  private void abort(long armedIn) {
    stateLock.lock();
    try {
      if (phase == armedIn) {
        aborted = true;
        abortInFlight = true;
        send(session::discard);
        abortInFlight = false;
        changed.signalAll();
      }
    } finally {
      stateLock.unlock();
    }
  }

  private void send(Runnable request) {
    stateLock.unlock();
    try {
      request.run();
    } catch (RuntimeException e) {
      Background.log("A statement could not be stopped", e);
    } finally {
      stateLock.lock();
    }
  }
}

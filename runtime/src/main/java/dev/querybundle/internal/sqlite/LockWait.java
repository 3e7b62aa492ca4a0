package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Watchdog;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import org.sqlite.BusyHandler;

/** Stands in for the busy timeout while a call can be stopped, as an interrupt does not end it. */
final class LockWait extends BusyHandler {
  private static final int LONGEST_PAUSE_MILLIS = 20;

  private final Watchdog watchdog;
  private final long limitNanos;
  private long since;

  private LockWait(Watchdog watchdog, int millis) {
    this.watchdog = watchdog;
    this.limitNanos = TimeUnit.MILLISECONDS.toNanos(millis);
  }

  /** Returns what puts the busy timeout back. */
  static Runnable install(SqliteSession session, Watchdog watchdog, int millis)
      throws SQLException {
    BusyHandler.setHandler(session.physical(), new LockWait(watchdog, millis));
    return () -> {
      try {
        BusyHandler.clearHandler(session.physical());
        session.run("PRAGMA busy_timeout = " + millis);
      } catch (SQLException e) {
        session.markBroken();
      }
    };
  }

  @Override
  protected int callback(int earlierCalls) {
    if (earlierCalls == 0) {
      since = System.nanoTime();
    }
    if (watchdog.reason() != null || System.nanoTime() - since > limitNanos) {
      return 0;
    }
    try {
      Thread.sleep(Math.min(earlierCalls + 1, LONGEST_PAUSE_MILLIS));
      return 1;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 0;
    }
  }
}

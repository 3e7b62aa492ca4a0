package dev.querybundle.internal.migration;

import dev.querybundle.ConflictException;
import dev.querybundle.ErrorCode;
import dev.querybundle.migration.Progress;
import java.sql.SQLException;
import java.time.Duration;

/**
 * The lock that lets one migrator work at a time. It polls, since a statement that blocked for the
 * lock would keep a snapshot, for which the holder's CREATE INDEX CONCURRENTLY would wait for ever.
 */
record MigrationLock(Backend backend, MigratorOptions options) {
  private static final long LONGEST_PAUSE_MILLIS = 250;

  /** Something to try until it gives true. */
  interface Attempt {
    boolean succeeds() throws SQLException;
  }

  /** Begins a transaction in which no other migrator is at work. */
  void begin() throws SQLException {
    await(backend::tryBegin);
  }

  void commit() throws SQLException {
    await(backend::tryCommit);
  }

  /** Inside a transaction, takes the lock that outlasts it. */
  void hold(String script) throws SQLException {
    requireHoldable(script);
    await(backend::tryHold);
  }

  void requireHoldable(String script) throws SQLException {
    if (!options.ownSession() && !backend.canHold()) {
      throw MigrationErrors.pooled(script);
    }
  }

  void await(Attempt attempt) throws SQLException {
    long start = System.nanoTime();
    for (long pause = 1; !succeeds(attempt); pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      if (Duration.ofNanos(System.nanoTime() - start).compareTo(options.lockTimeout()) >= 0) {
        throw new ConflictException(
            ErrorCode.BUSY,
            "another migrator or writer kept the database locked for "
                + options.lockTimeout()
                + "; try again, or raise Migrator.lockTimeout",
            null);
      }
      if (pause == 1) {
        options.listener().accept(new Reports.Step(Progress.Phase.WAITING, "", 0, 0));
      }
      try {
        Thread.sleep(pause);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw MigrationErrors.cancelled();
      }
    }
  }

  private boolean succeeds(Attempt attempt) throws SQLException {
    try {
      return attempt.succeeds();
    } catch (SQLException e) {
      if (backend.isBusy(e)) {
        return false;
      }
      throw e;
    }
  }
}

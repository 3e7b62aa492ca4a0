package dev.querybundle.internal.migration;

import dev.querybundle.ConflictException;
import dev.querybundle.ErrorCode;
import dev.querybundle.migration.Progress;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The lock that lets one migrator work at a time. It polls, since a statement that blocked for the
 * lock would keep a snapshot, for which the holder's CREATE INDEX CONCURRENTLY would wait for ever.
 *
 * @param retries how often a table's lock has not been had since the last commit
 */
record MigrationLock(Backend backend, MigratorOptions options, AtomicInteger retries) {
  private static final long LONGEST_PAUSE_MILLIS = 250;
  private static final long LONGEST_RETRY_PAUSE_MILLIS = 30_000;
  static final String LOCK_NOT_AVAILABLE = "55P03";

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
    retries.set(0);
  }

  /** Whether a failure is a statement's wait for a lock, and there is a retry left for it. */
  boolean mayRetry(Throwable failure) {
    MigratorOptions.TableLocks limit = options.tableLocks();
    for (Throwable link = failure; limit != null && link != null; link = link.getCause()) {
      if (link instanceof SQLException driver) {
        return LOCK_NOT_AVAILABLE.equals(driver.getSQLState()) && retries.get() < limit.retries();
      }
    }
    return false;
  }

  /** Lets the queries that have queued up run, for longer each time. */
  void pauseBeforeRetry(String script) {
    options.listener().accept(new Reports.Step(Progress.Phase.WAITING, script, 0, 0));
    long millis = Objects.requireNonNull(options.tableLocks()).millis();
    sleep(Math.min(millis << Math.min(retries.incrementAndGet(), 16), LONGEST_RETRY_PAUSE_MILLIS));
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
      sleep(pause);
    }
  }

  private static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw MigrationErrors.cancelled();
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

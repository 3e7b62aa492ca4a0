package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.CursorGuard;
import dev.querybundle.internal.jdbc.Failures;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.jdbc.AutoSave;

/**
 * The transaction that a connection's open streams share. Plain JDBC that the application runs
 * meanwhile lands in it too, so savepoints keep each failure from undoing what came before.
 */
final class StreamTransaction {
  /** Static, because any number of Dbs can be made of one connection. */
  private static final Map<Connection, StreamTransaction> BY_CONNECTION = new WeakHashMap<>();

  private static final String SAVEPOINT = "querybundle_stream";
  private static final String FALLBACK = "querybundle_stream_lost";

  /** The driver's savepoints pile up until ours is released, and each may hold a lock. */
  private static final long RENEW_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private static final int ROWS_PER_LOOK_AT_CLOCK = 8;

  private static volatile boolean any;

  private @Nullable AutoSave autosaveFound;
  private int streams;
  private boolean hasSavepoint;
  private long renewedAt = System.nanoTime();

  private StreamTransaction() {}

  static @Nullable StreamTransaction of(Connection physical) {
    return any ? find(physical) : null;
  }

  private static synchronized @Nullable StreamTransaction find(Connection physical) {
    return BY_CONNECTION.get(physical);
  }

  static synchronized void join(PostgresSession session) {
    BY_CONNECTION.computeIfAbsent(session.physical(), key -> new StreamTransaction()).streams++;
    any = true;
  }

  /** Whether that was the last stream, so that the transaction must end. */
  static synchronized boolean leave(PostgresSession session) {
    StreamTransaction left = Objects.requireNonNull(BY_CONNECTION.get(session.physical()));
    if (--left.streams > 0) {
      return false;
    }
    BY_CONNECTION.remove(session.physical());
    any = !BY_CONNECTION.isEmpty();
    PGConnection driver = session.driver();
    if (driver != null && left.autosaveFound != null) {
      driver.setAutosave(left.autosaveFound);
    }
    return true;
  }

  CursorGuard guard(PostgresSession session) {
    PGConnection driver = session.driver();
    if (driver != null && session.isShared() && autosaveFound == null) {
      autosaveFound = driver.getAutosave();
      driver.setAutosave(AutoSave.ALWAYS);
    }
    return new CursorGuard() {
      private boolean shielded;
      private int rows;

      @Override
      public void beforeRow(boolean fetching) throws SQLException {
        shielded = false;
        boolean due =
            fetching
                || (++rows % ROWS_PER_LOOK_AT_CLOCK == 0
                    && System.nanoTime() - renewedAt > RENEW_NANOS);
        if (due && session.scope() == null) {
          renew(session);
          shielded = true;
        }
      }

      @Override
      public void afterFailedRow() throws SQLException {
        if (shielded && !session.connection().isClosed()) {
          session.controlUncancelled("ROLLBACK TO " + SAVEPOINT);
        }
      }
    };
  }

  private void renew(PostgresSession session) throws SQLException {
    String set = "SAVEPOINT " + SAVEPOINT;
    try {
      session.controlUncancelled(
          hasSavepoint ? "SAVEPOINT " + FALLBACK + "; RELEASE " + SAVEPOINT + "; " + set : set);
    } catch (SQLException e) {
      // The application has committed, which ended the cursor and our savepoint.
      hasSavepoint = false;
      String goBack = "ROLLBACK TO " + FALLBACK + "; RELEASE " + FALLBACK;
      Failures.cleanUpAfter(e, () -> session.controlUncancelled(goBack));
      throw e;
    }
    hasSavepoint = true;
    renewedAt = System.nanoTime();
  }
}

package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Handover;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteCommitListener;
import org.sqlite.SQLiteConnection;

/** Watches a SQLite connection while plain JDBC has it. */
final class SqliteHandover implements Handover, SQLiteCommitListener {
  private final Connection lent;
  private final @Nullable SQLiteConnection driver;
  private final AtomicInteger rollbacks = new AtomicInteger();
  private @Nullable SQLException lostWrite;
  private volatile boolean committed;

  SqliteHandover(Connection connection, @Nullable SQLiteConnection driver) {
    this.driver = driver;
    this.lent = driver == null ? connection : new TrackedConnection(connection, driver);
    if (driver != null) {
      driver.addCommitListener(this);
    }
  }

  /** The driver sets hooks without a look at whether the native connection still exists. */
  static void unlessClosed(SQLiteConnection driver, Runnable action) {
    synchronized (driver.getDatabase()) {
      if (!driver.getDatabase().isClosed()) {
        action.run();
      }
    }
  }

  @Override
  public Connection connection() {
    return lent;
  }

  @Override
  public void takeBack(boolean revoke) {
    SQLiteConnection physical = driver;
    if (physical != null && lent instanceof TrackedConnection tracked) {
      int before = rollbacks.get();
      SQLException failure = tracked.closeStatements(revoke);
      if (!revoke) {
        lostWrite = rollbacks.get() == before ? null : failure;
        unlessClosed(physical, () -> physical.removeCommitListener(this));
      }
    }
  }

  @Override
  public boolean hasEndedTransaction() {
    return committed || rollbacks.get() > 0;
  }

  @Override
  public @Nullable SQLException lostWrite() {
    return lostWrite;
  }

  @Override
  public boolean isKnownToHaveCommitted() {
    return committed;
  }

  @Override
  public void onCommit() {
    committed = true;
  }

  @Override
  public void onRollback() {
    rollbacks.incrementAndGet();
  }
}

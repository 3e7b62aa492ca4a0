package dev.querybundle.internal.script;

import dev.querybundle.Db;
import dev.querybundle.migration.DataStep;
import java.sql.SQLException;

/** Runs one script's actions, and keeps their side effects from the connection's owner. */
public interface ScriptExecutor {
  /** Starts a transaction's worth of actions, under the settings that earlier ones made. */
  void enter(int first) throws SQLException;

  void run(int index) throws SQLException;

  /** Runs a data step, during which JDBC reports an open transaction. */
  void runStep(DataStep step, Db db) throws Exception;

  /** Checks what was done since {@link #enter}, and puts the settings back, before a commit. */
  void leave() throws SQLException;

  /** Puts back, after a rollback, the settings that it did not undo. */
  void abandon() throws SQLException;

  /** Drops those that the script made, and leaves the caller's. */
  void dropTemporaryObjects() throws SQLException;

  /** What to add to a failure's message; often nothing. */
  default String hint(Throwable failure) {
    return "";
  }

  /** Whether {@link #runAlone} can finish an attempt that was cut off. */
  boolean canRetry(int index);

  /** Whether nothing is left of the statement when {@link #runAlone} fails. */
  boolean failsWhole(int index);

  /** Whether the statement is sure to change nothing, so that no attempt need be recorded. */
  boolean isFutile(int index) throws SQLException;

  /**
   * Runs a statement outside any transaction.
   *
   * @param inDoubt whether an earlier attempt may have done some or all of it
   */
  void runAlone(int index, boolean inDoubt) throws SQLException;

  /** Bounds the waits for locks in each transaction, unless the script sets its own bound. */
  default void limitLockWaits(int millis) {}
}

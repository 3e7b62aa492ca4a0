package dev.querybundle.internal.jdbc;

import java.sql.SQLException;

/** A savepoint that a {@link TransactionScope} can roll back to. */
public interface Savepoint {
  /**
   * Keeps the work since the mark.
   *
   * @param verify whether a failure that we did not see may have doomed the transaction
   */
  void release(boolean verify) throws SQLException;

  /** Undoes the work since the mark, and keeps the mark. */
  void rewind() throws SQLException;

  /** Undoes the work since the mark; false if the mark was never set, and so shielded nothing. */
  boolean undo() throws SQLException;
}

package dev.querybundle.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;

/** An engine's watch on a connection while the application's own JDBC code has it. */
public interface Handover {
  /** What the application gets. */
  Connection connection();

  /** Whether {@link #takeBack} makes that connection useless, so that the session can move on. */
  default boolean canRevoke() {
    return false;
  }

  /**
   * Closes the statements that were left open.
   *
   * @param revoke whether the application's code is still running, and must be refused from now on
   */
  default void takeBack(boolean revoke) throws SQLException {}

  /** Whether the application committed or rolled back the transaction that was open before. */
  default boolean hasEndedTransaction() throws SQLException {
    return false;
  }

  /** Whether that end may have been a commit. */
  default boolean mayHaveCommitted() {
    return true;
  }
}

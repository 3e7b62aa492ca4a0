package dev.querybundle.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Tracks what the application's own JDBC code does with a connection that it was handed. */
public interface Handover {
  /** What the application gets. */
  Connection connection();

  /**
   * Closes the statements that were left open.
   *
   * @param revoke whether the application's code is still running, and must be refused from now on
   */
  default void takeBack(boolean revoke) {}

  /** Whether the application committed or rolled back the transaction that was open before. */
  default boolean hasEndedTransaction() throws SQLException {
    return false;
  }

  /** Whether that end may have been a commit. */
  default boolean mayHaveCommitted() {
    return isKnownToHaveCommitted();
  }

  default boolean isKnownToHaveCommitted() {
    return false;
  }

  /** Why closing the statements that were left open rolled a write back; null if it did not. */
  default @Nullable SQLException lostWrite() {
    return null;
  }
}

package dev.querybundle.internal.jdbc;

import java.sql.SQLException;

/** Keeps a stream and the other work on its connection from harming each other. */
public interface CursorGuard {
  CursorGuard NONE = new CursorGuard() {};

  /** Whether a write that the runtime cannot see coming could change which rows follow. */
  default boolean fearsUnseenWrites() {
    return false;
  }

  /**
   * Called before the result moves on.
   *
   * @param fetching whether that asks the server for more rows
   */
  default void beforeRow(boolean fetching) throws SQLException {}

  /** Called if moving on has failed. */
  default void afterFailedRow() throws SQLException {}

  /** Called when the result has been closed. */
  default void close() {}
}

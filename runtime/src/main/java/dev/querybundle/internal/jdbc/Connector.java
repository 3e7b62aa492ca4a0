package dev.querybundle.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;

/** Opens connections to the database of one URL, set up as {@code Db.open} promises. */
public interface Connector {
  Engine engine();

  /** Opens a connection. No exception holds a password. */
  Connection connect() throws SQLException;

  /** Whether the database lives in this process and takes one writer at a time. */
  boolean hasOneWriter();

  /** Whether a second connection would reach the same data as this one. */
  default boolean canShare(Connection first) throws SQLException {
    return true;
  }
}

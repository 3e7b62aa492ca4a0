package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Session;
import java.sql.SQLException;

/** The loan of a session. */
public interface Lease {
  Session session();

  /** Notes that the application gets the connection itself, and may leave it changed. */
  default void beforePlainJdbc() throws SQLException {}

  /** Gives the session back. Never throws: by now the call's outcome is settled. */
  void close();
}

package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Session;

/** The loan of a session. */
public interface Lease {
  Session session();

  /** Notes that the application had the connection itself, and may have left it changed. */
  default void afterPlainJdbc() {}

  /** Gives the session back. Never throws: by now the call's outcome is settled. */
  void close();
}

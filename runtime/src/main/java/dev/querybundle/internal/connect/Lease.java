package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Watchdog;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A borrowed connection, which goes back to its source when the lease ends. */
public interface Lease {
  Session session();

  /** The watchdog that a call under this lease answers to, if there is one. */
  default @Nullable Watchdog watchdog() {
    return session().watchdog();
  }

  /** Whether nobody else uses the session, so that any thread may clean it and give it back. */
  default boolean isExclusive() {
    return false;
  }

  /**
   * Whether closing the lease closes a broken session's connection, and opens the way for a new
   * one.
   */
  default boolean replacesBrokenSession() {
    return false;
  }

  /** Throws if a write would land in a transaction that its caller did not ask to be part of. */
  default void checkMayWrite(String subject) throws SQLException {}

  /** Makes the turn that the users of a transaction under this lease take. */
  default ConnectionLock newTurn() {
    return new ConnectionLock();
  }

  /** Lets other calls use the session, if they share it, while a stream's consumer runs. */
  default void pause() {}

  default void resume() {}

  /** Gives the session back. Never throws: by now the call's outcome is settled. */
  void close();
}

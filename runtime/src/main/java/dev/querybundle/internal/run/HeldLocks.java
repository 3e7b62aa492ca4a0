package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionOwner;
import dev.querybundle.spi.Effect;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What a thread holds on a server while the application's code runs on it. If that code waited for
 * it on another connection, the wait would never end, and the server would see no deadlock.
 */
enum HeldLocks {
  /** A stream that only reads. */
  TABLES,
  /** A stream that locks, a batch that asks for its next item, or plain JDBC. */
  ROWS,
  TRANSACTION;

  // A count, since a stream may be closed on another thread and in any order.
  @SuppressWarnings("ImmutableEnumChecker")
  private final ThreadLocal<AtomicInteger> count = ThreadLocal.withInitial(AtomicInteger::new);

  AtomicInteger onThisThread() {
    return count.get();
  }

  private boolean areHeld() {
    return onThisThread().get() > 0;
  }

  /**
   * Whether work that is about to begin on this session needs a bound on its waits for locks.
   *
   * @param command its first statement; null for a transaction or a batch
   */
  static boolean mayBlock(Session session, @Nullable Command command) throws SQLException {
    if (!session.isRemote() || session.scope() != null) {
      return false;
    }
    boolean waitsForReaders = command != null && command.waitsForReaders();
    // The bound takes a transaction, in which some commands cannot run.
    boolean waitsForRows = command == null || command.effect() != Effect.COMMAND || waitsForReaders;
    return (TRANSACTION.areHeld()
            || (waitsForRows && ROWS.areHeld())
            || (waitsForReaders && TABLES.areHeld()))
        && session.owner() == TransactionOwner.NOBODY;
  }
}

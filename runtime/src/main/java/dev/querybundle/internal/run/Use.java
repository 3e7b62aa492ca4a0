package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.connect.Lease;
import dev.querybundle.internal.connect.Source;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Scope;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A session held for one call, found fit for it and aimed at by the call's stopper. */
final class Use implements AutoCloseable {
  private final Lease lease;
  private final Session session;
  private final @Nullable Stopper stopper;
  private @Nullable Runnable unwatch;
  private boolean besideStream;

  private Use(Lease lease, @Nullable Stopper stopper) {
    this.lease = lease;
    this.session = lease.session();
    this.stopper = stopper;
  }

  static Use of(Source source, Access access, @Nullable Stopper stopper, String subject) {
    Use use = new Use(source.acquire(access, stopper), stopper);
    try {
      use.admit(access, subject);
      return use;
    } catch (RuntimeException | Error e) {
      use.close();
      throw e;
    }
  }

  private void admit(Access access, String subject) {
    try {
      if (stopper != null) {
        unwatch = session.watchLockWaits(stopper);
        stopper.attach(session);
      }
      session.checkNotStopped(subject);
      Scope scope = session.scope();
      if (scope != null) {
        scope.checkAlive();
      }
      if (session.isInLostTransaction()) {
        throw Failures.of(
            ErrorCode.TRANSACTION_ABORTED,
            subject,
            "an earlier failure undid this connection's transaction; roll it back",
            null);
      }
      session.checkSettings(subject);
      besideStream = session.streamOwnsTransaction();
      if (access == Access.WRITE) {
        if (besideStream) {
          throw Failures.of(
              ErrorCode.WRITE_DURING_STREAM,
              subject,
              "a stream owns this connection's transaction; close it first, or open the stream"
                  + " inside db.transaction",
              null);
        }
        session.beforeWrite();
      }
    } catch (SQLException e) {
      throw session.failed(e, subject, false);
    }
  }

  Session session() {
    return session;
  }

  /** Whether a failure here would take an open stream's transaction with it. */
  boolean isBesideStream() {
    return besideStream;
  }

  void beforePlainJdbc() throws SQLException {
    lease.beforePlainJdbc();
  }

  /**
   * Whether this thread has a transaction open on another connection. A wait for that one's locks
   * would never end, and the server sees no deadlock in it.
   */
  boolean mayWaitForItself() throws SQLException {
    return session.scope() == null
        && Transaction.isOpenOnThisThread(session.getClass())
        && session.commitsEachStatement()
        && !session.hasOpenTransaction();
  }

  /** Ends a scope well, unless the call has been stopped. */
  void commit(Scope scope, String subject) {
    if (stopper != null) {
      stopper.beforeCommit(subject);
    }
    scope.commit();
  }

  /** Ends a scope badly, out of the stopper's reach. */
  void rollBack(@Nullable Scope scope, Throwable cause) {
    detach();
    if (scope != null) {
      scope.rollBack(cause);
    }
  }

  /** Takes the stopper's aim off the session, on which other calls may run meanwhile. */
  void detach() {
    if (stopper != null) {
      stopper.detach();
      if (unwatch != null) {
        unwatch.run();
        unwatch = null;
      }
    }
  }

  void reattach(String subject) {
    if (stopper != null) {
      stopper.attach(session);
    }
    session.checkNotStopped(subject);
  }

  @Override
  public void close() {
    try {
      detach();
    } finally {
      lease.close();
    }
  }
}

package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.connect.ConnectionLock;
import dev.querybundle.internal.connect.ConnectionSource;
import dev.querybundle.internal.connect.Lease;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.PlainJdbc;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionScope;
import dev.querybundle.internal.jdbc.Watchdog;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The connection that one call or transaction runs on, under its deadline.
 *
 * <p>Where a watchdog is on the session, the call holds its lock except while the application's
 * code runs. If the time runs out then, another thread takes the lock and ends the work.
 */
final class CallSession implements AutoCloseable {
  private final Lease lease;
  private final Session session;
  private final @Nullable Cancellation cancellation;
  private final String subject;
  private final Watchdog.User user = this::stop;
  private @Nullable Watchdog watchdog;
  private Watchdog.Activity outerActivity = Watchdog.Activity.IDLE;
  private @Nullable Runnable expiry;
  private @Nullable Consumer<Throwable> closeRows;
  private @Nullable ErrorCode stopped;
  private @Nullable TransactionScope scope;
  private @Nullable PlainJdbc outerLoan;
  private @Nullable AtomicInteger counted;
  private boolean paused;
  private boolean released;
  private boolean closed;

  private CallSession(Lease lease, @Nullable Cancellation cancellation, String subject) {
    this.lease = lease;
    this.session = lease.session();
    this.cancellation = cancellation;
    this.subject = subject;
  }

  static CallSession acquire(
      ConnectionSource source, Access access, @Nullable Cancellation cancellation, String subject) {
    if (cancellation != null) {
      cancellation.check(subject);
    }
    CallSession call = new CallSession(source.acquire(access, cancellation), cancellation, subject);
    try {
      try {
        call.watch();
        call.proceed();
        call.admit(access);
        return call;
      } catch (SQLException e) {
        throw call.failed(e, false);
      }
    } catch (RuntimeException | Error e) {
      call.close();
      throw e;
    }
  }

  private void watch() throws SQLException {
    Watchdog found = lease.watchdog();
    if (found == null && cancellation != null) {
      found = Watchdog.start(session);
    }
    if (found != null) {
      found.sessionLock().lock();
      watchdog = found;
      found.join(user);
      outerActivity = found.switchTo(Watchdog.Activity.CLEAN_UP);
      if (cancellation != null) {
        found.enforce(cancellation);
      }
    }
  }

  private void admit(Access access) throws SQLException {
    outerLoan = session.plainJdbc();
    TransactionScope open = session.scope();
    if (open != null) {
      open.checkAlive();
    }
    if (session.isInLostTransaction()) {
      throw Failures.of(
          ErrorCode.TRANSACTION_ABORTED,
          subject,
          "an earlier failure undid this connection's transaction; roll it back",
          null);
    }
    session.checkSettings(subject);
    if (access == Access.WRITE) {
      if (session.streamsOwnTransaction()) {
        throw Failures.of(
            ErrorCode.WRITE_DURING_STREAM,
            subject,
            "a stream owns this connection's transaction; close it first, or open the stream"
                + " inside db.transaction",
            null);
      }
      lease.checkMayWrite(subject);
      session.beforeWrite();
    }
  }

  Session session() {
    return session;
  }

  @Nullable Watchdog watchdog() {
    return watchdog;
  }

  ConnectionLock newTurn() {
    return lease.newTurn();
  }

  /** Throws if the work has been stopped. Otherwise its statements can be cancelled from now on. */
  void proceed() {
    if (watchdog != null) {
      checkNotStopped(watchdog);
      watchdog.switchTo(Watchdog.Activity.STATEMENT);
    }
  }

  private void checkNotStopped(Watchdog watching) {
    ErrorCode reason = stopped == null ? watching.reason() : stopped;
    if (reason != null) {
      throw Failures.of(reason, subject, null);
    }
  }

  /** Keeps cancels away from what follows. */
  void beginCleanUp() {
    if (watchdog != null) {
      watchdog.switchTo(Watchdog.Activity.CLEAN_UP);
    }
  }

  /** Whether the session was given back at the deadline, and may be someone else's by now. */
  private boolean isRevoked() {
    return watchdog != null && watchdog.isRevoked();
  }

  QueryException failed(SQLException failure, boolean committing) {
    return failed(failure, subject, committing);
  }

  QueryException failed(SQLException failure, String culprit, boolean committing) {
    beginCleanUp();
    // Once another thread has ended the work, whatever fails does so for that reason.
    return stopped != null
        ? Failures.of(stopped, culprit, failure)
        : session.failed(failure, culprit, committing);
  }

  /** Makes this the scope that {@link #commit}, {@link #rollBack} or the deadline ends. */
  void own(TransactionScope opened) {
    scope = opened;
  }

  /** Opens and owns a scope for the statements of a call or a pipeline. */
  void openScope(boolean writes, boolean onlyCommands, boolean mayWaitForItself)
      throws SQLException {
    TransactionScope opened = TransactionScope.open(session, subject, writes, onlyCommands);
    own(opened);
    if (writes) {
      opened.noteWork();
      if (opened.isReadOnly()) {
        session.beforeWrite();
      }
    }
    if (mayWaitForItself) {
      session.limitLockWaits();
    }
  }

  /** Tells the transaction around the call, if it is ours, that it may hold a write. */
  void noteWork() {
    TransactionScope around = session.scope();
    if (around != null) {
      around.noteWork();
    }
  }

  boolean hasScope() {
    return scope != null;
  }

  /** Keeps the scope's work, unless the call has been stopped. If this throws, roll back. */
  void commit() {
    TransactionScope ending = scope;
    if (ending == null) {
      return;
    }
    if (cancellation != null) {
      cancellation.beforeCommit(subject);
    }
    proceed();
    if (!ending.commitsWrites()) {
      // A cancel that hit the release of a savepoint would end the transaction around it.
      beginCleanUp();
    }
    ending.commit();
    scope = null;
    if (ending.commitsWrites()) {
      afterCommit();
    }
  }

  /** Keeps the scope's work, with the call still under way. */
  void keepScope() {
    if (scope != null) {
      scope.commit();
      scope = null;
    }
  }

  /** From here on it is too late to report the call stopped. */
  void afterCommit() {
    if (watchdog != null) {
      beginCleanUp();
      boolean inDoubt = watchdog.reason() != null && session.commitsWaitForStandbys();
      if (cancellation != null) {
        watchdog.stopEnforcing(cancellation);
      }
      if (inDoubt) {
        throw Failures.of(ErrorCode.COMMIT_UNKNOWN, subject, Session.UNCONFIRMED, null);
      }
    }
  }

  void rollBack(Throwable cause) {
    beginCleanUp();
    if (scope != null) {
      scope.rollBack(cause);
    }
  }

  /** After {@link #rollBack}: throws if some of the work may have been committed. */
  void checkUndone(Throwable cause) {
    if (scope != null) {
      scope.checkUndone(cause);
    }
  }

  /** Notes what this thread would wait for in vain if it used another connection. */
  void hold(HeldLocks locks) {
    if (session.isRemote()) {
      AtomicInteger count = locks.onThisThread();
      if (count != counted) {
        dropHold();
        count.incrementAndGet();
        counted = count;
      }
    }
  }

  private void dropHold() {
    if (counted != null) {
      counted.decrementAndGet();
      counted = null;
    }
  }

  /** Lets the application's code run as part of this call, until {@link #resume}. */
  void pause() {
    pause(outerActivity);
  }

  private void pause(Watchdog.Activity meanwhile) {
    Watchdog watching = watchdog;
    if (watching != null) {
      if (cancellation != null && expiry == null) {
        Cancellation fired = cancellation;
        expiry = () -> Background.workers().execute(() -> expire(watching, fired));
        cancellation.addListener(expiry);
      }
      watching.switchTo(meanwhile);
      paused = true;
      watching.sessionLock().unlock();
    }
  }

  /** Never throws, so that cleaning up can follow; {@link #proceed} says whether work can. */
  void resume() {
    if (watchdog != null && paused) {
      watchdog.sessionLock().lock();
      paused = false;
      beginCleanUp();
    }
  }

  /** Lets a stream's consumer run. Its calls are not part of this one, nor under its deadline. */
  void pauseStream() {
    if (watchdog != null && cancellation != null) {
      watchdog.stopEnforcing(cancellation);
    }
    pause();
    lease.pause();
  }

  /** False if the call was closed meanwhile. If this throws, the stream is still paused. */
  boolean resumeStream() {
    lease.resume();
    if (closed) {
      lease.pause();
      return false;
    }
    if (watchdog != null) {
      watchdog.sessionLock().lock();
      paused = false;
      outerActivity = watchdog.switchTo(Watchdog.Activity.CLEAN_UP);
      if (cancellation != null) {
        watchdog.enforce(cancellation);
      }
    }
    return true;
  }

  /** Says how another thread closes the call's rows if the work is stopped while it is paused. */
  void onStop(Consumer<Throwable> action) {
    closeRows = action;
  }

  private void stop(ErrorCode reason) {
    stopped = reason;
    if (closeRows != null) {
      closeRows.accept(Failures.of(reason, subject, null));
    }
  }

  <T extends @Nullable Object> T lend(Db.ConnectionWork<T> body) {
    PlainJdbc loan;
    try {
      // A cancel that hit our own statements could fail the transaction around them.
      beginCleanUp();
      loan = new PlainJdbc(session, subject);
    } catch (SQLException e) {
      throw failed(e, false);
    }
    T value;
    try {
      proceed();
      hold(HeldLocks.ROWS);
      pause(Watchdog.Activity.PLAIN_JDBC);
      try {
        value = body.run(loan.connection());
      } catch (NullPointerException e) {
        // sqlite-jdbc may throw this when a statement is closed by two threads at once.
        if (!loan.isRevoked()) {
          throw e;
        }
        throw new SQLException(e);
      } finally {
        resume();
      }
    } catch (SQLException e) {
      throw loan.explain(failed(e, loan.commitsEachStatement()));
    } finally {
      beginCleanUp();
      loan.end();
    }
    loan.checkWritesFinished();
    return value;
  }

  /** Frees the locks of a call that was stopped while the application's code runs. */
  private void expire(Watchdog watching, Cancellation fired) {
    watching.sessionLock().lock();
    try {
      boolean exclusive = lease.isExclusive();
      if (!paused
          || watching.isRevoked()
          || (scope == null && !(exclusive && watching.hasOneUser()))) {
        return;
      }
      ErrorCode reason = Objects.requireNonNull(fired.reason());
      PlainJdbc loan = session.plainJdbc();
      if (scope == null && loan == null) {
        // A paused stream is not under its deadline, but ending it must not wait for ever.
        watching.enforce(fired);
      }
      Watchdog.Activity interrupted = watching.switchTo(Watchdog.Activity.CLEAN_UP);
      if (loan != null || session.isShared()) {
        watching.cancelPlainJdbc();
      }
      if (loan != null) {
        loan.revokeSince(outerLoan);
      }
      watching.switchTo(Watchdog.Activity.CLEAN_UP);
      watching.stopUsersFrom(user, reason);
      // Code that is still running can reach a lent connection, so nobody else may get it.
      if (exclusive && (loan == null || lease.replacesBrokenSession())) {
        if (loan != null) {
          loan.closeAll();
        }
        // The scope stays ours, so that an attempt to commit it fails.
        if (scope != null) {
          scope.rollBack(Failures.of(reason, subject, null));
        }
        session.putSettingsBack();
        watching.revoke(reason);
        released = true;
        lease.close();
      } else {
        rewind();
        watching.switchTo(interrupted);
      }
    } finally {
      watching.sessionLock().unlock();
    }
  }

  private void rewind() {
    try {
      if (scope != null) {
        scope.rewind();
      }
    } catch (SQLException e) {
      if (!session.isBroken()) {
        Background.log("A stopped transaction keeps its locks until its body ends", e);
      }
    }
  }

  @Override
  public void close() {
    dropHold();
    closed = true;
    try {
      beginCleanUp();
      if (!isRevoked()) {
        session.putSettingsBack();
      }
    } finally {
      try {
        unwatch();
      } finally {
        if (!released) {
          lease.close();
        }
      }
    }
  }

  private void unwatch() {
    if (watchdog != null) {
      try {
        if (cancellation != null) {
          watchdog.stopEnforcing(cancellation);
          if (expiry != null) {
            cancellation.removeListener(expiry);
          }
        }
        watchdog.switchTo(outerActivity);
        watchdog.leave(user);
      } finally {
        watchdog.sessionLock().unlock();
      }
    }
  }
}

package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions.Isolation;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection in use, with its engine's way of doing things. For one thread at a time. */
public abstract class Session {
  private final Connection connection;
  private @Nullable Stopper stopper;
  private @Nullable Scope scope;
  private boolean broken;

  protected Session(Connection connection) {
    this.connection = connection;
  }

  /** The connection as it was handed to us, wrappers and all. */
  public final Connection connection() {
    return connection;
  }

  /** The driver's own connection, or the wrapper if it will not tell. */
  public abstract Connection physical() throws SQLException;

  /** Begins a transaction; returns false, having changed nothing, if one is open. */
  protected abstract boolean begin(boolean writing) throws SQLException;

  /** Sets up the transaction or savepoint that was just begun. */
  protected abstract void configure(@Nullable Isolation isolation, boolean readOnly)
      throws SQLException;

  /** Undoes {@link #configure} when its read-only transaction or savepoint ends. */
  protected void endReadOnly() throws SQLException {}

  /**
   * Commits what {@link #begin} began. After a failure, {@link #rollBack} follows.
   *
   * @param verify whether a failure that we did not see may have doomed the transaction
   */
  protected abstract void commit(boolean verify) throws SQLException;

  protected abstract void rollBack() throws SQLException;

  /** Rolls back any transaction that plain JDBC left open, and turns autocommit on. */
  public abstract void abandonTransaction() throws SQLException;

  /** Whether the engine has a transaction open, which it may not with autocommit merely off. */
  public abstract boolean hasOpenTransaction() throws SQLException;

  /** Whether the engine undid a transaction that is not ours, whose owner has yet to end it. */
  public boolean isInLostTransaction() throws SQLException {
    return false;
  }

  /** Bounds the waits for locks in the transaction just begun, unless they have a bound. */
  public void limitLockWaits() throws SQLException {}

  /** The lower-case names of tables and schemas that other connections cannot see. */
  public List<String> privateNames() throws SQLException {
    return List.of();
  }

  /**
   * Whether the connection's owner has marked it read-only, which the drivers enforce only inside a
   * transaction.
   */
  public abstract boolean isMarkedReadOnly() throws SQLException;

  /** Throws if a setting of the connection would make results wrong. */
  public void checkSettings(String subject) throws SQLException {}

  /** Whether a write that is sent now could be committed before we hear back. */
  public abstract boolean commitsEachStatement() throws SQLException;

  /** Executes a statement; returns its rows, if it gives any. */
  public @Nullable ResultSet execute(PreparedStatement statement, boolean onlyReads)
      throws SQLException {
    return statement.execute() ? statement.getResultSet() : null;
  }

  /**
   * Gives a savepoint that is set by the time the next command runs.
   *
   * @param inOwnTransaction whether this session began the transaction, and will end it
   */
  protected Savepoint savepointForCommands(boolean inOwnTransaction) throws SQLException {
    return PlainSavepoint.set(this);
  }

  /** Whether a savepoint waits to travel with the next command. */
  public boolean isSavepointDue() {
    return false;
  }

  /** Runs a savepoint statement. */
  protected abstract void control(String sql) throws SQLException;

  /** How often the engine has been seen to roll back a whole transaction of its own accord. */
  protected int transactionsLost() {
    return 0;
  }

  /** Called before a statement that may write, or plain JDBC, runs. */
  public void beforeWrite() throws SQLException {}

  /** Called after a failure or plain JDBC, either of which may have ended the transaction. */
  public void afterUnknownWork() {}

  /** Whether a statement that writes can stay open while others run and transactions end. */
  public abstract boolean streamsWrites();

  /** Whether a cursor brings many rows at a time into memory, by the statement's fetch size. */
  public boolean fetchesManyRows() {
    return false;
  }

  /** The bytes that the current row of such a cursor takes, whichever of its columns are read. */
  public long sizeOfRow(ResultSet rows) throws SQLException {
    return 0;
  }

  /** Opens or shares a transaction, if a cursor needs one. If true, {@link #endStream} follows. */
  public boolean beginStream() throws SQLException {
    return false;
  }

  public void endStream(boolean succeeded) throws SQLException {}

  /** Whether the open transaction exists only for the sake of streams. */
  public boolean streamOwnsTransaction() throws SQLException {
    return false;
  }

  /** Stops whatever is running. The one method that another thread calls. */
  protected abstract void cancel() throws SQLException;

  /** Makes waits for locks heed this stopper until the result is run, if cancelling does not. */
  public @Nullable Runnable watchLockWaits(Stopper watched) throws SQLException {
    return null;
  }

  /** Classifies a driver's exception. The message starts with the subject and holds no value. */
  protected abstract QueryException classify(SQLException failure, String subject);

  /** Whether a failure that has a code of its own also ends the connection. */
  protected boolean losesConnection(SQLException failure) {
    return false;
  }

  /** Whether a failure that spared the connection may have come after a commit took effect. */
  protected boolean mayFollowCommit(SQLException failure, boolean committing) {
    return false;
  }

  /**
   * Translates a failure, and takes note of what it did to the connection and the transaction.
   *
   * @param committing whether the statement that failed would have committed a write
   */
  public final QueryException failed(SQLException failure, String subject, boolean committing) {
    QueryException translated = classify(failure, subject);
    ErrorCode code = translated.errorCode();
    if (code == ErrorCode.CONNECTION_FAILED || losesConnection(failure)) {
      broken = true;
      if (committing) {
        return Failures.of(ErrorCode.COMMIT_UNKNOWN, subject, failure);
      }
      if (Thread.currentThread().isInterrupted()) {
        // An interrupt closes the socket that a virtual thread is waiting on.
        translated = Failures.of(ErrorCode.CANCELLED, subject, failure);
      }
    } else if (mayFollowCommit(failure, committing)) {
      translated =
          Failures.of(
              ErrorCode.COMMIT_UNKNOWN,
              subject,
              "a file failed in a commit, which may have happened",
              failure);
    }
    ErrorCode stopped = stopReason();
    boolean byStopper =
        code == ErrorCode.CANCELLED || code == ErrorCode.TIMEOUT || code == ErrorCode.BUSY;
    if (stopped != null && byStopper) {
      translated = Failures.of(stopped, subject, failure);
    }
    if (scope != null) {
      scope.noteFailure(translated);
    }
    afterUnknownWork();
    return translated;
  }

  /** Throws if the call or transaction has been cancelled or has run out of time. */
  public final void checkNotStopped(String subject) {
    ErrorCode reason = stopReason();
    if (reason != null) {
      throw Failures.of(reason, subject, null);
    }
  }

  /** Whether another thread may {@link #cancel} at any moment. */
  protected final boolean canBeStopped() {
    return stopper != null;
  }

  private @Nullable ErrorCode stopReason() {
    return stopper == null ? null : stopper.reason();
  }

  /** Whether the driver knows the connection to be gone. */
  protected final boolean isClosed() {
    try {
      return connection.isClosed();
    } catch (SQLException e) {
      return true;
    }
  }

  /** Whether a pool should drop the connection. */
  public final boolean isBroken() {
    return broken;
  }

  public final void markBroken() {
    broken = true;
  }

  /** The innermost transaction or savepoint of ours that is open. */
  public final @Nullable Scope scope() {
    return scope;
  }

  final void setScope(@Nullable Scope scope) {
    this.scope = scope;
  }

  final @Nullable Stopper swapStopper(@Nullable Stopper next) {
    Stopper previous = stopper;
    stopper = next;
    return previous;
  }
}

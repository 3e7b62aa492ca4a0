package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions.Isolation;
import dev.querybundle.internal.sql.Tokens;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A connection in use, with the operations that differ by database. For one thread at a time. */
public abstract class Session {
  public static final String UNCONFIRMED =
      "the commit was made on the primary, but the wait for a synchronous standby was cut short";

  private final Connection connection;
  private volatile @Nullable Watchdog watchdog;
  private @Nullable TransactionScope scope;
  private @Nullable PlainJdbc plainJdbc;
  private @Nullable ChangedSettings changedSettings;
  private boolean shared;
  private volatile boolean broken;

  protected Session(Connection connection) {
    this.connection = connection;
  }

  /** The connection as it was handed to us, wrappers and all. */
  public final Connection connection() {
    return connection;
  }

  /** The driver's own connection, or the wrapper if it will not tell. */
  public abstract Connection physical() throws SQLException;

  /** Whether the engine is a server, which may stall and whose waits for locks have no bound. */
  public abstract boolean isRemote();

  /** Who owns the open transaction. */
  public final TransactionOwner owner() throws SQLException {
    if (streamsOwnTransaction()) {
      return TransactionOwner.STREAMS;
    }
    if (scope != null) {
      return scope.isInOwnTransaction() ? TransactionOwner.RUNTIME : TransactionOwner.CALLER;
    }
    return !connection.getAutoCommit() || hasOpenTransaction()
        ? TransactionOwner.CALLER
        : TransactionOwner.NOBODY;
  }

  /** Whether the application can reach the connection by other ways than ours. */
  public final boolean isShared() {
    return shared;
  }

  public final void markShared() {
    shared = true;
  }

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

  /** Rolls back what {@link #begin} began, and leaves a new transaction in its place. */
  protected abstract void restartTransaction() throws SQLException;

  /**
   * Starts to watch what the application's code does with the connection.
   *
   * @param hasWork whether a transaction is open that may hold writes
   */
  protected abstract Handover handOver(boolean hasWork) throws SQLException;

  /** The settings that plain JDBC could change, in the order in which they are put back. */
  protected abstract Map<String, String> settings() throws SQLException;

  protected abstract void set(String setting, String value) throws SQLException;

  /** Runs work in autocommit, if autocommit is off and yet no transaction has begun. */
  protected <T> T outsideEmptyTransaction(JdbcWork<T> work) throws SQLException {
    return work.run();
  }

  /** Whether a cancel can end a commit's wait with the commit made, but not yet safe. */
  public boolean commitsWaitForStandbys() {
    return false;
  }

  /** After {@link #rollBack}: whether plain JDBC had committed some of the work. */
  protected boolean wasCommittedEarly() throws SQLException {
    return false;
  }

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

  /** Notes that a framework's transaction is read-only, where the driver cannot be told so. */
  public void markReadOnly() {}

  /**
   * Does for a transaction that a framework has just begun what {@link #begin} does for writing.
   */
  public void lockForWriting() throws SQLException {}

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

  /**
   * Whether this names a table with no trigger or rule that could run for a write which affects no
   * row.
   */
  protected abstract boolean isPlainTable(Tokens name) throws SQLException;

  /** Null where each command must be sent by itself, or that is as quick. */
  public @Nullable JoinedCommands joinCommands() {
    return null;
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

  /** Called before a call that may write, or plain JDBC, begins. */
  public void beforeWrite() throws SQLException {}

  /** Called before each statement, or chunk of a batch, that may write. */
  public void beforeEachWrite() throws SQLException {}

  /** Called after a failure or plain JDBC, either of which may have ended the transaction. */
  public void afterUnknownWork() {}

  /** Whether a statement that may write can stay open while others run and transactions end. */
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

  /** Commits the streams' transaction, if this was the last of them. */
  public void endStream() throws SQLException {}

  /** Guards the result of a command, which stays open while the application's code runs. */
  public abstract CursorGuard guard(Cursor cursor, Command command) throws SQLException;

  /** Whether {@link #owner} is {@link TransactionOwner#STREAMS}, which costs less to ask. */
  public boolean streamsOwnTransaction() {
    return false;
  }

  /** Stops whatever is running. Another thread calls it. */
  protected abstract void cancelStatement() throws SQLException;

  final void cancel() {
    try {
      cancelStatement();
    } catch (SQLException e) {
      if (!isClosed()) {
        Background.log("A statement could not be cancelled", e);
      }
    }
  }

  /** Gives the connection up, so that no pool lends it again. Another thread may call it. */
  public final void discard() {
    broken = true;
    try {
      if (isRemote() && !isClosed()) {
        physical().abort(Runnable::run);
      }
    } catch (SQLException e) {
      Background.log("A connection could not be dropped", e);
    }
  }

  /** Closes the connection, and only logs a failure to. */
  public final void closeConnection() {
    try {
      connection.close();
    } catch (SQLException e) {
      Background.log("A connection could not be closed", e);
    }
  }

  /** Makes waits for locks heed the watchdog until the result is run, if cancelling does not. */
  protected @Nullable Runnable watchLockWaits(Watchdog heeded) throws SQLException {
    return null;
  }

  /** Classifies a driver's exception. The message starts with the subject and holds no value. */
  protected abstract QueryException classify(SQLException failure, String subject);

  /** Whether a failure that has a code of its own also ends the connection. */
  protected boolean losesConnection(SQLException failure) {
    return false;
  }

  /** Why a failure that spared the connection may have followed a commit; null if it cannot. */
  protected @Nullable String doubtAboutCommit(SQLException failure, boolean committing) {
    return null;
  }

  /**
   * Translates a failure, and takes note of what it did to the connection and the transaction.
   *
   * @param committing whether the statement that failed would have committed a write
   */
  public final QueryException failed(SQLException failure, String subject, boolean committing) {
    QueryException translated = classify(failure, subject);
    ErrorCode code = translated.errorCode();
    ErrorCode stopped = stopReason();
    String doubt = doubtAboutCommit(failure, committing);
    if (code == ErrorCode.CONNECTION_FAILED || losesConnection(failure)) {
      broken = true;
      if (committing) {
        return Failures.of(ErrorCode.COMMIT_UNKNOWN, subject, failure);
      }
      // An interrupt closes the socket that a virtual thread is waiting on.
      if (stopped != null || Thread.currentThread().isInterrupted()) {
        translated = Failures.of(stopped == null ? ErrorCode.CANCELLED : stopped, subject, failure);
      }
    } else if (doubt != null) {
      translated = Failures.of(ErrorCode.COMMIT_UNKNOWN, subject, doubt, failure);
    } else if (stopped != null
        && (code == ErrorCode.CANCELLED || code == ErrorCode.TIMEOUT || code == ErrorCode.BUSY)) {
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

  private @Nullable ErrorCode stopReason() {
    Watchdog watching = watchdog;
    return watching == null ? null : watching.reason();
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
  public final @Nullable TransactionScope scope() {
    return scope;
  }

  final void setScope(@Nullable TransactionScope scope) {
    this.scope = scope;
  }

  /** Null unless a call that can be stopped is under way. */
  public final @Nullable Watchdog watchdog() {
    return watchdog;
  }

  final void setWatchdog(@Nullable Watchdog watchdog) {
    this.watchdog = watchdog;
  }

  /** The innermost loan to the application's JDBC code that is under way. */
  public final @Nullable PlainJdbc plainJdbc() {
    return plainJdbc;
  }

  final void setPlainJdbc(@Nullable PlainJdbc plainJdbc) {
    this.plainJdbc = plainJdbc;
  }

  final ChangedSettings changedSettings() {
    if (changedSettings == null) {
      changedSettings = new ChangedSettings();
    }
    return changedSettings;
  }

  /** Puts back what plain JDBC has set, once the transaction that it was set in has ended. */
  public final void putSettingsBack() {
    ChangedSettings due = changedSettings;
    if (due != null && scope == null && plainJdbc == null) {
      changedSettings = null;
      try {
        due.putBack(this);
      } catch (SQLException e) {
        discard();
      }
    }
  }
}

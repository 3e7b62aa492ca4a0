package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Work that is kept or undone as a whole: a transaction, or a savepoint if one is open. */
public final class TransactionScope {
  private final Session session;
  private final String subject;
  private final @Nullable TransactionScope outer;
  private final @Nullable Savepoint savepoint;
  private final boolean outermost;
  private final boolean writing;
  private final int lostBefore;
  private boolean readOnly;
  private boolean doubted;
  private boolean doomed;
  private boolean ended;
  private boolean worked;
  private @Nullable QueryException failure;

  private TransactionScope(
      Session session, String subject, @Nullable Savepoint savepoint, boolean writing) {
    this.session = session;
    this.subject = subject;
    this.outer = session.scope();
    this.savepoint = savepoint;
    this.outermost = savepoint == null;
    this.writing = writing;
    this.lostBefore = session.transactionsLost();
  }

  /**
   * Opens a scope, which the caller ends with {@link #commit} or else {@link #rollBack}.
   *
   * @param onlyCommands whether nothing but this session's own commands will use the connection
   */
  public static TransactionScope open(
      Session session, String subject, boolean writing, boolean onlyCommands) throws SQLException {
    TransactionScope outer = session.scope();
    boolean marked = session.isMarkedReadOnly();
    boolean outermost = outer == null && session.begin(writing);
    Savepoint savepoint = null;
    if (!outermost) {
      savepoint =
          onlyCommands
              ? session.savepointForCommands(outer != null && outer.isInOwnTransaction())
              : PlainSavepoint.set(session);
    }
    TransactionScope scope = new TransactionScope(session, subject, savepoint, writing);
    scope.readOnly = marked;
    session.setScope(scope);
    return scope;
  }

  int depth() {
    return outer == null ? 1 : outer.depth() + 1;
  }

  /** Whether ending it well stores writes. */
  public boolean commitsWrites() {
    return outermost && writing;
  }

  /** Notes that something may have been written, which ending the transaction would affect. */
  public void noteWork() {
    worked = true;
    if (outer != null) {
      outer.noteWork();
    }
  }

  boolean hasWork() {
    return worked || (outer != null && outer.hasWork());
  }

  boolean isInOwnTransaction() {
    return outer == null ? outermost : outer.isInOwnTransaction();
  }

  public void configure(TransactionOptions options) throws SQLException {
    if (!outermost && (options.isolation() != null || options.retries() > 0)) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          "an isolation level or retries cannot apply inside a transaction that is already open;"
              + " give them to the outermost one");
    }
    if (options.isolation() != null || options.isReadOnly()) {
      session.configure(options.isolation(), options.isReadOnly());
      readOnly |= options.isReadOnly();
    }
  }

  /** Whether this or a scope around it refuses writes. */
  public boolean isReadOnly() {
    return readOnly || (outer != null && outer.isReadOnly());
  }

  /** Notes that code which we cannot see has had the connection. */
  public void doubt() {
    doubted = true;
  }

  /** Lets this scope end only in a rollback, since it holds the write of a call that failed. */
  public void doom(Throwable why) {
    if (!isLost()) {
      doomed = true;
      failure = why instanceof QueryException ours ? ours : null;
    }
  }

  /** Notes that the whole transaction was ended behind our back. */
  void lose(QueryException why) {
    doomed = true;
    if (!isInDoubt()) {
      failure = why;
    }
    if (outer != null) {
      outer.lose(why);
    }
  }

  private boolean isInDoubt() {
    return doomed && failure != null && failure.errorCode() == ErrorCode.COMMIT_UNKNOWN;
  }

  /** After a rollback: throws if plain JDBC may have committed work that it was to undo. */
  public void checkUndone(Throwable cause) {
    if (isInDoubt()) {
      QueryException doubt = aborted();
      doubt.addSuppressed(cause);
      throw doubt;
    }
  }

  void noteFailure(QueryException noted) {
    doubted = true;
    if (!isLost() && noted.errorCode() != ErrorCode.TRANSACTION_ABORTED) {
      failure = noted;
    }
  }

  /** Throws if the work so far has been undone behind the caller's back. */
  public void checkAlive() {
    if (isLost()) {
      throw aborted();
    }
  }

  private boolean isLost() {
    return doomed || ended || session.transactionsLost() != lostBefore;
  }

  private QueryException aborted() {
    return isInDoubt()
        ? Failures.of(
            ErrorCode.COMMIT_UNKNOWN,
            subject,
            "the transaction was ended early, perhaps by a commit; see the cause",
            failure)
        : Failures.of(ErrorCode.TRANSACTION_ABORTED, subject, failure);
  }

  /** Keeps the work. If this throws, the caller rolls back. */
  public void commit() {
    checkAlive();
    boolean committing = commitsWrites() && !session.isClosed();
    try {
      liftReadOnly();
      if (savepoint == null) {
        session.commit(doubted);
      } else {
        savepoint.release(doubted);
      }
    } catch (SQLException e) {
      QueryException failed = session.failed(e, subject, committing);
      throw failed.errorCode() == ErrorCode.TRANSACTION_ABORTED ? aborted() : failed;
    }
    ended = true;
    session.setScope(outer);
  }

  /** Undoes the work. Trouble in doing so is added to the failure that led here. */
  public void rollBack(Throwable cause) {
    if (ended) {
      return;
    }
    try {
      try {
        endInnerScopes();
        session.setScope(outer);
        undo();
      } finally {
        session.setScope(outer);
        liftReadOnly();
      }
    } catch (SQLException e) {
      cause.addSuppressed(e);
      doomed = true;
      if (outermost) {
        // A pool that does not roll back would lend the work on, for the next borrower to commit.
        session.discard();
      } else {
        session.markBroken();
      }
    }
    if (outer != null && isLost() && !outer.isInDoubt()) {
      outer.doomed = true;
      outer.failure = failure;
    }
    ended = true;
  }

  /**
   * Undoes the work so far and frees its locks. The scope stays open, so that what plain JDBC sends
   * before {@link #rollBack} does not commit by itself.
   */
  public void rewind() throws SQLException {
    if (ended) {
      return;
    }
    endInnerScopes();
    if (savepoint == null) {
      session.restartTransaction();
    } else if (session.transactionsLost() == lostBefore) {
      savepoint.rewind();
    }
  }

  /** Only a stopped transaction ends while its body still has scopes open. */
  private void endInnerScopes() throws SQLException {
    for (TransactionScope inner = session.scope();
        inner != null && inner != this;
        inner = inner.outer) {
      inner.ended = true;
      session.setScope(inner.outer);
      inner.liftReadOnly();
    }
  }

  private void undo() throws SQLException {
    if (savepoint == null) {
      session.rollBack();
      if (session.wasCommittedEarly()) {
        lose(PlainJdbc.endedTransaction(subject, true));
      }
    } else if (session.transactionsLost() == lostBefore) {
      if (!savepoint.undo() && outer != null) {
        outer.doubt();
      }
      doomed = false;
    }
  }

  private void liftReadOnly() throws SQLException {
    if (readOnly && (outer == null || !outer.isReadOnly())) {
      session.endReadOnly();
    }
    readOnly = false;
  }
}

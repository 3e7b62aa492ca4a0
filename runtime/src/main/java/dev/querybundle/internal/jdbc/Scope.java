package dev.querybundle.internal.jdbc;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Work that is kept or undone as a whole: a transaction, or a savepoint if one is open. */
public final class Scope {
  private final Session session;
  private final String subject;
  private final @Nullable Scope outer;
  private final @Nullable Savepoint savepoint;
  private final boolean outermost;
  private final boolean writing;
  private final int lostBefore;
  private boolean readOnly;
  private boolean doubted;
  private boolean doomed;
  private @Nullable QueryException failure;

  private Scope(Session session, String subject, @Nullable Savepoint savepoint, boolean writing) {
    this.session = session;
    this.subject = subject;
    this.outer = session.scope();
    this.savepoint = savepoint;
    this.outermost = savepoint == null;
    this.writing = writing;
    this.lostBefore = session.transactionsLost();
  }

  /** Opens a scope, which the caller ends with {@link #commit} or else {@link #rollBack}. */
  public static Scope open(Session session, String subject, boolean writing) throws SQLException {
    boolean marked = session.isMarkedReadOnly();
    boolean outermost = session.scope() == null && session.begin(writing);
    return enter(session, subject, outermost ? null : PlainSavepoint.set(session), writing, marked);
  }

  /** Opens a scope in which nothing but this session's own commands will use the connection. */
  public static Scope openForCommands(Session session, String subject, boolean writing)
      throws SQLException {
    Scope outer = session.scope();
    boolean marked = session.isMarkedReadOnly();
    boolean outermost = outer == null && session.begin(writing);
    boolean inOwnTransaction = outer != null && outer.isInOwnTransaction();
    return enter(
        session,
        subject,
        outermost ? null : session.savepointForCommands(inOwnTransaction),
        writing,
        marked);
  }

  private static Scope enter(
      Session session,
      String subject,
      @Nullable Savepoint savepoint,
      boolean writing,
      boolean readOnly) {
    Scope scope = new Scope(session, subject, savepoint, writing);
    scope.readOnly = readOnly;
    session.setScope(scope);
    return scope;
  }

  private boolean isInOwnTransaction() {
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
    return doomed || session.transactionsLost() != lostBefore;
  }

  private QueryException aborted() {
    return Failures.of(ErrorCode.TRANSACTION_ABORTED, subject, failure);
  }

  /** Keeps the work. If this throws, the caller rolls back. */
  public void commit() {
    checkAlive();
    boolean committing = outermost && writing && !session.isClosed();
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
    session.setScope(outer);
  }

  /** Undoes the work. Trouble in doing so is added to the failure that led here. */
  public void rollBack(Throwable cause) {
    session.setScope(outer);
    try {
      try {
        undo();
      } finally {
        liftReadOnly();
      }
    } catch (SQLException e) {
      cause.addSuppressed(e);
      session.markBroken();
      doomed = true;
    }
    if (outer != null && isLost()) {
      outer.doomed = true;
      outer.failure = failure;
    }
  }

  private void undo() throws SQLException {
    if (savepoint == null) {
      session.rollBack();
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

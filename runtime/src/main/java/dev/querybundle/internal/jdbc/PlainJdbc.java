package dev.querybundle.internal.jdbc;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One loan of a session's connection to the application's code. Afterwards its statements are
 * closed, a transaction that it began is ended and its settings are put back; if that fails, the
 * connection is discarded.
 */
public final class PlainJdbc {
  /** An unfinished COPY makes pgjdbc's next statement wait for ever. */
  private static final Duration CLEAN_UP_LIMIT = Duration.ofSeconds(5);

  private final Session session;
  private final String subject;
  private final TransactionOwner owner;
  private final @Nullable PlainJdbc outer;
  private final @Nullable TransactionScope scope;
  private final Map<String, String> settings;
  private final Handover handover;
  private boolean ended;
  private volatile boolean revoked;

  public PlainJdbc(Session session, String subject) throws SQLException {
    this.session = session;
    this.subject = subject;
    this.owner = session.owner();
    this.outer = session.plainJdbc();
    this.scope = session.scope();
    // What is set in the caller's transaction may be meant to last as long as that does.
    this.settings = owner == TransactionOwner.CALLER ? Map.of() : session.settings();
    this.handover = session.handOver(scope != null && scope.hasWork());
    if (scope != null) {
      scope.doubt();
      scope.noteWork();
    }
    session.setPlainJdbc(this);
  }

  /** Runs a hook, whose settings and writes are meant to last. */
  public static void runHook(Session session, Db.ConnectionHook hook) throws SQLException {
    session.outsideEmptyTransaction(
        () -> {
          boolean inTransaction = session.owner() != TransactionOwner.NOBODY;
          Handover handover = session.handOver(false);
          boolean succeeded = false;
          try {
            hook.setUp(handover.connection());
            succeeded = true;
          } finally {
            handover.takeBack(false);
            if (!inTransaction && session.owner() != TransactionOwner.NOBODY) {
              try {
                if (succeeded && session.hasOpenTransaction()) {
                  session.control("COMMIT");
                }
              } finally {
                session.abandonTransaction();
              }
            }
          }
          return true;
        });
  }

  public Connection connection() {
    return handover.connection();
  }

  /** Whether the application's statements commit by themselves, unless it begins a transaction. */
  public boolean commitsEachStatement() {
    return owner == TransactionOwner.NOBODY;
  }

  /**
   * As far as the engine can, takes the connection from code that is still running: in this loan,
   * and those around it that began after the given one.
   */
  public void revokeSince(@Nullable PlainJdbc spared) {
    for (PlainJdbc loan = this; loan != null && !loan.equals(spared); loan = loan.outer) {
      loan.revoked = true;
      loan.handover.takeBack(true);
    }
  }

  public boolean isRevoked() {
    return revoked;
  }

  /** Ends this loan and those around it by closing the connection, which rolls back. */
  public void closeAll() {
    session.markBroken();
    session.closeConnection();
    for (PlainJdbc loan = this; loan != null; loan = loan.outer) {
      loan.end();
    }
  }

  public void end() {
    if (ended) {
      return;
    }
    ended = true;
    session.setPlainJdbc(outer);
    try (Cancellation limit = session.isRemote() ? Cancellation.after(CLEAN_UP_LIMIT) : null) {
      Interruption.during(limit, this::cleanUp);
    } catch (SQLException e) {
      if (!session.isClosed()) {
        Background.log("A connection could not be cleaned after plain JDBC", e);
      }
      session.discard();
    }
  }

  static QueryException endedTransaction(String subject, boolean mayHaveCommitted) {
    return Failures.of(
        mayHaveCommitted ? ErrorCode.COMMIT_UNKNOWN : ErrorCode.TRANSACTION_ABORTED,
        subject,
        "plain JDBC ended a transaction that it did not begin",
        null);
  }

  /** What the caller should hear of a failure that ended the loan. */
  public QueryException explain(QueryException failure) {
    boolean stopped =
        failure.errorCode() == ErrorCode.TIMEOUT || failure.errorCode() == ErrorCode.CANCELLED;
    return stopped && commitsEachStatement() && handover.isKnownToHaveCommitted()
        ? Failures.of(
            ErrorCode.COMMIT_UNKNOWN,
            subject,
            "it was stopped after some of its work was committed",
            failure)
        : failure;
  }

  /** After {@link #end}: throws if a write that the code took for done could not be committed. */
  public void checkWritesFinished() {
    SQLException failure = handover.lostWrite();
    if (failure != null) {
      throw session.classify(failure, subject);
    }
  }

  private boolean cleanUp() throws SQLException {
    handover.takeBack(false);
    if (session.isClosed()) {
      // Behind a pool's closed wrapper is a connection that now belongs to someone else.
      session.markBroken();
      return false;
    }
    if (scope != null && handover.hasEndedTransaction()) {
      scope.lose(endedTransaction(subject, handover.mayHaveCommitted()));
    } else if (owner == TransactionOwner.NOBODY && session.owner() != TransactionOwner.NOBODY) {
      if (session.hasOpenTransaction()) {
        Background.log(subject + " left a transaction open, which is rolled back", null);
      }
      session.abandonTransaction();
    }
    session.afterUnknownWork();
    if (!settings.isEmpty()) {
      session.changedSettings().note(settings, session.settings());
    }
    return true;
  }
}

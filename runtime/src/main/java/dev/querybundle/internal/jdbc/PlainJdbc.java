package dev.querybundle.internal.jdbc;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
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
  private final Owner owner;
  private final @Nullable PlainJdbc outer;
  private final @Nullable Scope scope;
  private final Map<String, String> settings;
  private final Handover handover;
  private boolean ended;

  public PlainJdbc(Session session, String subject) throws SQLException {
    this.session = session;
    this.subject = subject;
    this.owner = session.owner();
    this.outer = session.plainJdbc();
    this.scope = session.scope();
    // What is set in the caller's transaction may be meant to last as long as that does.
    this.settings = owner == Owner.CALLER ? Map.of() : session.settings();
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
          boolean inTransaction = session.owner() != Owner.NOBODY;
          Handover handover = session.handOver(false);
          boolean succeeded = false;
          try {
            hook.setUp(handover.connection());
            succeeded = true;
          } finally {
            handover.takeBack(false);
            if (!inTransaction && session.owner() != Owner.NOBODY) {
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
    return owner == Owner.NOBODY;
  }

  /**
   * Takes the connection from code that is still running, in this loan and those around it that
   * began after the given one. False if the engine cannot.
   */
  public boolean revokeSince(@Nullable PlainJdbc spared) {
    if (equals(spared)) {
      return true;
    }
    if (!handover.canRevoke()) {
      return false;
    }
    try {
      handover.takeBack(true);
    } catch (SQLException e) {
      session.discard();
    }
    return outer == null || outer.revokeSince(spared);
  }

  /** Ends this loan and those around it. */
  public void endAll() {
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

  private boolean cleanUp() throws SQLException {
    handover.takeBack(false);
    if (session.isClosed()) {
      // Behind a pool's closed wrapper is a connection that now belongs to someone else.
      session.markBroken();
      return false;
    }
    if (scope != null && handover.hasEndedTransaction()) {
      scope.lose(
          Failures.of(
              handover.mayHaveCommitted()
                  ? ErrorCode.COMMIT_UNKNOWN
                  : ErrorCode.TRANSACTION_ABORTED,
              subject,
              "plain JDBC ended a transaction that it did not begin",
              null));
    } else if (owner == Owner.NOBODY && session.owner() != Owner.NOBODY) {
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

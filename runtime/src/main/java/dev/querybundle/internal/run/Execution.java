package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.NoRowException;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionOwner;
import dev.querybundle.internal.render.Call;
import dev.querybundle.internal.render.Program;
import dev.querybundle.internal.render.Programs;
import dev.querybundle.spi.Binder;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Query;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The life of one call: bind, open, run, then {@link #finish} or {@link #fail}, and always {@link
 * #close}.
 */
final class Execution implements AutoCloseable {
  /** What must be undone if the call fails after its only statement succeeded. */
  enum Undo {
    NOTHING,
    ROWS_WRITTEN,
    ANY_WRITE
  }

  private final DefaultDb db;
  private final Query query;
  private final @Nullable CallReport report;
  private final @Nullable Cancellation cancellation;
  private @Nullable Call firstCall;
  private @Nullable CallSession held;
  private @Nullable CommandRunner statements;
  private @Nullable ResultRows streamed;
  private @Nullable Throwable failure;
  private boolean writes;
  private boolean byCursor;
  private boolean holdsStreamTransaction;
  private boolean committing;

  /** The write that runs without a savepoint of its own, if this is such a call. */
  private @Nullable Command unguarded;

  Execution(Db db, Query query) {
    this.db = DefaultDb.from(db);
    this.query = query;

    this.cancellation = this.db.startClock();
    this.report = CallReport.start(this.db, query.name());
  }

  RuntimeException report(RuntimeException failed) {
    return db.report(failed);
  }

  String name() {
    return query.name();
  }

  Program program() {
    return Programs.of(query, db.source().engine(cancellation));
  }

  <P> Call bind(Binder<P> binder, P params) {
    return bind(program(), binder, params);
  }

  <P> Call bind(Program program, Binder<P> binder, P params) {
    Call call = program.newCall();
    call.findConvertersIn(db.listeners());
    binder.bind(Objects.requireNonNull(params, "params"), call);
    call.complete();
    if (firstCall == null) {
      firstCall = call;
    }
    return call;
  }

  void open(Call call, Undo undo) throws SQLException {
    acquire(call.program());
    begin(call, undo);
  }

  private void begin(Call call, Undo undo) throws SQLException {
    Session session = held().session();
    Command first = call.commands()[0];
    // A lone command is left bare: some, such as VACUUM, cannot run inside a transaction.
    boolean undoable =
        (first.effect() == Effect.WRITE && undo != Undo.NOTHING)
            || (first.effect() == Effect.CALL && undo == Undo.ANY_WRITE);
    boolean mayWaitForItself = HeldLocks.mayBlock(session, first);
    if (call.commands().length > 1
        // A failure would take the streams' transaction with it.
        || session.streamsOwnTransaction()
        || mayWaitForItself
        || (writes && session.isMarkedReadOnly())
        || (byCursor && session.fetchesManyRows() && session.owner() == TransactionOwner.NOBODY)
        || (undoable && needsUndoing(first, undo))) {
      openScope(!byCursor, mayWaitForItself);
    } else {
      unguarded = undoable ? first : null;
      committing = writes && session.commitsEachStatement();
    }
  }

  /** A write of one row can go without a savepoint where a scope of ours can be failed instead. */
  private boolean needsUndoing(Command write, Undo undo) throws SQLException {
    Session session = held().session();
    return !(query.isAtMostOneRow()
        && undo == Undo.ANY_WRITE
        && !byCursor
        && write.effect() == Effect.WRITE
        && session.scope() != null
        && write.writtenTable().seemsAlone(session));
  }

  /** Keeps what a failed call may have written from being committed. */
  private void doomIfWritten(Command write, Throwable cause) {
    Session session = held().session();
    try {
      // Asked again, since the table may have gained a trigger.
      if (cause instanceof NoRowException
          && statements().rowsAffected() == 0
          && write.writtenTable().checkAlone(session)) {
        return;
      }
    } catch (SQLException e) {
      cause.addSuppressed(held().failed(e, false));
    }
    Objects.requireNonNull(session.scope()).doom(cause);
  }

  /** Opens for a batch, and gives its items. */
  <P> Iterator<P> openBatch(Iterable<P> items) throws SQLException {
    CallSession call = acquire(program());
    // Any other iterable may use the connection between items, in ways that we cannot see.
    boolean plain = items instanceof Collection;
    openScope(plain, HeldLocks.mayBlock(call.session(), null));
    return plain ? items.iterator() : new BatchItems<>(call, items);
  }

  private void openScope(boolean onlyCommands, boolean mayWaitForItself) throws SQLException {
    held().openScope(writes, onlyCommands, mayWaitForItself);
  }

  /** Opens and runs for reading in constant memory, with all rows read before the call returns. */
  Rows openVisit(Call call) throws SQLException {
    Program program = call.program();
    Session session = acquire(program).session();
    // Only a proven read can be run again if its rows turn out to be many.
    if (program.isProvenRead()
        && call.commands().length == 1
        && FetchSizer.oneIsEnoughFor(program)
        && !HeldLocks.mayBlock(session, call.commands()[0])) {
      ResultRows few = statements().runForFewRows(call);
      if (few != null) {
        return nested(few);
      }
    }
    byCursor = true;
    begin(call, Undo.ROWS_WRITTEN);
    return rows(call);
  }

  /**
   * Opens and runs for a stream. A write is run to its end and kept, so that what is stored does
   * not depend on the consumer; then its rows are {@linkplain ResultRows#isDetached detached}.
   */
  ResultRows openStream(Call call) throws SQLException {
    Session session = acquire(call.program()).session();
    Command[] commands = call.commands();
    byCursor = true;
    boolean whole =
        writes
            && (!session.streamsWrites() || Arrays.stream(commands).anyMatch(Command::changesRows));
    if (whole) {
      begin(call, Undo.ANY_WRITE);
      ResultRows rows = statements().runForRows(call, true);
      streamed = rows;
      rows.detach();
      finish();
      return rows;
    }
    boolean mayWaitForItself = HeldLocks.mayBlock(session, commands[0]);
    holdsStreamTransaction = session.beginStream();
    if (mayWaitForItself) {
      session.limitLockWaits();
    }
    if (commands.length > 1) {
      openScope(false, false);
    }
    ResultRows rows = statements().runForRows(call, true);
    streamed = rows;
    // Other calls may run before the stream ends, and must not be inside its scope.
    held().keepScope();
    held().onStop(this::letGo);
    if (statements().guard(rows, commands[commands.length - 1]).fearsUnseenWrites()) {
      rows.readAhead();
    }
    if (session.plainJdbc() != null) {
      // The plain JDBC around this call may write at any moment.
      session.beforeEachWrite();
    }
    return rows;
  }

  private CallSession acquire(Program program) {
    writes = !program.onlyReads();
    Access access = writes ? Access.WRITE : program.isProvenRead() ? Access.REPLICA : Access.READ;
    if (!writes && firstCall != null && db.source().isPrivateToWriter(firstCall.commands())) {
      access = Access.PRIVATE_READ;
    }
    CallSession call = CallSession.acquire(db.source(), access, cancellation, name());
    held = call;
    statements = new CommandRunner(call.session(), name());
    if (writes) {
      call.noteWork();
    }
    return call;
  }

  CallSession held() {
    return Objects.requireNonNull(held);
  }

  CommandRunner statements() {
    return Objects.requireNonNull(statements);
  }

  /** Runs a call's statements and gives the last one's rows. */
  Rows rows(Call call) throws SQLException {
    ResultRows flat = statements().runForRows(call, byCursor);
    noteCommit();
    return nested(flat);
  }

  Rows nested(ResultRows flat) {
    Nest nest = query.nest();
    return nest == null ? flat : new NestedRows(flat, nest, byCursor);
  }

  /** Hands the thread back to a stream's consumer. */
  void pauseStream() {
    held().hold(writes ? HeldLocks.ROWS : HeldLocks.TABLES);
    held().pauseStream();
  }

  private void noteCommit() {
    if (committing) {
      committing = false;
      held().afterCommit();
    }
  }

  void finish() throws SQLException {
    statements().closeRows();
    noteCommit();
    held().commit();
    if (holdsStreamTransaction) {
      holdsStreamTransaction = false;
      held().beginCleanUp();
      committing = writes;
      held().session().endStream();
    }
  }

  /** Frees and undoes what the call holds, and returns or throws what its caller should see. */
  RuntimeException fail(Throwable thrown) {
    Throwable cause = ResultRows.ReadFailure.unwrap(thrown);
    if (held != null) {
      held.beginCleanUp();
      statements().discard(cause);
      if (cause instanceof SQLException driverFailure) {
        cause = held.failed(driverFailure, committing);
      }
      // The engine undoes a statement that it has failed itself.
      if (unguarded != null && !(thrown instanceof SQLException)) {
        doomIfWritten(unguarded, cause);
      }
      held.rollBack(cause);
      letGo(cause);
    }
    if (streamed != null) {
      streamed.close();
    }
    failure = cause;
    return db.report(unchecked(cause));
  }

  static RuntimeException unchecked(Throwable cause) {
    if (cause instanceof Error error) {
      throw error;
    }
    return cause instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(cause);
  }

  /** The streams' transaction commits even so, since it may hold the work of others. */
  private void letGo(Throwable cause) {
    statements().discard(cause);
    if (holdsStreamTransaction) {
      holdsStreamTransaction = false;
      try {
        held().session().endStream();
      } catch (SQLException e) {
        cause.addSuppressed(held().failed(e, false));
      }
    }
  }

  @Override
  public void close() {
    if (held != null && failure == null && (held.hasScope() || statements().hasOpenRows())) {
      // Only a checked exception that the application's code threw by stealth gets here.
      RuntimeException unused = fail(new IllegalStateException("The call was abandoned"));
    }
    if (held != null) {
      held.close();
    }
    if (cancellation != null) {
      cancellation.close();
    }
    if (report != null) {
      report.end(firstCall, statements == null ? 0 : statements.rowsOf(query), failure);
    }
  }
}

package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Scope;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Shape;
import dev.querybundle.internal.jdbc.Stopper;
import dev.querybundle.internal.render.Call;
import dev.querybundle.internal.render.Program;
import dev.querybundle.internal.render.Programs;
import dev.querybundle.spi.Binder;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Query;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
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

  private final Database db;
  private final Query query;
  private final long startNanos;
  private final @Nullable Stopper stopper;
  private @Nullable Call firstCall;
  private @Nullable Use use;
  private @Nullable Statements statements;
  private @Nullable Scope scope;
  private @Nullable Throwable failure;
  private boolean writes;
  private boolean streaming;
  private boolean holdsStreamTransaction;
  private boolean committing;

  Execution(Db db, Query query) {
    this.db = Database.from(db);
    this.query = query;
    this.startNanos = this.db.listeners().isEmpty() ? 0 : System.nanoTime();
    this.stopper = this.db.startClock();
  }

  String name() {
    return query.name();
  }

  Program program() {
    return Programs.of(query, db.source().engine());
  }

  <P> Call bind(Binder<P> binder, P params) {
    return bind(program(), binder, params);
  }

  <P> Call bind(Program program, Binder<P> binder, P params) {
    Call call = program.newCall();
    binder.bind(Objects.requireNonNull(params, "params"), call);
    call.complete();
    if (firstCall == null) {
      firstCall = call;
    }
    return call;
  }

  void open(Call call, Undo undo) throws SQLException {
    Use held = acquire(call.program());
    Effect effect = call.commands()[0].effect();
    // A lone command is left bare: some, such as VACUUM, cannot run inside a transaction.
    boolean undoable =
        (effect == Effect.WRITE && undo != Undo.NOTHING)
            || (effect == Effect.CALL && undo == Undo.ANY_WRITE);
    if (undoable
        || call.commands().length > 1
        || held.isBesideStream()
        || held.mayWaitForItself()
        || (writes && held.session().isMarkedReadOnly())) {
      openScope(held, true);
    } else {
      committing = writes && held.session().commitsEachStatement();
    }
  }

  void openBatch(Iterable<?> items) throws SQLException {
    // Any other iterable may use the connection between items, in ways that we cannot see.
    openScope(acquire(program()), items instanceof Collection);
  }

  private void openScope(Use held, boolean onlyCommands) throws SQLException {
    boolean mayWaitForItself = held.mayWaitForItself();
    scope =
        onlyCommands
            ? Scope.openForCommands(held.session(), name(), writes)
            : Scope.open(held.session(), name(), writes);
    refuseWritesIfReadOnly(scope);
    if (mayWaitForItself) {
      held.session().limitLockWaits();
    }
  }

  /** Opens for reading in constant memory. */
  void openStream(Call call) throws SQLException {
    acquire(call.program());
    beginStream(call, false);
  }

  /** Opens and runs for reading in constant memory, with all rows read before the call returns. */
  Rows openVisit(Call call) throws SQLException {
    Program program = call.program();
    Use held = acquire(program);
    // Only a proven read can be run again if its rows turn out to be many.
    if (program.isProvenRead()
        && call.commands().length == 1
        && Fetches.oneIsEnoughFor(program)
        && !held.mayWaitForItself()) {
      ResultRows few = statements().runForFewRows(call);
      if (few != null) {
        return nested(few);
      }
    }
    beginStream(call, true);
    return rows(call);
  }

  private void beginStream(Call call, boolean visiting) throws SQLException {
    Session session = use().session();
    streaming = true;
    boolean mayWaitForItself = use().mayWaitForItself();
    holdsStreamTransaction = session.beginStream();
    if (mayWaitForItself) {
      session.limitLockWaits();
    }
    boolean writesRows = call.commands()[0].effect() == Effect.WRITE;
    if (call.commands().length > 1 || (writesRows && (visiting || mustReadAtOnce(call)))) {
      scope = Scope.open(session, name(), writes);
      refuseWritesIfReadOnly(scope);
    }
  }

  private void refuseWritesIfReadOnly(Scope opened) throws SQLException {
    if (writes && opened.isReadOnly()) {
      use().session().beforeWrite();
    }
  }

  /** Whether the last statement is a write that cannot stay open. */
  boolean mustReadAtOnce(Call call) {
    Command last = call.commands()[call.commands().length - 1];
    return !Shape.onlyReads(last.effect()) && !use().session().streamsWrites();
  }

  private Use acquire(Program program) {
    writes = !program.onlyReads();
    Access access = writes ? Access.WRITE : program.isProvenRead() ? Access.REPLICA : Access.READ;
    if (!writes && firstCall != null && db.source().isPrivateToWriter(firstCall.commands())) {
      access = Access.PRIVATE_READ;
    }
    Use held = Use.of(db.source(), access, stopper, name());
    use = held;
    statements = new Statements(held.session(), name());
    return held;
  }

  private Use use() {
    return Objects.requireNonNull(use);
  }

  Statements statements() {
    return Objects.requireNonNull(statements);
  }

  /** Runs a call's statements and gives the last one's rows. */
  Rows rows(Call call) throws SQLException {
    ResultRows flat = statements().runForRows(call, streaming);
    if (committing) {
      // The statement has committed, so it is too late to report it stopped.
      use().detach();
    }
    return nested(flat);
  }

  Rows nested(ResultRows flat) throws SQLException {
    Nest nest = query.nest();
    return nest == null ? flat : new NestedRows(flat, nest, streaming);
  }

  /** Ends the scope of a stream's statements, since others may run before the stream ends. */
  void keepWrites() {
    if (scope != null) {
      scope.commit();
      scope = null;
    }
  }

  /** Hands the thread back to a stream's consumer. */
  void pause() {
    use().detach();
  }

  void resume() {
    use().reattach(name());
  }

  void finish() throws SQLException {
    statements().closeRows();
    if (scope != null) {
      use().commit(scope, name());
      scope = null;
    }
    if (holdsStreamTransaction) {
      use().detach();
      holdsStreamTransaction = false;
      committing = writes;
      use().session().endStream(true);
    }
  }

  /** Frees and undoes what the call holds, and returns or throws what its caller should see. */
  RuntimeException fail(Throwable thrown) {
    Throwable cause = thrown instanceof ResultRows.ReadFailure read ? read.driverFailure() : thrown;
    if (use != null) {
      statements().discard(cause);
      if (cause instanceof SQLException driverFailure) {
        cause = use.session().failed(driverFailure, name(), committing);
      }
      use.rollBack(scope, cause);
      scope = null;
      abandonStreamTransaction(cause);
    }
    failure = cause;
    if (cause instanceof Error error) {
      throw error;
    }
    return cause instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(cause);
  }

  private void abandonStreamTransaction(Throwable cause) {
    if (holdsStreamTransaction) {
      holdsStreamTransaction = false;
      try {
        use().session().endStream(false);
      } catch (SQLException e) {
        use().session().markBroken();
        cause.addSuppressed(e);
      }
    }
  }

  @Override
  public void close() {
    if (use != null && failure == null && (scope != null || statements().hasOpenRows())) {
      // Only a checked exception that the application's code threw by stealth gets here.
      RuntimeException unused = fail(new IllegalStateException("The call was abandoned"));
    }
    if (stopper != null) {
      stopper.close();
    }
    if (use != null) {
      use.close();
    }
    if (!db.listeners().isEmpty()) {
      tellListeners();
    }
  }

  private void tellListeners() {
    long rows = 0;
    if (statements != null && failure == null) {
      rows = query.returnsRows() ? statements.rowsRead() : statements.rowsAffected();
    }
    ErrorCode code = failure instanceof QueryException ours ? ours.errorCode() : null;
    QueryListener.Event event =
        new FinishedCall(
            name(),
            firstCall == null ? List.of() : firstCall.sqlStatements(),
            Duration.ofNanos(System.nanoTime() - startNanos),
            rows,
            failure != null,
            code);
    for (QueryListener listener : db.listeners()) {
      try {
        listener.onQuery(event);
      } catch (RuntimeException e) {
        // Throwing would make a committed write look as if it had failed.
        Background.log("A QueryListener threw", e);
      }
    }
  }
}

package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Cursor;
import dev.querybundle.internal.jdbc.CursorGuard;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.JoinedCommands;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.RenderedStatement;
import dev.querybundle.internal.jdbc.Repetition;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionScope;
import dev.querybundle.internal.render.Call;
import dev.querybundle.internal.render.Program;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Query;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs commands on a session, one at a time, and counts their rows. */
final class CommandRunner {
  private final Session session;
  private final String subject;
  private final @Nullable JoinedCommands joined;
  private @Nullable Prepared prepared;
  private @Nullable ResultSet result;
  private @Nullable FetchSizer fetches;
  private CursorGuard guard = CursorGuard.NONE;
  private boolean resultIsOfWrite;
  private long rowsAffected;
  private long rowsRead;

  CommandRunner(Session session, String subject) {
    this(session, subject, null);
  }

  /**
   * @param joined the commands that will be asked for, in their order, if they are sent together
   */
  CommandRunner(Session session, String subject, @Nullable JoinedCommands joined) {
    this.joined = joined;
    this.session = session;
    this.subject = subject;
  }

  Session session() {
    return session;
  }

  long rowsAffected() {
    return rowsAffected;
  }

  /** The rows so far that count for a query: those read, or those affected if it returns none. */
  long rowsOf(Query query) {
    return query.returnsRows() ? rowsRead : rowsAffected;
  }

  /** Runs every statement, dropping any rows. */
  void runAll(Call call) throws SQLException {
    for (Command command : call.commands()) {
      run(command, call.values());
    }
  }

  ResultRows runForRows(Call call, boolean streaming) throws SQLException {
    Command[] commands = call.commands();
    for (int i = 0; i < commands.length - 1; i++) {
      run(commands[i], call.values());
    }
    Command last = commands[commands.length - 1];
    return rowsOf(call, last, start(last, call.values(), streaming ? call.program() : null));
  }

  /**
   * Runs a read without a cursor, where that is cheaper and its rows fit in one fetch. Null if not,
   * and then the read may have run in vain.
   */
  @Nullable ResultRows runForFewRows(Call call) throws SQLException {
    checkMayGoOn();
    Command read = call.commands()[0];
    prepared = read.prepareScrollable(session, call.values());
    if (prepared == null) {
      return null;
    }
    prepared.statement().setMaxRows(FetchSizer.MAX_ROWS + 1);
    result = prepared.execute(session, true);
    if (result != null) {
      if (result.absolute(FetchSizer.MAX_ROWS + 1)) {
        call.program().noteManyRows();
        closeRows();
        return null;
      }
      result.beforeFirst();
      fetches = new FetchSizer(session, call.program());
    }
    return rowsOf(call, read, result);
  }

  /** Runs calls of one write in a single round trip, and hands over each one's rows in turn. */
  void runTogether(Repetition repetition, List<Call> calls, Chunks.Reader reader)
      throws SQLException {
    closeRows();
    checkMayGoOn();
    session.beforeEachWrite();
    List<@Nullable Object[]> values = new ArrayList<>(calls.size());
    for (Call call : calls) {
      values.add(call.values());
    }
    Prepared all = repetition.prepare(values);
    prepared = all;
    resultIsOfWrite = true;
    for (int i = 0; i < calls.size(); i++) {
      ResultSet rows = take(i == 0 ? all.execute(session, false) : all.nextResult(), all);
      reader.read(rowsOf(calls.get(i), calls.get(i).commands()[0], rows));
    }
    closeRows();
  }

  private ResultRows rowsOf(Call call, Command last, @Nullable ResultSet rows) throws SQLException {
    return new ResultRows(this, call, rows, rows == null ? null : last.read(session, rows));
  }

  void runChunk(Batch batch, List<@Nullable Object[]> chunk) throws SQLException {
    checkMayGoOn();
    session.beforeEachWrite();
    rowsAffected += batch.run(chunk);
  }

  private void run(Command command, @Nullable Object[] values) throws SQLException {
    ResultSet rows = start(command, values, null);
    // On SQLite a write with RETURNING reports some failures only at the end of its rows.
    while (rows != null && rows.next()) {
      rowsAffected += resultIsOfWrite ? 1 : 0;
    }
    closeRows();
  }

  /** Starts a statement; by cursor if its rows are those of a streamed query. */
  private @Nullable ResultSet start(
      Command command, @Nullable Object[] values, @Nullable Program streamed) throws SQLException {
    closeRows();
    resultIsOfWrite = command.effect() == Effect.WRITE;
    if (joined != null) {
      // It may have run, and been committed, with an earlier one: too late to stop it.
      prepared = joined.next();
      return take(prepared.execute(session, false), prepared);
    }
    checkMayGoOn();
    if (!RenderedStatement.onlyReads(command.effect())) {
      session.beforeEachWrite();
    }
    prepared =
        streamed != null
            ? command.prepareCursor(session, values)
            : command.prepare(session, values);
    PreparedStatement statement = prepared.statement();
    if (streamed != null && session.fetchesManyRows()) {
      fetches = new FetchSizer(session, streamed);
      statement.setFetchSize(fetches.size());
    }
    return take(prepared.execute(session, RenderedStatement.onlyReads(command.effect())), prepared);
  }

  private @Nullable ResultSet take(@Nullable ResultSet rows, Prepared executed)
      throws SQLException {
    result = rows;
    if (rows == null && resultIsOfWrite) {
      rowsAffected += executed.updateCount();
    }
    return rows;
  }

  /** A batch's iterator may have run queries of its own, and swallowed their failure. */
  private void checkMayGoOn() {
    session.checkNotStopped(subject);
    TransactionScope scope = session.scope();
    if (scope != null) {
      scope.checkAlive();
    }
  }

  /** Prepares the open result for the application's code to run between its rows. */
  CursorGuard guard(Cursor cursor, Command command) throws SQLException {
    guard = session.guard(cursor, command);
    return guard;
  }

  private boolean next(ResultSet rows) throws SQLException {
    guard.beforeRow(fetches != null && fetches.isDue());
    try {
      return rows.next();
    } catch (SQLException e) {
      Failures.cleanUpAfter(e, guard::afterFailedRow);
      throw e;
    }
  }

  /** Moves to the next row of {@link #runForRows}. */
  boolean advance() throws SQLException {
    if (result == null || !next(result)) {
      if (fetches != null) {
        fetches.onEnd();
      }
      return false;
    }
    if (fetches != null) {
      fetches.onRow(result);
    }
    session.checkNotStopped(subject);
    rowsRead++;
    rowsAffected += resultIsOfWrite ? 1 : 0;
    return true;
  }

  boolean hasOpenRows() {
    return prepared != null;
  }

  private void dropGuard() {
    guard.close();
    guard = CursorGuard.NONE;
  }

  void closeRows() throws SQLException {
    fetches = null;
    dropGuard();
    if (result != null) {
      result.close();
      result = null;
    }
    if (prepared != null) {
      prepared.release();
      prepared = null;
    }
  }

  /** Frees the open statement after a failure. */
  void discard(Throwable failure) {
    dropGuard();
    if (!(failure instanceof SQLException)) {
      Failures.cleanUpAfter(failure, this::closeRows);
    }
    if (prepared != null) {
      prepared.discard(failure);
    }
    prepared = null;
    result = null;
  }
}

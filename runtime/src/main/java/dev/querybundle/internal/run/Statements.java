package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.Scope;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Shape;
import dev.querybundle.internal.render.Call;
import dev.querybundle.spi.Effect;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs commands on a session, one at a time, and counts their rows. */
final class Statements {
  private static final int FETCH_SIZE = 1000;

  private final Session session;
  private final String subject;
  private @Nullable Prepared prepared;
  private @Nullable ResultSet result;
  private boolean resultIsOfWrite;
  private long rowsAffected;
  private long rowsRead;

  Statements(Session session, String subject) {
    this.session = session;
    this.subject = subject;
  }

  Session session() {
    return session;
  }

  long rowsAffected() {
    return rowsAffected;
  }

  long rowsRead() {
    return rowsRead;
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
    ResultSet rows = start(last, call.values(), streaming);
    return new ResultRows(this, call, rows, rows == null ? null : last.read(session, rows));
  }

  void runChunk(Batch batch, List<@Nullable Object[]> chunk) throws SQLException {
    checkMayGoOn();
    rowsAffected += batch.run(chunk);
  }

  private void run(Command command, @Nullable Object[] values) throws SQLException {
    ResultSet rows = start(command, values, false);
    // On SQLite a write with RETURNING reports some failures only at the end of its rows.
    while (rows != null && rows.next()) {
      rowsAffected += resultIsOfWrite ? 1 : 0;
    }
    closeRows();
  }

  private @Nullable ResultSet start(Command command, @Nullable Object[] values, boolean streaming)
      throws SQLException {
    closeRows();
    checkMayGoOn();
    prepared = command.prepare(session, values);
    PreparedStatement statement = prepared.statement();
    if (streaming && session.streamsWrites()) {
      statement.setFetchSize(FETCH_SIZE);
    }
    resultIsOfWrite = command.effect() == Effect.WRITE;
    result = session.execute(statement, Shape.onlyReads(command.effect()));
    if (result == null && resultIsOfWrite) {
      rowsAffected += statement.getLargeUpdateCount();
    }
    return result;
  }

  /** A batch's iterator may have run queries of its own, and swallowed their failure. */
  private void checkMayGoOn() {
    session.checkNotStopped(subject);
    Scope scope = session.scope();
    if (scope != null) {
      scope.checkAlive();
    }
  }

  /** Moves to the next row of {@link #runForRows}. */
  boolean advance() throws SQLException {
    if (result == null || !result.next()) {
      return false;
    }
    session.checkNotStopped(subject);
    rowsRead++;
    rowsAffected += resultIsOfWrite ? 1 : 0;
    return true;
  }

  boolean hasOpenRows() {
    return prepared != null;
  }

  void closeRows() throws SQLException {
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
    if (!(failure instanceof SQLException)) {
      try {
        closeRows();
      } catch (SQLException e) {
        failure.addSuppressed(e);
      }
    }
    if (prepared != null) {
      prepared.discard(failure);
    }
    prepared = null;
    result = null;
  }
}

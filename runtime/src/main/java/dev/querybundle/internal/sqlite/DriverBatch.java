package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.Prepared;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The driver's own batch: the statement runs once for each row, with least work in between. */
final class DriverBatch implements Batch {
  /** The driver keeps room for the values of a statement's largest batch. */
  private static final int MAX_ROWS = 128;

  private final SqliteSession session;
  private final SqliteCommand command;

  DriverBatch(SqliteSession session, SqliteCommand command) {
    this.session = session;
    this.command = command;
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    long affected = 0;
    for (int from = 0; from < chunk.size(); from += MAX_ROWS) {
      affected += send(chunk.subList(from, Math.min(from + MAX_ROWS, chunk.size())));
    }
    return affected;
  }

  private long send(List<@Nullable Object[]> rows) throws SQLException {
    Prepared prepared = session.prepare(command.sql(), true);
    try {
      PreparedStatement statement = prepared.statement();
      long lastBytes = 0;
      for (@Nullable Object[] values : rows) {
        lastBytes = command.bindAll(statement, values);
        statement.addBatch();
      }
      long affected = Arrays.stream(statement.executeLargeBatch()).sum();
      SqliteCommand.evictIfLarge(prepared, lastBytes);
      prepared.release();
      return affected;
    } catch (SQLException | RuntimeException | Error e) {
      prepared.discard(e);
      throw e;
    }
  }
}

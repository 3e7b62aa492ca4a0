package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Batch;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The driver's own batch: one statement for each row, with no wait between them. */
final class PipelinedBatch implements Batch {

  private final PostgresSession session;
  private final PostgresCommand command;

  PipelinedBatch(PostgresSession session, PostgresCommand command) {
    this.session = session;
    this.command = command;
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    if (chunk.isEmpty()) {
      return 0;
    }
    session.sendDueSavepoint();
    ParameterLayout wiring = command.wiring(session, chunk.get(0));

    try (PreparedStatement statement = command.batchStatement(session, wiring.batchSql())) {
      for (@Nullable Object[] values : chunk) {
        wiring.bind(statement, values);
        statement.addBatch();
      }
      return Arrays.stream(statement.executeLargeBatch()).sum();
    }
  }
}

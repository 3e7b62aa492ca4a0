package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Batch;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The driver's own batch: one statement for each row, with no wait between them. */
final class PipelinedBatch implements Batch {
  /**
   * With reWriteBatchedInserts the driver merges statements that start with INSERT. An upsert would
   * then fail on a repeated key, and lose its count.
   */
  static final String NOT_TO_BE_MERGED = "WITH querybundle_unmerged AS (SELECT) ";

  private final PostgresSession session;
  private final PostgresCommand command;
  private final boolean upsert;

  PipelinedBatch(PostgresSession session, PostgresCommand command, boolean upsert) {
    this.session = session;
    this.command = command;
    this.upsert = upsert;
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    if (chunk.isEmpty()) {
      return 0;
    }
    session.sendDueSavepoint();
    Wiring wiring = command.wiring(session, chunk.get(0));
    String sql = upsert ? NOT_TO_BE_MERGED + wiring.sql() : wiring.sql();
    try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
      for (@Nullable Object[] values : chunk) {
        wiring.bind(statement, values);
        statement.addBatch();
      }
      long affected = 0;
      for (long count : statement.executeLargeBatch()) {
        affected += count == Statement.SUCCESS_NO_INFO ? 1 : count;
      }
      return affected;
    }
  }
}

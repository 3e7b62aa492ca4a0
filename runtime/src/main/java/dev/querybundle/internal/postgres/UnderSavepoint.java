package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.Session;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A statement whose text first sets a savepoint. That lets it run again when a new column has
 * failed its server-prepared {@code *}, which otherwise would end the transaction.
 */
final class UnderSavepoint extends Prepared {
  private static final String RESULT_TYPE_CHANGED = "0A000";

  private final RidingSavepoint savepoint;
  private final boolean star;

  UnderSavepoint(PreparedStatement statement, RidingSavepoint savepoint, boolean star) {
    super(statement);
    this.savepoint = savepoint;
    this.star = star;
  }

  @Override
  public @Nullable ResultSet execute(Session session, boolean onlyReads) throws SQLException {
    savepoint.noteSent();
    try {
      statement().execute();
    } catch (SQLException e) {
      if (!star || !RESULT_TYPE_CHANGED.equals(e.getSQLState())) {
        throw e;
      }
      // Having seen this error, the driver prepares anew.
      savepoint.goBackAndRelease();
      statement().execute();
    }
    return nextResult();
  }
}

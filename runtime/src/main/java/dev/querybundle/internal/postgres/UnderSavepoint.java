package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.Session;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/**
 * A statement whose text first sets a savepoint. That lets it run again when a new column has
 * failed its server-prepared {@code *}, which otherwise would end the transaction.
 */
final class UnderSavepoint extends Prepared {

  private final InlineSavepoint savepoint;
  private final boolean star;

  UnderSavepoint(PreparedStatement statement, InlineSavepoint savepoint, boolean star) {
    super(statement);
    this.savepoint = savepoint;
    this.star = star;
  }

  @Override
  public @Nullable ResultSet execute(Session session, boolean onlyReads) throws SQLException {
    savepoint.noteSent();
    try {
      (star ? unwrapped(session) : statement()).execute();
    } catch (SQLException e) {
      if (!star || !PostgresErrors.saysResultTypeChanged(e)) {
        throw e;
      }
      // Having seen this error, the driver prepares anew.
      savepoint.goBackAndRelease();
      statement().execute();
    }
    return nextResult();
  }

  /** HikariCP would drop the connection, and the transaction with it, on seeing the failure. */
  private PreparedStatement unwrapped(Session session) throws SQLException {
    if (statement() instanceof PGStatement
        || !statement().isWrapperFor(PGStatement.class)
        || !(statement().unwrap(PGStatement.class) instanceof PreparedStatement own)) {
      return statement();
    }
    // This tells the pool that there is work to roll back if the transaction is abandoned.
    session.connection().getMetaData();
    return own;
  }
}

package dev.querybundle.internal.jdbc;

import java.sql.PreparedStatement;
import java.sql.SQLException;

/** A statement that one call has the use of. */
public class Prepared {
  private final PreparedStatement statement;

  public Prepared(PreparedStatement statement) {
    this.statement = statement;
  }

  public final PreparedStatement statement() {
    return statement;
  }

  /** Ends a use that went well. Any result set must be closed first. */
  public void release() throws SQLException {
    statement.close();
  }

  /** Ends a use after a failure, which any further one is added to. */
  public void discard(Throwable failure) {
    try {
      statement.close();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }
}

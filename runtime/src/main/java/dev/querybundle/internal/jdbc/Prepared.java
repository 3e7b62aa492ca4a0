package dev.querybundle.internal.jdbc;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A prepared statement, reserved for one call. */
public class Prepared {
  private final PreparedStatement statement;

  public Prepared(PreparedStatement statement) {
    this.statement = statement;
  }

  public final PreparedStatement statement() {
    return statement;
  }

  /** Executes it; returns its rows, if it gives any. */
  public @Nullable ResultSet execute(Session session, boolean onlyReads) throws SQLException {
    return session.execute(statement, onlyReads);
  }

  /** How many rows it changed, if it gave none. */
  public long updateCount() throws SQLException {
    return statement.getLargeUpdateCount();
  }

  /** Moves on to the result of the next statement in its text; returns its rows, if any. */
  public final @Nullable ResultSet nextResult() throws SQLException {
    return statement.getMoreResults() ? statement.getResultSet() : null;
  }

  /** Ends a use that went well. Any result set must be closed first. */
  public void release() throws SQLException {
    statement.close();
  }

  /** Ends a use after a failure, which any further one is added to. */
  public void discard(Throwable failure) {
    Failures.cleanUpAfter(failure, statement::close);
  }
}

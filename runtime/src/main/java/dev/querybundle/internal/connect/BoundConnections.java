package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Session;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;

/**
 * Tells a framework's transaction from a pool that merely has autocommit off. To mistake the first
 * would commit the framework's work, and to mistake the second would lose ours.
 *
 * <p>Only a framework lends one connection twice at once. Asking a full pool for two would wait, so
 * that is tried only on a data source whose transactions seem to outlive a close.
 */
record BoundConnections(DataSource dataSource, Engine engine) {
  private static final String MARK = "SAVEPOINT querybundle_bound";
  private static final String IN_FAILED_TRANSACTION = "25P02";

  /** Whether the data source hands this thread an open transaction. Closes the given connection. */
  boolean isBound(Connection first) throws SQLException {
    return (hidesAnOpenLoan(first) || markOutlivesClose()) && lendsTwice();
  }

  /** The usual case, which costs no round trip: a framework's handle around a pool's. */
  private boolean hidesAnOpenLoan(Connection handle) throws SQLException {
    Connection behind;
    try (handle) {
      behind = handle.getMetaData().getConnection();
    }
    return !behind.isClosed() && engine.attach(behind).physical() != behind;
  }

  private boolean markOutlivesClose() throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      if (connection.getAutoCommit()) {
        return false;
      }
      mark(connection);
    }
    try (Connection connection = dataSource.getConnection()) {
      return takesMark(connection);
    }
  }

  private boolean lendsTwice() throws SQLException {
    try (Connection one = dataSource.getConnection();
        Connection other = dataSource.getConnection()) {
      if (engine.attach(one).physical() == engine.attach(other).physical()) {
        return true;
      }
      // Wrappers that will not unwrap hide whether they are the same.
      mark(one);
      if (takesMark(other)) {
        return true;
      }
      one.rollback();
      return false;
    }
  }

  private static void mark(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(MARK);
    } catch (SQLException e) {
      if (!IN_FAILED_TRANSACTION.equals(e.getSQLState())) {
        throw e;
      }
    }
  }

  /** Removes the mark, if this connection's transaction is the one that has it. */
  private boolean takesMark(Connection connection) throws SQLException {
    Session session = engine.attach(connection);
    if (connection.getAutoCommit() || !session.hasOpenTransaction()) {
      return false;
    }
    try (Statement statement = connection.createStatement()) {
      statement.execute("RELEASE " + MARK);
      return true;
    } catch (SQLException e) {
      // A transaction that had failed already is for its owner to end.
      if (IN_FAILED_TRANSACTION.equals(e.getSQLState())) {
        return true;
      }
      connection.rollback();
      return false;
    }
  }
}

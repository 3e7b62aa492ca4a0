package dev.querybundle.internal.connect;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Session;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Opens and closes the connections that a pool owns. */
record Opener(Connector connector, Db.@Nullable ConnectionHook onConnect) {
  Session open() {
    Connection connection;
    try {
      connection = connector.connect();
    } catch (SQLException | IllegalArgumentException e) {
      // sqlite-jdbc throws the second for a setting that it cannot parse.
      Throwable cause = Passwords.hiddenIn(e);
      throw Failures.of(
          Sources.codeOfNoConnection(), Sources.SUBJECT, String.valueOf(cause.getMessage()), cause);
    }
    try {
      if (onConnect != null) {
        onConnect.setUp(connection);
        connection.setAutoCommit(true);
      }
      return connector.engine().attach(connection);
    } catch (SQLException e) {
      closeAfter(connection, e);
      throw Failures.of(
          ErrorCode.CONNECTION_FAILED, Sources.SUBJECT, "the connection hook failed", e);
    } catch (RuntimeException | Error e) {
      closeAfter(connection, e);
      throw e;
    }
  }

  static void closeAfter(Connection connection, Throwable failure) {
    try {
      connection.close();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  static void close(Session session) {
    try {
      session.connection().close();
    } catch (SQLException e) {
      Background.log("A connection could not be closed", e);
    }
  }

  /** Undoes a transaction that plain JDBC left open, or gives the connection up. */
  static void tidy(Session session) {
    try {
      session.abandonTransaction();
    } catch (SQLException e) {
      session.markBroken();
    }
  }
}

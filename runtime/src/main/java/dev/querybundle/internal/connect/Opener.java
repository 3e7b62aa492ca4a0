package dev.querybundle.internal.connect;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.PlainJdbc;
import dev.querybundle.internal.jdbc.Session;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Opens and closes connections. */
record Opener(Connector connector, Db.@Nullable ConnectionHook onConnect) {
  Session open() {
    Connection connection;
    try {
      connection = connector.connect();
    } catch (SQLException | IllegalArgumentException e) {
      // sqlite-jdbc throws the second for a setting that it cannot parse.
      Throwable cause = Passwords.hiddenIn(e);
      throw Failures.of(
          ConnectionSources.codeOfNoConnection(),
          ConnectionSources.SUBJECT,
          String.valueOf(cause.getMessage()),
          cause);
    }
    try {
      Session session = connector.engine().attach(connection);
      if (onConnect != null) {
        PlainJdbc.runHook(session, onConnect);
      }
      return session;
    } catch (SQLException e) {
      Failures.cleanUpAfter(e, connection::close);
      throw Failures.of(
          ErrorCode.CONNECTION_FAILED, ConnectionSources.SUBJECT, "the connection hook failed", e);
    } catch (RuntimeException | Error e) {
      Failures.cleanUpAfter(e, connection::close);
      throw e;
    }
  }

  /** Attaching counts as borrowing: a framework's handle may ask its pool only then. */
  static Session borrow(DataSource dataSource, Engine engine) throws SQLException {
    Connection connection = dataSource.getConnection();
    try {
      return engine.attach(connection);
    } catch (SQLException | RuntimeException | Error e) {
      Failures.cleanUpAfter(e, connection::close);
      throw e;
    }
  }
}

package dev.querybundle.internal.postgres;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.postgresql.PGConnection;

/** Opens the PostgreSQL connections of {@code Db.open}. */
public final class PostgresConnector implements Connector {
  /** The driver's own limit covers only the socket's opening, and not a server that then stalls. */
  private static final String LOGIN_SECONDS = "30";

  private final PostgresUrl url;
  private final AtomicBoolean warned = new AtomicBoolean();

  public PostgresConnector(String given) {
    try {
      url =
          PostgresUrl.parse(given)
              .withDefault("logServerErrorDetail", "false")
              .withDefault("tcpKeepAlive", "true");
    } catch (SQLException e) {
      throw new QueryException(ErrorCode.CONNECTION_FAILED, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public Engine engine() {
    return PostgresEngine.INSTANCE;
  }

  @Override
  public boolean hasOneWriter() {
    return false;
  }

  @Override
  public Connection connect() throws SQLException {
    Connection connection = url.withDefault("socketTimeout", LOGIN_SECONDS).connect();
    try {
      PGConnection driver = connection.unwrap(PGConnection.class);
      if (!url.settings().containsKey("prepareThreshold") && isBehindPooler(connection, driver)) {
        driver.setPrepareThreshold(0);
      }
      if (!url.settings().containsKey("socketTimeout")) {
        connection.setNetworkTimeout(Runnable::run, 0);
      }
      if (!warned.getAndSet(true)) {
        url.unknownSettings().forEach(warning -> Background.log(warning, null));
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /**
   * A pooler such as PgBouncer makes up the process id that it announces. Behind one, a named
   * statement may be missing from, or already on, the next transaction's backend.
   */
  private static boolean isBehindPooler(Connection connection, PGConnection driver)
      throws SQLException {
    String backend = new OneOffSql(connection).text("SELECT pg_catalog.pg_backend_pid()");
    return !backend.equals(String.valueOf(driver.getBackendPID()));
  }
}

package dev.querybundle.internal.connect;

import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Interruption;
import dev.querybundle.internal.jdbc.JdbcWork;
import dev.querybundle.internal.postgres.PostgresConnector;
import dev.querybundle.internal.postgres.PostgresEngine;
import dev.querybundle.internal.postgres.PostgresUrl;
import dev.querybundle.internal.sqlite.SqliteConnector;
import dev.querybundle.internal.sqlite.SqliteEngine;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Creates the connection source for each kind of {@code Db}. An engine's classes load only when its
 * database is met.
 */
public final class ConnectionSources {
  static final String SUBJECT = "connecting";

  private ConnectionSources() {}

  public static ConnectionSource of(Connection connection) {
    return new CallersConnection(Objects.requireNonNull(connection, "connection"));
  }

  public static ConnectionSource borrowing(
      DataSource dataSource, boolean joining, Db.@Nullable ConnectionHook onConnect) {
    return new BorrowedConnections(dataSource, joining, null, onConnect);
  }

  public static ConnectionSource managed(
      DataSource dataSource, Db.Framework framework, Db.@Nullable ConnectionHook onConnect) {
    return new BorrowedConnections(
        dataSource, true, Objects.requireNonNull(framework, "framework"), onConnect);
  }

  public static ConnectionSource replicated(
      ConnectionSource primary, List<ConnectionSource> replicas) {
    return new ReplicaRouter(primary, replicas);
  }

  public static ConnectionSource open(String url, DbOptions options) {
    Dialect dialect = dialectOf(url);
    try {
      return switch (dialect) {
        case SQLITE -> open(new SqliteConnector(url), options);
        case POSTGRESQL -> open(new PostgresConnector(url), options);
      };
    } catch (NoClassDefFoundError e) {
      String driver =
          switch (dialect) {
            case SQLITE -> "org.xerial:sqlite-jdbc";
            case POSTGRESQL -> "org.postgresql:postgresql";
          };
      throw Failures.of(
          ErrorCode.CONNECTION_FAILED, SUBJECT, "add " + driver + " to the class path", e);
    }
  }

  /** Opens the first connection at once, so that a wrong URL fails here and not in a query. */
  public static ConnectionSource open(Connector connector, DbOptions options) {
    Opener opener = new Opener(connector, options.onConnect());
    if (connector.hasOneWriter()) {
      return new WriterAndReaders(opener, options);
    }
    Pool pool = new Pool(opener, options, true);
    pool.acquire(Access.WRITE, null).close();
    return pool;
  }

  private static Dialect dialectOf(String url) {
    if (url.regionMatches(true, 0, "jdbc:sqlite:", 0, "jdbc:sqlite:".length())) {
      return Dialect.SQLITE;
    }
    if (PostgresUrl.hasScheme(url)) {
      return Dialect.POSTGRESQL;
    }
    // Not quoted, since it may hold a password.
    throw new QueryException(
        ErrorCode.CONNECTION_FAILED,
        "the URL must start with jdbc:sqlite:, jdbc:postgresql: or postgres://");
  }

  static Engine engineOf(Connection connection) throws SQLException {
    String product = connection.getMetaData().getDatabaseProductName();
    if (product.equals("SQLite")) {
      return SqliteEngine.INSTANCE;
    }
    if (product.equals("PostgreSQL")) {
      return PostgresEngine.INSTANCE;
    }
    throw new QueryException(
        ErrorCode.WRONG_DIALECT, "the database is " + product + ", not SQLite or PostgreSQL");
  }

  /**
   * Borrows on this thread, since a data source may go by it: for a transaction, or for a tenant.
   */
  public static <T extends @Nullable Object> T waitFor(
      JdbcWork<T> borrow, @Nullable Cancellation cancellation) {
    try {
      return Interruption.during(cancellation, borrow);
    } catch (SQLException | RuntimeException e) {
      if (cancellation != null) {
        cancellation.check(SUBJECT);
      }
      throw e instanceof SQLException driver ? noConnection(driver) : (RuntimeException) e;
    }
  }

  static QueryException noConnection(SQLException cause) {
    return Failures.of(codeOfNoConnection(), SUBJECT, Passwords.hiddenIn(cause));
  }

  /** An interrupt ends a pool's wait, and closes the socket that a virtual thread waits on. */
  static ErrorCode codeOfNoConnection() {
    return Thread.currentThread().isInterrupted()
        ? ErrorCode.CANCELLED
        : ErrorCode.CONNECTION_FAILED;
  }
}

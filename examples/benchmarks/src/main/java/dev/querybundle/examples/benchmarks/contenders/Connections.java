package dev.querybundle.examples.benchmarks.contenders;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * One connection that is kept open, or a pool.
 *
 * @param kept null for a pool
 */
record Connections(DataSource source, @Nullable Connection kept, boolean sqlite) {
  /** Four readers and a writer. */
  private static final int POOL_SIZE = 5;

  /** Work on a connection. */
  interface Work<T> {
    T on(Connection connection) throws SQLException;
  }

  static Connections open(String url, Access access) throws SQLException {
    boolean sqlite = url.startsWith("jdbc:sqlite:");
    if (access == Access.DIRECT) {
      Connection connection = DriverManager.getConnection(url);
      return new Connections(new SingleConnectionDataSource(connection, false), connection, sqlite);
    }
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    config.setMaximumPoolSize(POOL_SIZE);
    return new Connections(new HikariDataSource(config), null, sqlite);
  }

  <T> T use(Work<T> work) throws SQLException {
    if (kept != null) {
      return work.on(kept);
    }
    try (Connection borrowed = source.getConnection()) {
      return work.on(borrowed);
    }
  }

  <T> T inTransaction(Work<T> work) throws SQLException {
    return use(
        connection -> {
          connection.setAutoCommit(false);
          try {
            return work.on(connection);
          } catch (SQLException | RuntimeException e) {
            connection.rollback();
            throw e;
          } finally {
            // This commits. After commit(), sqlite-jdbc would begin a second, empty transaction.
            connection.setAutoCommit(true);
          }
        });
  }

  void close() throws SQLException {
    if (kept != null) {
      kept.close();
    } else if (source instanceof HikariDataSource pool) {
      pool.close();
    }
  }
}

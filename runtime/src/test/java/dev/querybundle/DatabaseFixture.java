package dev.querybundle;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.querybundle.internal.connect.ConnectionSources;
import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.postgres.PostgresConnector;
import dev.querybundle.internal.run.DefaultDb;
import dev.querybundle.internal.sqlite.SqliteConnector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.sqlite.SQLiteDataSource;

/**
 * One test's real database and every way into it. Register it as an extension: after the test it
 * fails on any connection, statement, result set or transaction that was left open, and on any of
 * the runtime's threads that still has work.
 */
public final class DatabaseFixture implements AfterEachCallback {
  /** The kinds of Db. */
  public enum Via {
    CONNECTION,
    POOL,
    POOL_WITHOUT_AUTOCOMMIT,
    OPEN
  }

  private final JdbcCensus census = new JdbcCensus();
  private final List<Connection> connections = new ArrayList<>();
  private final List<HikariDataSource> pools = new ArrayList<>();
  private final List<Db> opened = new ArrayList<>();
  private Path folder;
  private String url;

  /** Makes the database and runs these statements in it. */
  public DatabaseFixture create(Dialect dialect, String... setUp) throws IOException, SQLException {
    if (dialect == Dialect.SQLITE) {
      folder = Files.createTempDirectory("querybundle");
      url = TestDatabases.newUrl(dialect, folder) + "?synchronous=off";
    } else {
      url = TestDatabases.newSchemaUrl();
    }
    run(setUp);
    return this;
  }

  /** Makes the ways in that follow use another URL, or the same with more settings. */
  public DatabaseFixture useUrl(String other) {
    url = other;
    return this;
  }

  public String url() {
    return url;
  }

  public JdbcCensus census() {
    return census;
  }

  public Db db() throws SQLException {
    return db(Via.CONNECTION);
  }

  public Db db(Via via) throws SQLException {
    return switch (via) {
      case CONNECTION -> Db.of(connection());
      case POOL -> Db.of(pool(true, 2));
      case POOL_WITHOUT_AUTOCOMMIT -> Db.of(pool(false, 2));
      case OPEN -> open(DbOptions.defaults());
    };
  }

  /** A connection that the test must leave in autocommit. */
  public Connection connection() throws SQLException {
    Connection connection = census.connect(url);
    connections.add(connection);
    return connection;
  }

  public HikariDataSource pool(boolean autoCommit, int size) {
    return pool(autoCommit, size, config -> {});
  }

  public HikariDataSource pool(boolean autoCommit, int size, Consumer<HikariConfig> settings) {
    HikariConfig config = new HikariConfig();
    config.setDataSource(unpooled());
    config.setAutoCommit(autoCommit);
    config.setMaximumPoolSize(size);
    config.setMinimumIdle(0);
    settings.accept(config);
    HikariDataSource pool = new HikariDataSource(config);
    pools.add(pool);
    return pool;
  }

  /** A data source that opens a new connection each time. */
  public DataSource unpooled() {
    String target = url;
    return new SQLiteDataSource() {
      @Override
      public Connection getConnection() throws SQLException {
        return census.connect(target);
      }
    };
  }

  /** What {@code Db.open} gives, with its connections watched. */
  public Db open(DbOptions options) {
    Connector real =
        url.startsWith("jdbc:sqlite:") ? new SqliteConnector(url) : new PostgresConnector(url);
    Connector watched =
        new Connector() {
          @Override
          public Engine engine() {
            return real.engine();
          }

          @Override
          public Connection connect() throws SQLException {
            return census.watch(real.connect());
          }

          @Override
          public boolean hasOneWriter() {
            return real.hasOneWriter();
          }

          @Override
          public boolean canShare(Connection first) throws SQLException {
            return real.canShare(first);
          }
        };
    Db db = new DefaultDb(ConnectionSources.open(watched, options));
    opened.add(db);
    return db;
  }

  /** Runs statements on a connection of their own. */
  public void run(String... statements) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  /** The committed rows of a query, each as its columns' texts joined by bars. */
  public List<String> committed(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      List<String> all = new ArrayList<>();
      while (rows.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
          row.add(rows.getString(i));
        }
        all.add(row.toString());
      }
      return all;
    }
  }

  @Override
  public void afterEach(ExtensionContext context) throws SQLException, IOException {
    List<String> threads = ThreadCensus.leaks();
    List<String> leaks = census.leaks();
    leaks.addAll(threads);
    for (Connection connection : connections) {
      if (!connection.isClosed() && !connection.getAutoCommit()) {
        leaks.add("a transaction on the caller's connection");
      }
      connection.close();
    }
    for (HikariDataSource pool : pools) {
      if (pool.getHikariPoolMXBean().getActiveConnections() > 0) {
        leaks.add("a borrowed connection");
      }
      pool.close();
    }
    opened.forEach(Db::close);
    if (census.openConnections() > 0) {
      leaks.add(census.openConnections() + " connections");
    }
    if (folder != null) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
    assertThat(leaks).as("left open").isEmpty();
  }
}

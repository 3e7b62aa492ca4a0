package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Connector;
import dev.querybundle.internal.jdbc.Engine;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.sqlite.JDBC;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** Opens SQLite with foreign keys, WAL and a busy timeout, unless the URL sets them itself. */
public final class SqliteConnector implements Connector {
  private static final int BUSY_MILLIS = 10_000;
  private static final int PAUSE_MILLIS = 10;

  private final String url;

  public SqliteConnector(String url) {
    this.url = url;
  }

  @Override
  public Engine engine() {
    return SqliteEngine.INSTANCE;
  }

  @Override
  public boolean hasOneWriter() {
    return true;
  }

  @Override
  public Connection connect() throws SQLException {
    Properties settings = new Properties();
    setUnlessInUrl(settings, "foreign_keys", "true");
    setUnlessInUrl(settings, "busy_timeout", String.valueOf(BUSY_MILLIS));
    // SQLite's own mutex adds nothing: the driver locks around every call.
    int flags =
        SQLiteOpenMode.READWRITE.flag | SQLiteOpenMode.CREATE.flag | SQLiteOpenMode.NOMUTEX.flag;
    setUnlessInUrl(settings, "open_mode", String.valueOf(flags));
    Connection connection = JDBC.createConnection(url, settings);
    try {
      if (!isInUrl("journal_mode")) {
        turnOnWal(connection);
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /** Two processes that switch at once can get BUSY whatever the timeout. */
  private static void turnOnWal(Connection connection) throws SQLException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(BUSY_MILLIS);
    while (true) {
      try (Statement statement = connection.createStatement()) {
        statement.execute("PRAGMA journal_mode = WAL");
        return;
      } catch (SQLException e) {
        SQLiteErrorCode code = SqliteErrors.primaryCodeOf(e);
        if (code == SQLiteErrorCode.SQLITE_READONLY || code == SQLiteErrorCode.SQLITE_CANTOPEN) {
          return;
        }
        if (code != SQLiteErrorCode.SQLITE_BUSY || System.nanoTime() - deadline > 0) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
      }
    }
  }

  /** With a shared cache or exclusive locking, readers would fail against our own writer. */
  @Override
  public boolean canShare(Connection first) throws SQLException {
    if (Stream.of("vfs=memdb", "cache=shared", "shared_cache=true").anyMatch(this::hasSetting)
        || Pragmas.read(first, "main.locking_mode").equals("exclusive")) {
      return false;
    }
    try (Statement statement = first.createStatement();
        ResultSet main = statement.executeQuery("PRAGMA database_list")) {
      return main.next() && !main.getString("file").isEmpty();
    }
  }

  private void setUnlessInUrl(Properties settings, String key, String value) {
    if (!isInUrl(key)) {
      settings.setProperty(key, value);
    }
  }

  private boolean isInUrl(String key) {
    return hasSetting(key + "=");
  }

  private boolean hasSetting(String start) {
    String lower = url.toLowerCase(Locale.ROOT);
    return lower.contains("?" + start) || lower.contains("&" + start);
  }
}

package dev.querybundle.internal.sqlite;

import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteConnectionConfig;
import org.sqlite.core.CoreDatabaseMetaData;
import org.sqlite.jdbc4.JDBC4DatabaseMetaData;

/**
 * A connection that remembers its statements, which the driver cannot list. One that is left open
 * keeps SQLite from committing, or holds on to an old snapshot. It extends the driver's class since
 * {@code Function.create} and the like accept no other.
 */
final class TrackedConnection extends SQLiteConnection {
  private static final int FIRST_SWEEP = 64;

  private final Connection inner;
  private final SQLiteConnection driver;
  private List<Statement> statements = new ArrayList<>();
  private int nextSweep = FIRST_SWEEP;
  private boolean revoked;

  /** The inner connection is the driver's own, or a wrapper of it. */
  TrackedConnection(Connection inner, SQLiteConnection driver) {
    super(driver.getDatabase());
    this.inner = inner;
    this.driver = driver;
  }

  /** The driver's own connection; null behind a wrapper that will not unwrap. */
  static @Nullable SQLiteConnection driverOf(Connection connection) throws SQLException {
    SQLiteConnection found =
        connection.isWrapperFor(SQLiteConnection.class)
            ? connection.unwrap(SQLiteConnection.class)
            : null;
    return found instanceof TrackedConnection tracked ? tracked.driver : found;
  }

  /** Closes them all, and returns the last error of a statement that closing brought to its end. */
  @Nullable SQLException closeStatements(boolean revoke) {
    List<Statement> open;
    synchronized (this) {
      revoked |= revoke;
      open = List.copyOf(statements);
    }
    SQLException failure = null;
    for (Statement statement : open) {
      // The driver holds this lock until it has opened a running statement's generated keys.
      synchronized (driver) {
        try {
          // The driver lets a closed statement run again, so a pool's wrapper must stay open to
          // close it once more.
          (revoke ? statement.unwrap(Statement.class) : statement).close();
        } catch (SQLException e) {
          failure = e;
        } catch (NullPointerException closedByItsUserAtOnce) {
          // The driver's close is not thread-safe, and the other thread finishes it.
        }
      }
    }
    return failure;
  }

  private synchronized Connection usable() throws SQLException {
    if (revoked) {
      throw new SQLException("the connection was taken back when its call was stopped");
    }
    return inner;
  }

  private synchronized <S extends Statement> S track(S statement) throws SQLException {
    if (statements.size() == nextSweep) {
      List<Statement> open = new ArrayList<>();
      for (Statement each : statements) {
        if (!each.isClosed()) {
          open.add(each);
        }
      }
      statements = open;
      nextSweep = Math.max(FIRST_SWEEP, 2 * open.size());
    }
    statements.add(statement);
    return statement;
  }

  /** The connection is only lent, and one without a file would take its database with it. */
  @Override
  public void close() {}

  /** New each time, since it keeps statements that are closed with the rest. */
  @Override
  public CoreDatabaseMetaData getSQLiteDatabaseMetaData() {
    return new JDBC4DatabaseMetaData(this);
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return type.isInstance(this) ? type.cast(this) : usable().unwrap(type);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) throws SQLException {
    return type.isInstance(this) || inner.isWrapperFor(type);
  }

  @Override
  public int getTransactionIsolation() {
    return driver.getTransactionIsolation();
  }

  @Override
  public synchronized Statement createStatement() throws SQLException {
    return track(usable().createStatement());
  }

  @Override
  public synchronized Statement createStatement(int type, int concurrency) throws SQLException {
    return track(usable().createStatement(type, concurrency));
  }

  @Override
  public synchronized Statement createStatement(int type, int concurrency, int holdability)
      throws SQLException {
    return track(usable().createStatement(type, concurrency, holdability));
  }

  @Override
  public synchronized PreparedStatement prepareStatement(String sql) throws SQLException {
    return track(usable().prepareStatement(sql));
  }

  @Override
  public synchronized PreparedStatement prepareStatement(String sql, int keys) throws SQLException {
    return track(usable().prepareStatement(sql, keys));
  }

  @Override
  public synchronized PreparedStatement prepareStatement(String sql, int[] keys)
      throws SQLException {
    return track(usable().prepareStatement(sql, keys));
  }

  @Override
  public synchronized PreparedStatement prepareStatement(String sql, String[] keys)
      throws SQLException {
    return track(usable().prepareStatement(sql, keys));
  }

  @Override
  public synchronized PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    return track(usable().prepareStatement(sql, type, concurrency));
  }

  @Override
  public synchronized PreparedStatement prepareStatement(
      String sql, int type, int concurrency, int holdability) throws SQLException {
    return track(usable().prepareStatement(sql, type, concurrency, holdability));
  }

  @Override
  public synchronized CallableStatement prepareCall(String sql) throws SQLException {
    return track(usable().prepareCall(sql));
  }

  @Override
  public synchronized CallableStatement prepareCall(String sql, int type, int concurrency)
      throws SQLException {
    return track(usable().prepareCall(sql, type, concurrency));
  }

  @Override
  public synchronized CallableStatement prepareCall(
      String sql, int type, int concurrency, int holdability) throws SQLException {
    return track(usable().prepareCall(sql, type, concurrency, holdability));
  }

  @Override
  public synchronized void setAutoCommit(boolean on) throws SQLException {
    usable().setAutoCommit(on);
  }

  @Override
  public synchronized void commit() throws SQLException {
    usable().commit();
  }

  @Override
  public synchronized void rollback() throws SQLException {
    usable().rollback();
  }

  @Override
  public synchronized void rollback(Savepoint savepoint) throws SQLException {
    usable().rollback(savepoint);
  }

  @Override
  public synchronized Savepoint setSavepoint() throws SQLException {
    return usable().setSavepoint();
  }

  @Override
  public synchronized Savepoint setSavepoint(String name) throws SQLException {
    return usable().setSavepoint(name);
  }

  @Override
  public synchronized void releaseSavepoint(Savepoint savepoint) throws SQLException {
    usable().releaseSavepoint(savepoint);
  }

  @Override
  public synchronized void setTransactionIsolation(int level) throws SQLException {
    usable().setTransactionIsolation(level);
  }

  @Override
  public synchronized void setReadOnly(boolean readOnly) throws SQLException {
    usable().setReadOnly(readOnly);
  }

  @Override
  public SQLiteConnectionConfig getConnectionConfig() {
    return driver.getConnectionConfig();
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    return inner.getAutoCommit();
  }

  @Override
  public boolean isClosed() throws SQLException {
    return inner.isClosed();
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return inner.isReadOnly();
  }

  @Override
  public boolean isValid(int seconds) throws SQLException {
    return inner.isValid(seconds);
  }

  @Override
  public String nativeSQL(String sql) throws SQLException {
    return inner.nativeSQL(sql);
  }

  @Override
  public String getCatalog() throws SQLException {
    return inner.getCatalog();
  }

  @Override
  public void setCatalog(String catalog) throws SQLException {
    inner.setCatalog(catalog);
  }

  @Override
  public SQLWarning getWarnings() throws SQLException {
    return inner.getWarnings();
  }

  @Override
  public void clearWarnings() throws SQLException {
    inner.clearWarnings();
  }

  @Override
  public Map<String, Class<?>> getTypeMap() throws SQLException {
    return inner.getTypeMap();
  }

  @Override
  public void setTypeMap(Map<String, Class<?>> types) throws SQLException {
    inner.setTypeMap(types);
  }

  @Override
  public int getHoldability() throws SQLException {
    return inner.getHoldability();
  }

  @Override
  public void setHoldability(int holdability) throws SQLException {
    inner.setHoldability(holdability);
  }

  @Override
  public Properties getClientInfo() throws SQLException {
    return inner.getClientInfo();
  }

  @Override
  public String getClientInfo(String name) throws SQLException {
    return inner.getClientInfo(name);
  }

  @Override
  public void setClientInfo(Properties all) throws SQLClientInfoException {
    inner.setClientInfo(all);
  }

  @Override
  public void setClientInfo(String name, String value) throws SQLClientInfoException {
    inner.setClientInfo(name, value);
  }

  @Override
  public Array createArrayOf(String type, Object[] items) throws SQLException {
    return inner.createArrayOf(type, items);
  }

  @Override
  public Struct createStruct(String type, Object[] fields) throws SQLException {
    return inner.createStruct(type, fields);
  }

  @Override
  public Blob createBlob() throws SQLException {
    return inner.createBlob();
  }

  @Override
  public Clob createClob() throws SQLException {
    return inner.createClob();
  }

  @Override
  public NClob createNClob() throws SQLException {
    return inner.createNClob();
  }

  @Override
  public SQLXML createSQLXML() throws SQLException {
    return inner.createSQLXML();
  }
}

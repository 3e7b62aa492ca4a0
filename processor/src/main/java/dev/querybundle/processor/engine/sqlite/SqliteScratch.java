package dev.querybundle.processor.engine.sqlite;

import dev.querybundle.processor.catalog.DeclaredFunction;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.sqlite.Function;
import org.sqlite.JDBC;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.SQLiteLimits;

/**
 * An in-memory database that can open no file. All SQL goes through prepared statements, because
 * the driver's plain ones also obey commands of its own that read and write files.
 */
final class SqliteScratch implements AutoCloseable {
  private static final int LONGEST_STATEMENT = 100_000_000;
  private static final int MOST_STEPS = 50_000_000;

  /**
   * The loader logs a stack trace when it cannot delete an old copy of its library, as when another
   * build deletes it first. A failure that matters is thrown as well. The field keeps the level
   * from being collected with the logger.
   */
  private static final Logger LOADER_LOG = Logger.getLogger(SQLiteJDBCLoader.class.getName());

  static {
    LOADER_LOG.setLevel(Level.OFF);
  }

  private final SQLiteConnection connection;

  SqliteScratch() {
    try {
      // DriverManager does not see a driver on the processor path.
      connection = JDBC.createConnection("jdbc:sqlite::memory:", new Properties());
      connection.setLimit(SQLiteLimits.SQLITE_LIMIT_ATTACHED, 0);
      connection.setLimit(SQLiteLimits.SQLITE_LIMIT_SQL_LENGTH, LONGEST_STATEMENT);
    } catch (SQLException e) {
      throw broken(e);
    }
  }

  Connection connection() {
    return connection;
  }

  /** For a schema's ATTACH, which the loader has pointed at memory. */
  void allowAttaching() {
    try {
      connection.setLimit(SQLiteLimits.SQLITE_LIMIT_ATTACHED, Integer.MAX_VALUE);
    } catch (SQLException e) {
      throw broken(e);
    }
  }

  /** Makes a name known. Its value is null, which passes any CHECK or unique index on seed data. */
  void declare(DeclaredFunction function) throws SQLException {
    Function.create(
        connection,
        function.name(),
        function.aggregate() ? new NullAggregate() : new NullScalar(),
        function.arguments().size(),
        Function.FLAG_DETERMINISTIC);
  }

  void run(String sql) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.execute();
    }
  }

  /** Runs a statement whose parameters are all null, and which may therefore never end. */
  void runBriefly(String sql) throws SQLException {
    ProgressHandler.setHandler(
        connection,
        MOST_STEPS,
        new ProgressHandler() {
          @Override
          protected int progress() {
            return 1;
          }
        });
    try {
      run(sql);
    } finally {
      ProgressHandler.clearHandler(connection);
    }
  }

  /** Runs one of our own statements, which has no reason to fail. */
  void command(String sql) {
    try {
      run(sql);
    } catch (SQLException e) {
      throw broken(e);
    }
  }

  /** Compiles a statement without running it, and gives its columns' labels. */
  List<String> labels(String sql) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      ResultSetMetaData columns = statement.getMetaData();
      List<String> labels = new ArrayList<>();
      int count = columnCount(columns);
      for (int i = 1; i <= count; i++) {
        labels.add(columns.getColumnLabel(i));
      }
      return labels;
    }
  }

  /** Why SQLite will not compile a statement; empty if it will. */
  String refusal(String sql) {
    try {
      connection.prepareStatement(sql).close();
      return "";
    } catch (SQLException e) {
      return reason(e);
    }
  }

  /** A query's rows as text, with the empty string for null. */
  List<List<String>> rows(String sql, String... arguments) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      try (ResultSet result = statement.executeQuery()) {
        int width = result.getMetaData().getColumnCount();
        List<List<String>> rows = new ArrayList<>();
        while (result.next()) {
          List<String> row = new ArrayList<>();
          for (int i = 1; i <= width; i++) {
            row.add(Objects.requireNonNullElse(result.getString(i), ""));
          }
          rows.add(row);
        }
        return rows;
      }
    }
  }

  /** SQLite's own words, without the driver's wrapping. */
  static String reason(SQLException e) {
    String message = String.valueOf(e.getMessage());
    int open = message.indexOf(" (");
    return message.startsWith("[SQLITE_") && open > 0 && message.endsWith(")")
        ? message.substring(open + 2, message.length() - 1)
        : message;
  }

  static IllegalStateException broken(SQLException e) {
    return new IllegalStateException("the in-memory SQLite failed: " + reason(e), e);
  }

  private static int columnCount(ResultSetMetaData columns) {
    try {
      return columns.getColumnCount();
    } catch (SQLException noColumns) {
      // The driver throws where it should say 0.
      return 0;
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw broken(e);
    }
  }

  private static final class NullScalar extends Function {
    @Override
    protected void xFunc() throws SQLException {
      result();
    }
  }

  private static final class NullAggregate extends Function.Window {
    @Override
    protected void xStep() {}

    @Override
    protected void xInverse() {}

    @Override
    protected void xValue() throws SQLException {
      result();
    }

    @Override
    protected void xFinal() throws SQLException {
      result();
    }
  }
}

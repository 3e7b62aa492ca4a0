package dev.querybundle.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs SQL that is not worth caching: scripts, settings, the catalog. Nothing stays open. */
public record OneOffSql(Connection connection) {
  /** Reads the current row. */
  public interface Reader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Work on the database. */
  public interface Work {
    void run() throws SQLException;
  }

  /** Runs a statement exactly as written. */
  public void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      if (statement.execute(sql)) {
        try (ResultSet rows = statement.getResultSet()) {
          while (rows.next()) {
            // SQLite does a statement's work only as its rows are read.
          }
        }
      }
    }
  }

  /** Runs the statements that a query gives, except these. */
  public void executeAllBut(String query, List<String> spared) throws SQLException {
    for (String sql : texts(query)) {
      if (!spared.contains(sql)) {
        execute(sql);
      }
    }
  }

  public void update(String sql, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      statement.executeUpdate();
    }
  }

  public <T> List<T> list(String sql, Reader<T> reader, @Nullable Object... values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      List<T> found = new ArrayList<>();
      if (statement.execute()) {
        try (ResultSet rows = statement.getResultSet()) {
          while (rows.next()) {
            found.add(reader.read(rows));
          }
        }
      }
      return found;
    }
  }

  /** The first column of each row, with null as empty. */
  public List<String> texts(String sql, @Nullable Object... values) throws SQLException {
    return list(sql, row -> orEmpty(row.getString(1)), values);
  }

  /** The first value; empty if it is null or there is no row. */
  public String text(String sql, @Nullable Object... values) throws SQLException {
    return texts(sql, values).stream().findFirst().orElse("");
  }

  public boolean isTrue(String sql, @Nullable Object... values) throws SQLException {
    return list(sql, row -> row.getBoolean(1), values).contains(true);
  }

  public static String orEmpty(@Nullable String text) {
    return text == null ? "" : text;
  }

  /** A failure's first line. The detail below it may quote a row's values. */
  public static String reason(Throwable failure) {
    return orEmpty(failure.getMessage()).lines().findFirst().orElse(failure.getClass().getName());
  }

  /** Whether the connection was lost, or the server ended it. */
  public static boolean isBroken(Throwable failure) {
    return failure instanceof SQLException e && orEmpty(e.getSQLState()).matches("(08|57P).*");
  }

  /** Cleans up after a failure, which stays the one that is thrown. */
  public static void after(Throwable failure, Work cleanUp) {
    try {
      cleanUp.run();
    } catch (SQLException | RuntimeException e) {
      failure.addSuppressed(e);
    }
  }

  private static void bind(PreparedStatement statement, @Nullable Object[] values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
  }
}

package dev.querybundle.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.function.Executable;

/** A database on one connection, which a test can look into. */
final class Live {
  final Dialect dialect;
  final String url;
  final Connection connection;
  final Db db;

  Live(String url, Connection connection) {
    this.url = url;
    this.connection = connection;
    this.db = Db.of(connection);
    this.dialect = db.dialect();
  }

  static void run(Db db, String sql) {
    db.withConnection(
        connection -> {
          try (Statement statement = connection.createStatement()) {
            return statement.execute(sql);
          }
        });
  }

  void run(String... statements) throws SQLException {
    for (String sql : statements) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(sql);
      }
    }
  }

  /** Each row's values, joined by bars. */
  List<String> rows(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      List<String> found = new ArrayList<>();
      while (rows.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
          row.add(rows.getString(i));
        }
        found.add(row.toString());
      }
      return found;
    }
  }

  List<String> tables() throws SQLException {
    return rows(
        dialect == Dialect.SQLITE
            ? "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') ORDER BY 1"
            : "SELECT table_name FROM information_schema.tables WHERE table_schema = 'public'"
                + " ORDER BY 1");
  }

  /** Asserts that a call fails with this code and leaves every table and row as it was. */
  QueryException refuses(ErrorCode code, Executable call) throws SQLException {
    List<String> before = contents();
    QueryException failure = fails(code, call);
    assertThat(contents()).isEqualTo(before);
    return failure;
  }

  /** Asserts that a call fails with this code and gives the connection back as it came. */
  QueryException fails(ErrorCode code, Executable call) throws SQLException {
    boolean autoCommit = connection.getAutoCommit();
    QueryException failure = assertThrows(QueryException.class, call);
    assertThat(failure.errorCode()).as(failure.getMessage()).isEqualTo(code);
    assertThat(connection.getAutoCommit()).isEqualTo(autoCommit);
    if (dialect == Dialect.POSTGRESQL) {
      assertThat(
              rows("SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"))
          .isEmpty();
    } else {
      assertThat(rows("PRAGMA foreign_keys")).containsExactly("1");
    }
    return failure;
  }

  private List<String> contents() throws SQLException {
    List<String> contents = new ArrayList<>();
    for (String table : tables()) {
      contents.add(table + rows("SELECT * FROM " + table + " ORDER BY 1"));
    }
    return contents;
  }
}

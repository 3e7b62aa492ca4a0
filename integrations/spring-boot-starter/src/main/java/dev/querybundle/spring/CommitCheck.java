package dev.querybundle.spring;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.util.ClassUtils;

/**
 * Keeps one of Spring's transactions from seeming to commit when a failure has undone it.
 * PostgreSQL answers such a commit with a silent rollback, and SQLite commits what came afterwards.
 */
final class CommitCheck {
  private static final boolean HAS_PGJDBC =
      ClassUtils.isPresent("org.postgresql.Driver", CommitCheck.class.getClassLoader());

  private boolean joined;
  private boolean ended;
  private @Nullable QueryException failure;

  /** Notes that a query takes part, and returns whether it is the first. */
  boolean join() {
    boolean first = !joined;
    joined = true;
    return first;
  }

  /** Notes that what is written from now on would not be committed with the transaction. */
  void end() {
    ended = true;
  }

  boolean hasEnded() {
    return ended;
  }

  void noteFailure(QueryException noted) {
    if (failure == null || noted.errorCode() != ErrorCode.TRANSACTION_ABORTED) {
      failure = noted;
    }
  }

  /** Throws if a commit would not keep the work. It asks the database only after a failure. */
  void verify(ConnectionHolder holder) {
    if (!joined) {
      return;
    }
    try {
      Connection connection = holder.getConnection();
      if (failure != null || (HAS_PGJDBC && Pgjdbc.hasFailed(connection))) {
        Db.of(connection).withConnection(CommitCheck::ask);
        failure = null;
      }
    } catch (QueryException | SQLException e) {
      throw new QueryException(
          ErrorCode.TRANSACTION_ABORTED,
          "commit: a failure that was caught has undone this transaction. To go on after one, catch"
              + " it around db.transaction",
          Map.of(),
          failure == null ? e : failure);
    }
  }

  private static boolean ask(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.execute("SELECT 1");
    }
  }

  /** Apart, so that it loads only where the driver is. It knows of others' failures too. */
  private static final class Pgjdbc {
    static boolean hasFailed(Connection connection) throws SQLException {
      return connection.isWrapperFor(BaseConnection.class)
          && connection.unwrap(BaseConnection.class).getTransactionState()
              == TransactionState.FAILED;
    }
  }
}

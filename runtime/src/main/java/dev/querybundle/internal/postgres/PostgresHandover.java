package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Handover;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Watches a PostgreSQL connection while plain JDBC has it. An open statement harms nothing there.
 */
final class PostgresHandover implements Handover {
  private final PostgresSession session;
  private final @Nullable String transaction;

  /** Without work, a query here would come before the application's own SET TRANSACTION. */
  PostgresHandover(PostgresSession session, boolean hasWork) throws SQLException {
    this.session = session;
    this.transaction = hasWork ? startOfTransaction() : null;
  }

  /** Null if the transaction has failed, which its commit will find. */
  private @Nullable String startOfTransaction() throws SQLException {
    try {
      return session.text(
          "SELECT pg_catalog.encode(pg_catalog.timestamptz_send(pg_catalog.now()), 'hex')");
    } catch (SQLException e) {
      if (PostgresErrors.saysTransactionHasFailed(e)) {
        return null;
      }
      throw e;
    }
  }

  @Override
  public Connection connection() {
    return session.connection();
  }

  @Override
  public boolean hasEndedTransaction() throws SQLException {
    String now = transaction == null ? null : startOfTransaction();
    return now != null && !now.equals(transaction);
  }
}

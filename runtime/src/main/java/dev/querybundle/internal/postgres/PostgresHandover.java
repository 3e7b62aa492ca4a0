package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.Handover;
import dev.querybundle.internal.jdbc.Watchdog;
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
    if (transaction != null) {
      String id = session.text("SELECT coalesce(pg_catalog.txid_current_if_assigned()::text, '')");
      if (!id.isEmpty()) {
        session.noteLent(id);
      }
    }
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

  /** Once the work is stopped, the end may be our own rollback. */
  @Override
  public boolean mayHaveCommitted() {
    Watchdog watchdog = session.watchdog();
    return watchdog == null || watchdog.reason() == null;
  }

  @Override
  public boolean hasEndedTransaction() throws SQLException {
    String now = transaction == null ? null : startOfTransaction();
    return now != null && !now.equals(transaction);
  }
}

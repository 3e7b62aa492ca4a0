package dev.querybundle.spring;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Lends the connection that Spring has bound to the thread, or else one of the pool's. Spring's own
 * proxy refuses every statement past the transaction's deadline, those that clean up included.
 */
final class BoundDataSource extends DelegatingDataSource {
  private final DataSource pool;

  BoundDataSource(DataSource pool) {
    super(pool);
    this.pool = pool;
  }

  @Override
  public Connection getConnection() throws SQLException {
    return TransactionSynchronizationManager.getResource(pool) instanceof ConnectionHolder holder
            && holder.getConnectionHandle() != null
        ? new SingleConnectionDataSource(holder.getConnection(), /* suppressClose= */ true)
            .getConnection()
        : pool.getConnection();
  }
}

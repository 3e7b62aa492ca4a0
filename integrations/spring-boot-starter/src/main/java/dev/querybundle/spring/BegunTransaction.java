package dev.querybundle.spring;

import dev.querybundle.Db;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** A transaction that Spring has begun for {@link Db#transaction}. */
final class BegunTransaction implements Db.Framework.Begun {
  private final PlatformTransactionManager manager;
  private final TransactionStatus status;
  private boolean committed;

  BegunTransaction(PlatformTransactionManager manager, TransactionStatus status) {
    this.manager = manager;
    this.status = status;
  }

  @Override
  public void commit() {
    if (TransactionSynchronizationManager.isSynchronizationActive()) {
      TransactionSynchronizationManager.registerSynchronization(
          new TransactionSynchronization() {
            @Override
            public void afterCompletion(int outcome) {
              committed = outcome == STATUS_COMMITTED;
            }
          });
    }
    manager.commit(status);
  }

  @Override
  public void rollBack() {
    manager.rollback(status);
  }

  @Override
  public boolean isCommitted() {
    return committed;
  }
}

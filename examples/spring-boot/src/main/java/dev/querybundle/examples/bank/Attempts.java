package dev.querybundle.examples.bank;

import dev.querybundle.Db;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** A log that outlasts the rollback of what it logs. */
@Service
class Attempts {
  private final Db db;

  Attempts(Db db) {
    this.db = db;
  }

  @Transactional(propagation = Propagation.REQUIRES_NEW)
  void log(String payer, long amount) {
    LogAttempt.execute(db, payer, amount);
  }
}

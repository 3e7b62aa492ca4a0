package dev.querybundle.examples.bank;

import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** A log that outlasts the rollback of what it logs. */
@Service
class Attempts {
  private final Ledger ledger;

  Attempts(Ledger ledger) {
    this.ledger = ledger;
  }

  @Transactional(propagation = Propagation.REQUIRES_NEW)
  void log(String payer, long amount) {
    ledger.logAttempt(payer, amount);
  }
}

package dev.querybundle.examples.bank;

import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class Accounts {
  private final Ledger ledger;
  private final Attempts attempts;

  Accounts(Ledger ledger, Attempts attempts) {
    this.ledger = ledger;
    this.attempts = attempts;
  }

  void open(String name, long balance) {
    ledger.openAccount(name, balance);
  }

  @Transactional
  void transfer(String from, String to, long amount) {
    // First, since SQLite has one writer: a second transaction would wait for this one's writes.
    attempts.log(from, amount);
    ledger.addToBalance(to, amount);
    ledger.addToBalance(from, -amount);
  }

  @Transactional(readOnly = true)
  long balance(String name) {
    return ledger.getBalance(name).orElseThrow();
  }
}

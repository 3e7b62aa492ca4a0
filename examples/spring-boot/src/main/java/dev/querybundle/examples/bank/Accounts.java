package dev.querybundle.examples.bank;

import dev.querybundle.Db;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class Accounts {
  private final Db db;
  private final Attempts attempts;

  Accounts(Db db, Attempts attempts) {
    this.db = db;
    this.attempts = attempts;
  }

  void open(String name, long balance) {
    OpenAccount.executeOne(db, name, balance);
  }

  @Transactional
  void transfer(String from, String to, long amount) {
    // First, since SQLite has one writer: a second transaction would wait for this one's writes.
    attempts.log(from, amount);
    AddToBalance.executeOne(db, amount, to);
    AddToBalance.executeOne(db, -amount, from);
  }

  @Transactional(readOnly = true)
  long balance(String name) {
    return GetBalance.one(db, name);
  }
}

package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TestDatabases;
import dev.querybundle.TransactionOptions;
import dev.querybundle.testing.ThrowawayPostgres;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class MoneyTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void noMoneyIsLostWhilePostgresCrashesConnectionsDieAndThreadsAreInterrupted() throws Exception {
    try (ThrowawayPostgres server = ThrowawayPostgres.start(TestDatabases.programs().folder())) {
      database
          .useUrl(server.url("postgres") + "&options=-c%20deadlock_timeout=50")
          .run(Bank.SCHEMA);
      database.run(
          "CREATE FUNCTION die() RETURNS trigger LANGUAGE plpgsql AS"
              + " 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NULL; END'",
          "CREATE CONSTRAINT TRIGGER die_in_commit AFTER INSERT ON ledger INITIALLY DEFERRED"
              + " FOR EACH ROW WHEN (NEW.id % 37 = 0) EXECUTE FUNCTION die()");
      Bank bank = new Bank(database.db(Via.OPEN), Db.of(database.pool(false, 6)));
      try (bank) {
        for (int round = 0; round < Bank.ROUNDS; round++) {
          bank.awaitProgress();
          bank.interruptAll();
          bank.awaitProgress();
          database.run(
              "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                  + " WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()");
          bank.awaitProgress();
          server.crash();
          server.resume();
        }
        bank.awaitProgress();
      }
      assertThat(bank.audit(database))
          .containsKeys(ErrorCode.COMMIT_UNKNOWN, ErrorCode.CONNECTION_FAILED);
      assertThat(database.committed("SELECT pid FROM pg_stat_activity WHERE state LIKE 'idle in%'"))
          .isEmpty();
      Patience.untilNoThreadIsLeft();
    }
  }

  /** The server has committed and waits for a standby that never comes, when the line is cut. */
  @Test
  void aCommitThatHappenedUnheardIsUnknownAndIsNotRepeated() throws Exception {
    try (ThrowawayPostgres server = ThrowawayPostgres.start(TestDatabases.programs().folder())) {
      database
          .useUrl(server.url("postgres"))
          .run(
              "CREATE TABLE jar (id int, name text)",
              "ALTER SYSTEM SET synchronous_standby_names = absent");
      server.crash();
      server.resume();
      Db db = database.db(Via.OPEN);
      Runnable alone = () -> ADD.execute(db, jar(1));
      Runnable retrying =
          () ->
              db.useTransaction(
                  TransactionOptions.defaults().retries(3), tx -> ADD.execute(tx, jar(2)));
      for (Runnable write : List.of(alone, retrying)) {
        CompletableFuture<Void> call =
            CompletableFuture.runAsync(
                () -> assertFails(ErrorCode.COMMIT_UNKNOWN, write::run),
                task -> new Thread(task).start());
        String cut =
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'";
        Patience.until(() -> !database.committed(cut).isEmpty());
        call.get(2, TimeUnit.MINUTES);
      }
      Patience.until(() -> database.committed("SELECT id FROM jar").contains("2"));
      assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "2");
    }
  }

  @Test
  void noMoneyIsLostOnSqliteWhileThreadsAreInterruptedAndTimedOut() throws Exception {
    database.create(Dialect.SQLITE, Bank.SCHEMA);
    Bank bank = new Bank(database.db(Via.OPEN), database.db(Via.OPEN));
    try (bank) {
      for (int round = 0; round < 5 * Bank.ROUNDS; round++) {
        bank.awaitProgress();
        bank.interruptAll();
      }
      bank.awaitProgress();
    }
    assertThat(bank.audit(database))
        .containsKey(ErrorCode.CANCELLED)
        .doesNotContainKey(ErrorCode.COMMIT_UNKNOWN);
    Patience.untilNoThreadIsLeft();
  }
}

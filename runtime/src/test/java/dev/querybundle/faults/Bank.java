package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** Accounts, threads that move money between them, and what each thread was told. */
final class Bank implements AutoCloseable {
  /** How many rounds of faults a test inflicts. */
  static final int ROUNDS = Integer.getInteger("querybundle.faults.rounds", 2);

  private static final int THREADS = 32;
  private static final int ACCOUNTS = 200;

  /** The ledger has no key, so that a transfer which was applied twice shows. */
  static final String[] SCHEMA = {
    "CREATE TABLE account (id INTEGER PRIMARY KEY, balance INTEGER NOT NULL)",
    "CREATE TABLE ledger (id INTEGER, source INTEGER, target INTEGER, amount INTEGER)",
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
        + ACCOUNTS
        + ") INSERT INTO account SELECT i, 1000 FROM n"
  };

  private static final WriteQuery<List<?>> MOVE =
      write("UPDATE account SET balance = balance + ? WHERE id = ?", integer("amount"), ID);
  private static final WriteQuery<List<?>> RECORD =
      write(
          "INSERT INTO ledger VALUES (?, ?, ?, ?)",
          ID,
          integer("source"),
          integer("target"),
          integer("amount"));
  private static final TransactionOptions RETRYING = TransactionOptions.defaults().retries(5);

  private final List<Thread> tellers = new ArrayList<>();
  private final AtomicLong ids = new AtomicLong();
  private final Set<Long> acknowledged = ConcurrentHashMap.newKeySet();
  private final Map<Long, ErrorCode> failed = new ConcurrentHashMap<>();
  private final Queue<Throwable> surprises = new ConcurrentLinkedQueue<>();
  private volatile boolean open = true;

  /** Starts the threads, which share these ways into one database. */
  Bank(Db... ways) {
    for (int i = 0; i < THREADS; i++) {
      Db db = ways[i % ways.length];
      Random random = new Random(i);
      tellers.add(new Thread(() -> work(db, random), "teller"));
    }
    tellers.forEach(Thread::start);
  }

  private static Parameter integer(String name) {
    return value(name, Type.INTEGER).postgres("int4");
  }

  private void work(Db db, Random random) {
    while (open) {
      long id = ids.incrementAndGet();
      try {
        transfer(id % 16 == 0 ? db.withTimeout(Duration.ofMillis(1 + id % 50)) : db, id, random);
        acknowledged.add(id);
      } catch (QueryException e) {
        failed.put(id, e.errorCode());
        if (e.errorCode() == ErrorCode.DATABASE_ERROR
            || e.errorCode().category() == ErrorCode.Category.USAGE) {
          surprises.add(e);
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      } catch (RuntimeException | Error e) {
        surprises.add(e);
      }
      boolean unused = Thread.interrupted();
    }
  }

  private void transfer(Db db, long id, Random random) {
    long source = 1L + random.nextInt(ACCOUNTS);
    long target = 1L + random.nextInt(ACCOUNTS);
    long amount = 1L + random.nextInt(50);
    AtomicInteger commits = new AtomicInteger();
    db.useTransaction(
        RETRYING,
        tx -> {
          MOVE.executeOne(tx, args(-amount, source));
          MOVE.execute(tx, args(amount, target));
          RECORD.execute(tx, args(id, source, target, amount));
          // No commit here can meet a conflict, so a second try would be of an unknown one.
          assertThat(commits.incrementAndGet()).as("commits tried").isOne();
        });
  }

  /** Waits until more transfers have gone through, which shows recovery from the last fault. */
  void awaitProgress() throws Exception {
    int goal = acknowledged.size() + 40;
    Patience.until(() -> acknowledged.size() >= goal || !surprises.isEmpty());
    checkNoSurprise();
  }

  private void checkNoSurprise() {
    if (!surprises.isEmpty()) {
      throw new AssertionError(
          "A transfer failed in a way that no fault explains", surprises.peek());
    }
  }

  void interruptAll() {
    tellers.forEach(Thread::interrupt);
  }

  @Override
  public void close() {
    open = false;
    for (Thread teller : tellers) {
      assertDoesNotThrow(() -> teller.join());
    }
  }

  /** Checks the books against what the threads were told; returns the failures by code. */
  Map<ErrorCode, Long> audit(DatabaseFixture database) throws SQLException {
    checkNoSurprise();
    List<Long> ledger =
        database.committed("SELECT id FROM ledger").stream().map(Long::valueOf).toList();
    Set<Long> applied = new HashSet<>(ledger);
    assertThat(ledger.size() - applied.size()).as("applied twice").isZero();
    assertThat(acknowledged.stream().filter(id -> !applied.contains(id))).as("lost").isEmpty();
    applied.removeAll(acknowledged);
    assertThat(applied).allMatch(id -> failed.get(id) == ErrorCode.COMMIT_UNKNOWN);
    assertThat(database.committed("SELECT sum(balance) FROM account"))
        .containsExactly(String.valueOf(ACCOUNTS * 1000));
    assertThat(
            database.committed(
                """
                SELECT id FROM (SELECT id, 1000 - balance AS amount FROM account
                  UNION ALL SELECT target, amount FROM ledger
                  UNION ALL SELECT source, -amount FROM ledger) AS entries
                GROUP BY id HAVING sum(amount) <> 0
                """))
        .as("accounts that disagree with the ledger")
        .isEmpty();
    Map<ErrorCode, Long> codes =
        failed.values().stream()
            .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()));
    System.out.println(
        ROUNDS
            + " rounds: "
            + acknowledged.size()
            + " acknowledged, "
            + applied.size()
            + " unknown but applied, failed "
            + codes);
    return codes;
  }
}

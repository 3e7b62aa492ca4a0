package dev.querybundle.faults;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.select;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.Relay;
import dev.querybundle.TestDatabases;
import dev.querybundle.TimedOutException;
import dev.querybundle.spi.Type;
import dev.querybundle.testing.ThrowawayPostgres;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every wait ends. Each test would otherwise hang, or see a different outcome. */
@Timeout(120)
final class WaitsTest {
  private static final Duration SHORT = Duration.ofMillis(300);
  private static final Duration LONG = Duration.ofMinutes(10);

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static <T> FutureTask<T> startWaiting(Callable<T> call) throws Exception {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.start();
    Patience.until(() -> thread.getState() == Thread.State.TIMED_WAITING);
    return task;
  }

  private static long runtimeThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("querybundle"))
        .count();
  }

  @ParameterizedTest
  @EnumSource
  void waitersAreServedInOrderWithOrWithoutATimeout(Dialect dialect) throws Exception {
    Db db = database.create(dialect).open(DbOptions.defaults().poolSize(1));
    Queue<Integer> served = new ConcurrentLinkedQueue<>();
    List<FutureTask<Boolean>> waiters = new ArrayList<>();
    db.useTransaction(
        tx -> {
          for (int i = 0; i < 8; i++) {
            int number = i;
            Db view = i % 2 == 0 ? db.withTimeout(LONG) : db;
            waiters.add(startWaiting(() -> view.transaction(inner -> served.add(number))));
          }
        });
    for (FutureTask<Boolean> waiter : waiters) {
      waiter.get();
    }
    assertThat(served).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
  }

  @ParameterizedTest
  @EnumSource
  void closeWakesThoseWhoWait(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).open(DbOptions.defaults().poolSize(1).maxWait(LONG));
    db.useTransaction(
        tx -> {
          var waiter =
              startWaiting(() -> assertFails(ErrorCode.CLOSED, () -> ADD.execute(db, jar(2))));
          db.close();
          waiter.get();
          ADD.execute(tx, jar(1));
        });
    assertThat(database.committed("SELECT id FROM jar")).containsExactly("1");
  }

  @ParameterizedTest
  @EnumSource
  void waitingAsyncCallsHaveNoThreadsAndKeepTheirOrder(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).open(DbOptions.defaults().poolSize(1));
    Queue<Integer> served = new ConcurrentLinkedQueue<>();
    List<CompletableFuture<Boolean>> futures = new ArrayList<>();
    long before = runtimeThreads();
    db.useTransaction(
        tx -> {
          IntStream.range(0, 3000).forEach(i -> futures.add(db.async(inner -> served.add(i))));
          assertThat(runtimeThreads() - before).isLessThan(5);
          assertThatThrownBy(db.withTimeout(SHORT).async(inner -> served.add(-1))::get)
              .hasCauseInstanceOf(TimedOutException.class);
        });
    futures.forEach(CompletableFuture::join);
    assertThat(List.copyOf(served)).hasSize(3000).isSorted();
  }

  @Test
  void sqlitesReadersAreBounded() throws Exception {
    Db db = database.create(SQLITE, JAR).open(DbOptions.defaults().maxWait(Duration.ZERO));
    List<Stream<Object>> streams = Stream.generate(() -> IDS.stream(db, NONE)).limit(32).toList();
    assertThat(assertFails(ErrorCode.CONNECTION_FAILED, () -> IDS.stream(db, NONE)))
        .hasMessageContaining("close streams");
    streams.forEach(Stream::close);
    assertThat(database.census().openConnections()).isEqualTo(11);
  }

  @Test
  void aTransactionClosesManyStreams() throws Exception {
    Db db = database.create(SQLITE, JAR, "INSERT INTO jar VALUES (1, 'a')").db(Via.OPEN);
    List<Stream<Object>> streams =
        db.transaction(tx -> Stream.generate(() -> IDS.stream(tx, NONE)).limit(20_000).toList());
    assertFails(ErrorCode.CLOSED, () -> streams.get(0).toList());
  }

  @Test
  void droppedIdleConnectionsAreReplacedWithinTheDeadline() throws Exception {
    try (Relay relay = new Relay(database.create(POSTGRESQL, JAR).url());
        Db db = Db.open(relay.url())) {
      Stream.generate(() -> IDS.stream(db, NONE)).limit(10).toList().forEach(Stream::close);
      relay.dropExisting();
      // A connection that was used within the last half second is not checked.
      Thread.sleep(600);
      assertThat(ADD.execute(db.withTimeout(Duration.ofSeconds(4)), jar(1))).isOne();
      assertThat(relay.connections()).isEqualTo(11);
    }
  }

  @Test
  void aStalledServerHoldsUpNeitherItsCallerNorOtherTimers() throws Exception {
    try (Relay relay = new Relay(database.create(POSTGRESQL, JAR).url());
        Db db = Db.open(relay.url() + "&cancelSignalTimeout=600")) {
      CountDownLatch stalled = new CountDownLatch(1);
      CompletableFuture<Object> future =
          db.async(
              tx -> {
                relay.stall();
                stalled.countDown();
                return IDS.list(tx, NONE);
              });
      stalled.await();
      assertThatThrownBy(future.orTimeout(50, TimeUnit.MILLISECONDS)::get)
          .hasCauseInstanceOf(TimeoutException.class);
      assertThatThrownBy(new CompletableFuture<>().orTimeout(50, TimeUnit.MILLISECONDS)::get)
          .hasCauseInstanceOf(TimeoutException.class);
      assertFails(ErrorCode.TIMEOUT, () -> IDS.list(db.withTimeout(SHORT), NONE));
      assertFails(ErrorCode.TIMEOUT, () -> IDS.list(db.withTimeout(SHORT), NONE));
    }
  }

  @Test
  void aConnectionIsReplacedAtItsLifetime() throws Exception {
    Db db = database.create(POSTGRESQL).open(DbOptions.defaults().maxLifetime(SHORT));
    var backend = select(Type.INTEGER, "SELECT pg_backend_pid() AS v");
    Object first = backend.one(db, NONE);
    Patience.until(() -> !backend.one(db, NONE).equals(first));
    assertThat(database.census().openConnections()).isLessThan(2);
  }

  @ParameterizedTest
  @EnumSource
  void aDeadlineCoversTheWaitForAPoolsConnection(Dialect dialect) throws Exception {
    Db db =
        Db.of(
            database
                .create(dialect, JAR)
                .pool(true, 1, config -> config.setConnectionTimeout(LONG.toMillis())));
    db.useTransaction(
        tx -> assertFails(ErrorCode.TIMEOUT, () -> IDS.list(db.withTimeout(SHORT), NONE)));
    assertThat(Thread.interrupted()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void aDeadlineCoversADeferredConstraint(Via via) throws Exception {
    Db db =
        database
            .create(
                POSTGRESQL,
                "CREATE TABLE jar (id int UNIQUE DEFERRABLE INITIALLY DEFERRED, name text)")
            .db(via);
    Connection other = database.connection();
    other.setAutoCommit(false);
    ADD.execute(Db.of(other), jar(1));
    assertFails(ErrorCode.TIMEOUT, () -> ADD.executeOne(db.withTimeout(SHORT), jar(1)));
    other.rollback();
    other.setAutoCommit(true);
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  static Stream<Object[]> everyDb() {
    return Stream.of(Dialect.values())
        .flatMap(dialect -> Stream.of(Via.values()).map(via -> new Object[] {dialect, via}));
  }

  @ParameterizedTest
  @MethodSource("everyDb")
  void aTimedOutTransactionFreesItsLocksWhileItsBodyIsBusy(Dialect dialect, Via via)
      throws Exception {
    Db db =
        database
            .create(dialect, JAR)
            .useUrl(database.url() + (dialect == SQLITE ? "&busy_timeout=600000" : ""))
            .db(via);
    IDS.list(db, NONE);
    Db hasty = db.withTimeout(SHORT);
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            hasty.useTransaction(
                tx -> {
                  ADD.execute(tx, jar(1));
                  Iterator<Object> open = IDS.stream(tx, NONE).iterator();
                  database.run("INSERT INTO jar VALUES (1, 'other')");
                  assertFails(ErrorCode.TIMEOUT, open::next);
                }));
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            hasty.useTransaction(
                tx ->
                    tx.withConnection(
                        connection -> {
                          ADD.execute(tx, jar(2));
                          try (Statement statement = connection.createStatement()) {
                            statement.executeQuery("SELECT * FROM jar").next();
                            database.run("INSERT INTO jar VALUES (2, 'other too')");
                          }
                          return true;
                        })));
    assertThat(database.committed("SELECT name FROM jar ORDER BY id"))
        .containsExactly("other", "other too");

    assertThat(IDS.list(db, NONE)).hasSize(2);
  }

  @Test
  void anIdleBodyDrawsNoCancels() throws Exception {
    try (Relay relay = new Relay(database.create(POSTGRESQL, JAR).url());
        Db db = Db.open(relay.url())) {
      assertFails(
          ErrorCode.TIMEOUT,
          () -> db.withTimeout(SHORT).useTransaction(tx -> Thread.sleep(3 * SHORT.toMillis())));
      assertThat(relay.connections()).isOne();
    }
  }

  @Test
  void aCancelledTransactionGivesItsConnectionBackWhileItsBodyIsBusy() throws Exception {
    Db db = database.create(POSTGRESQL, JAR).open(DbOptions.defaults().poolSize(1));
    CountDownLatch written = new CountDownLatch(1);
    CountDownLatch done = new CountDownLatch(1);
    CompletableFuture<Long> future =
        db.async(
            tx -> {
              ADD.execute(tx, jar(1));
              written.countDown();
              done.await();
              return ADD.execute(tx, jar(2));
            });
    written.await();
    future.cancel(true);
    ADD.execute(db, args(1L, "other"));
    done.countDown();
    Patience.untilNoThreadIsLeft();
    assertThat(database.committed("SELECT name FROM jar")).containsExactly("other");
  }

  @Test
  void aCommitThatNoStandbyConfirmsIsInDoubt() throws Exception {
    try (ThrowawayPostgres server = ThrowawayPostgres.start(TestDatabases.programs().folder())) {
      database
          .useUrl(server.url("postgres"))
          .run(JAR, "ALTER SYSTEM SET synchronous_standby_names = 'absent'");
      server.crash();
      server.resume();
      try (Db quiet = Db.open(database.url() + "&options=-cclient_min_messages=error");
          Db plain = Db.open(database.url())) {
        Db hasty = quiet.withTimeout(SHORT);
        assertFails(ErrorCode.COMMIT_UNKNOWN, () -> ADD.execute(hasty, jar(1)));
        assertFails(ErrorCode.COMMIT_UNKNOWN, () -> ADD.executeOne(hasty, jar(2)));
        assertFails(
            ErrorCode.COMMIT_UNKNOWN, () -> hasty.useTransaction(tx -> ADD.execute(tx, jar(3))));
        assertThatThrownBy(hasty.async(tx -> ADD.execute(tx, jar(4)))::get)
            .hasMessageContaining("3410");
        var write =
            CompletableFuture.runAsync(
                () -> assertFails(ErrorCode.COMMIT_UNKNOWN, () -> ADD.execute(plain, jar(5))));
        Patience.until(
            () ->
                !database
                    .committed(
                        "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'")
                    .isEmpty());
        write.get();
        assertThat(IDS.list(quiet, NONE)).hasSize(5);
      }
    }
  }
}

package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
final class StoppingTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static RowQuery<List<?>, Object> endless(Dialect dialect) {
    return select(
        Type.ANY,
        dialect == SQLITE
            ? "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) AS v FROM n"
            : "SELECT pg_sleep(600) AS v");
  }

  @OnEveryDb
  void aTimeoutStopsTheStatementAndLeavesTheConnectionFit(Dialect dialect, Via via)
      throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    Db hasty = db.withTimeout(Duration.ofMillis(40));
    assertFails(ErrorCode.TIMEOUT, () -> endless(dialect).one(hasty, NONE));
    assertFails(ErrorCode.TIMEOUT, () -> endless(dialect).stream(hasty, NONE).toList());
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            hasty.useTransaction(
                tx -> {
                  ADD.execute(tx, jar(1));
                  endless(dialect).one(tx, NONE);
                }));
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            ADD.batch(
                hasty,
                () ->
                    LongStream.iterate(0, id -> id + 1)
                        .<List<?>>mapToObj(id -> jar(id))
                        .iterator()));
    ADD.execute(db.withTimeout(Duration.ofMinutes(1)), jar(2));
    assertThat(IDS.list(db, NONE)).containsExactly(2L);
  }

  @OnBoth
  void aTimeoutThatRacesItsStatementTellsTheTruthAndSparesTheNext(Dialect dialect)
      throws Exception {
    Db db = database.create(dialect, JAR).db();
    int acknowledged = 0;
    for (int id = 0; id < 200; id++) {
      try {
        acknowledged +=
            (int) ADD.execute(db.withTimeout(Duration.ofNanos(1 + id * 5_000L)), jar(id));
      } catch (QueryException e) {
        assertThat(e.errorCode()).isEqualTo(ErrorCode.TIMEOUT);
      }
      assertThat(IDS.list(db, NONE)).hasSize(acknowledged);
    }
    assertThat(database.committed("SELECT id FROM jar")).hasSize(acknowledged);
  }

  @OnBoth
  void aTimeoutEndsAWaitForALock(Dialect dialect) throws Exception {
    database.create(dialect, JAR).useUrl(database.url() + "&busy_timeout=600000");
    Db other = database.db();
    database
        .db()
        .useTransaction(
            tx -> {
              ADD.execute(tx, jar(1));
              assertFails(
                  ErrorCode.TIMEOUT,
                  () -> ADD.execute(other.withTimeout(Duration.ofMillis(40)), jar(1)));
            });
    if (dialect == SQLITE) {
      assertThat(
              select(Type.INTEGER, "SELECT timeout AS v FROM pragma_busy_timeout").one(other, NONE))
          .isEqualTo(600_000L);
    }
  }

  @OnBoth
  void cancellingOrTimingOutAFutureStopsItsStatementAndRollsBack(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).open(DbOptions.defaults().poolSize(1));
    for (boolean byCancel : new boolean[] {true, false}) {
      CountDownLatch started = new CountDownLatch(1);
      CompletableFuture<Object> future =
          db.async(
              tx -> {
                ADD.execute(tx, jar(1));
                started.countDown();
                return endless(dialect).one(tx, NONE);
              });
      started.await();
      if (byCancel) {
        assertThat(future.cancel(true)).isTrue();
        assertThat(future).isCancelled();
      } else {
        assertThatThrownBy(future.orTimeout(30, MILLISECONDS)::get)
            .hasCauseInstanceOf(TimeoutException.class);
      }
      assertThat(write("DELETE FROM jar").execute(db, NONE)).isZero();
    }
  }

  @OnBoth
  void asyncUsesTheGivenExecutorAndACancelledBodyNeverStarts(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    List<Runnable> queue = new ArrayList<>();
    CompletableFuture<Long> first = db.async(queue::add, tx -> ADD.execute(tx, jar(1)));
    CompletableFuture<Long> second = db.async(queue::add, tx -> ADD.execute(tx, jar(2)));
    CompletableFuture<Long> third =
        db.async(
            queue::add,
            tx -> {
              throw new IOException("mine");
            });
    first.cancel(true);
    queue.forEach(Runnable::run);
    assertThat(second.cancel(true)).isFalse();
    assertThat(second.get()).isEqualTo(1);
    assertThatThrownBy(third::get).hasCauseInstanceOf(IOException.class);
    assertThat(IDS.list(db, NONE)).containsExactly(2L);
  }
}

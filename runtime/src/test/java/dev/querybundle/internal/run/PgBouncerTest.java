package dev.querybundle.internal.run;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.PgBouncer;
import dev.querybundle.Pipeline;
import dev.querybundle.TestQueries;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
final class PgBouncerTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"OPEN", "POOL", "POOL_WITHOUT_AUTOCOMMIT"})
  void everyKindOfCallWorksInTransactionMode(Via via) throws Exception {
    try (PgBouncer bouncer = new PgBouncer(folder, "transaction", 2)) {
      database.useUrl(bouncer.url() + (via == Via.OPEN ? "" : "&prepareThreshold=0"));
      Db db = via == Via.OPEN ? database.db(via) : Db.of(database.pool(via == Via.POOL, 3));
      write(query(Effect.COMMAND, JAR)).execute(db, NONE);
      LongStream.range(0, 3)
          .mapToObj(
              n ->
                  CompletableFuture.runAsync(
                      () -> exercise(db, n * 100_000), task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
      assertFails(
          ErrorCode.TIMEOUT,
          () ->
              select(Type.ANY, "SELECT pg_sleep(600) AS v")
                  .one(db.withTimeout(Duration.ofMillis(50)), NONE));
      assertThat(IDS.list(db, NONE)).hasSize(3 * 7 * 302);
    }
  }

  @Test
  void aDriverThatNamesItsStatementsIsToldTheRemedy() throws Exception {
    try (PgBouncer bouncer = new PgBouncer(folder, "transaction", 1)) {
      database.useUrl(bouncer.url() + "&prepareThreshold=1");
      var one = select(Type.INTEGER, "SELECT 1 AS v");
      assertThat(one.one(database.db(), NONE)).isEqualTo(1L);
      Db second = database.db();
      assertThat(assertFails(ErrorCode.DATABASE_ERROR, () -> one.one(second, NONE)))
          .hasMessageContaining("prepareThreshold=0");
    }
  }

  private static void exercise(Db db, long base) {
    for (int run = 0; run < 10; run++) {
      Pipeline pipeline = db.pipeline();
      pipeline.execute(ADD.call(jar(base)));
      Supplier<Long> deleted =
          pipeline.execute(
              write("DELETE FROM jar WHERE id = ?", TestQueries.ID).call(TestQueries.args(base)));
      pipeline.run();
      assertThat(deleted.get()).isOne();
    }
    var keys = LongStream.range(base + 50_000, base + 51_000).mapToObj(id -> jar(id)).toList();
    ADD.batch(db, keys);
    var remove =
        write("DELETE FROM jar WHERE id = ? AND name = ?", TestQueries.ID, TestQueries.NAME);
    assertThat(remove.batch(db, keys)).isEqualTo(1000);
    Parameter text = value("text", Type.STRING);
    for (long round = 0; round < 7; round++) {
      long first = base + round * 1000;
      ADD.execute(db, jar(first));
      db.useTransaction(tx -> ADD.executeOne(tx, jar(first + 1)));
      ADD.batch(db, LongStream.range(first + 2, first + 302).mapToObj(id -> jar(id)).toList());
      assertThat(IDS.stream(db, NONE).toList()).contains(first + 301);
      assertThat(
              select(Type.INTEGER, "SELECT id AS v FROM jar WHERE ? IS NULL OR id = ?", text, text)
                  .one(db, args("" + first)))
          .isEqualTo(first);
    }
  }
}

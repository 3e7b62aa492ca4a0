package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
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
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.Pipeline;
import dev.querybundle.Relay;
import dev.querybundle.TestDatabases;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
final class PipelineTest {
  private static final RowQuery<List<?>, Object> NAME_OF =
      select(Type.STRING, "SELECT name AS v FROM jar WHERE id = ?", ID);
  private static final RowQuery<List<?>, Object> LIKE =
      select(Type.STRING, "SELECT name AS v FROM jar WHERE name LIKE ? -- any", NAME);
  private static final WriteQuery<List<?>> RENAME_UP_TO =
      write("UPDATE jar SET name = name || '+' WHERE id <= ?", ID);

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @OnEveryDb
  void callsSeeThoseBeforeThemAndGiveTheirOwnResults(Dialect dialect, Via via) throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    WriteQuery<List<?>> addTwo =
        write(
            query(
                List.of(ID),
                Statement.of(Effect.WRITE, Sql.text("INSERT INTO jar VALUES (?, 'x')", ID)),
                Statement.of(Effect.READ, Sql.text("SELECT 1")),
                Statement.of(
                    Effect.WRITE,
                    Sql.text("INSERT INTO jar VALUES (? + 1, 'y') RETURNING id", ID))));
    Pipeline pipeline = db.pipeline();
    List<Supplier<?>> results =
        List.of(
            pipeline.optional(NAME_OF.call(args(1L))),
            pipeline.execute(ADD.call(jar(1))),
            pipeline.execute(addTwo.call(args(2L))),
            pipeline.execute(RENAME_UP_TO.call(args(2L))),
            pipeline.one(NAME_OF.call(args(2L))),
            pipeline.list(IDS.call(NONE)));
    assertFails(ErrorCode.INVALID_OPTIONS, results.get(0)::get);

    pipeline.run();

    assertThat(results.stream().<Object>map(Supplier::get))
        .containsExactly(Optional.empty(), 1L, 2L, 2L, "x+", List.of(1L, 2L, 3L));
    assertThat(database.committed("SELECT name FROM jar ORDER BY id"))
        .containsExactly("jar 1+", "x+", "y");
    assertFails(ErrorCode.CLOSED, pipeline::run);
    db.pipeline().run();
  }

  @OnEveryDb
  void aFailureNamesItsCallAndUndoesAllOfThemAndNothingElse(Dialect dialect, Via via)
      throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    ADD.execute(db, jar(1));

    failInEveryWay(db);
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(2));
          failInEveryWay(tx);
          ADD.execute(tx, jar(3));
        });

    assertThat(database.committed("SELECT name FROM jar ORDER BY id"))
        .containsExactly("jar 1", "jar 2", "jar 3");
  }

  private static void failInEveryWay(Db db) {
    RowQuery<List<?>, Object> notANumber = select(Type.INTEGER, "SELECT name AS v FROM jar");
    for (int before : new int[] {1, 450}) {
      fails(db, before, ErrorCode.UNIQUE_VIOLATION, pipeline -> pipeline.execute(ADD.call(jar(1))));
      fails(db, before, ErrorCode.NO_ROW, pipeline -> pipeline.one(NAME_OF.call(args(-1L))));
      fails(db, before, ErrorCode.TOO_MANY_ROWS, pipeline -> pipeline.optional(IDS.call(NONE)));
      fails(
          db,
          before,
          ErrorCode.TOO_MANY_ROWS,
          pipeline -> pipeline.executeOne(RENAME_UP_TO.call(args(1000L))));
      fails(
          db,
          before,
          ErrorCode.DATABASE_ERROR,
          pipeline -> pipeline.execute(write("DELETE FROM lost").call(NONE)));
      fails(
          db, before, ErrorCode.COLUMN_MISMATCH, pipeline -> pipeline.list(notANumber.call(NONE)));
    }
  }

  private static void fails(Db db, int before, ErrorCode code, Consumer<Pipeline> culprit) {
    Pipeline pipeline = db.pipeline();
    Supplier<Long> first = pipeline.execute(ADD.call(jar(100)));
    LongStream.range(1, before).forEach(id -> pipeline.execute(ADD.call(jar(100 + id))));
    culprit.accept(pipeline);
    pipeline.execute(ADD.call(jar(99)));

    assertThat(assertFails(code, pipeline::run))
        .hasMessageContaining(
            code == ErrorCode.COLUMN_MISMATCH
                ? "] q: column v"
                : "] q (call " + (before + 1) + " of the pipeline): ");
    assertFails(ErrorCode.INVALID_OPTIONS, first::get);
  }

  @OnBoth
  void aViolationAtTheCommitUndoesAll(Dialect dialect) throws Exception {
    Db db =
        database
            .create(
                dialect,
                JAR,
                "CREATE TABLE lid (jar INTEGER REFERENCES jar DEFERRABLE INITIALLY DEFERRED)")
            .db(Via.OPEN);
    Pipeline pipeline = db.pipeline();
    pipeline.execute(ADD.call(jar(1)));
    pipeline.execute(write("INSERT INTO lid VALUES (2)").call(NONE));

    assertFails(ErrorCode.FOREIGN_KEY_VIOLATION, pipeline::run);
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @OnBoth
  void ddlMayComeFirstAndABlobIsTakenAsItWasWhenAdded(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    Pipeline pipeline = db.pipeline();
    pipeline.execute(write(query(Effect.COMMAND, "CREATE TABLE t (b bytea, s text)")).call(NONE));
    WriteQuery<List<?>> add =
        write("INSERT INTO t VALUES (?, ?)", value("b", Type.BLOB), value("s", Type.STRING));
    byte[] buffer = {1};
    pipeline.execute(add.call(args(buffer, "a")));
    buffer[0] = 2;
    Supplier<Object> stored = pipeline.one(select(Type.BLOB, "SELECT b AS v FROM t").call(NONE));
    pipeline.run();

    assertThat(stored.get()).isEqualTo(new byte[] {1});
  }

  @OnBoth
  void aTimeoutCoversAllAndListenersHearOfEach(Dialect dialect) throws Exception {
    List<String> heard = new ArrayList<>();
    Db db =
        database
            .create(dialect, JAR)
            .db(Via.OPEN)
            .withListener(event -> heard.add(event.rows() + " " + event.errorCode()));
    Pipeline slow = db.withTimeout(Duration.ofMillis(200)).pipeline();
    slow.execute(ADD.call(jar(1)));
    slow.execute(
        write(
                query(
                    Effect.READ,
                    "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"))
            .call(NONE));
    assertThat(assertFails(ErrorCode.TIMEOUT, slow::run)).hasMessageContaining("call 2");
    Pipeline quick = db.pipeline();
    quick.execute(ADD.call(jar(2)));
    quick.execute(ADD.call(jar(3)));
    quick.list(IDS.call(NONE));
    quick.run();

    assertThat(heard).containsExactly("0 TIMEOUT", "0 TIMEOUT", "1 null", "1 null", "2 null");
  }

  @OnBoth
  void onlyAPipelineOfProvenReadsGoesToAReplica(Dialect dialect, @TempDir Path folder)
      throws Exception {
    try (Db replica = Db.open(TestDatabases.newUrl(dialect, folder))) {
      write(query(Effect.COMMAND, JAR)).execute(replica, NONE);
      ADD.execute(replica, jar(7));
      Db db = database.create(dialect, JAR).db().withReplicas(replica);
      Pipeline reads = db.pipeline();
      Supplier<List<Object>> there = reads.list(IDS.call(NONE));
      reads.run();
      Pipeline mixed = db.pipeline();
      Supplier<List<Object>> here = mixed.list(IDS.call(NONE));
      mixed.execute(ADD.call(jar(1)));
      mixed.run();

      assertThat(List.of(there.get(), here.get())).containsExactly(List.of(7L), List.of());
    }
  }

  @OnBoth
  void aReadOnlyTransactionRefusesItsWritesAndACallersRollbackUndoesThem(Dialect dialect)
      throws Exception {
    Db db = database.create(dialect, JAR).db(Via.OPEN);
    assertFails(
        ErrorCode.READ_ONLY,
        () ->
            db.useTransaction(TransactionOptions.defaults().readOnly(), PipelineTest::addTwoJars));
    try (Connection abandoned = database.pool(true, 1).getConnection()) {
      abandoned.setAutoCommit(false);
      addTwoJars(Db.of(abandoned));
    }

    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  private static void addTwoJars(Db db) {
    Pipeline pipeline = db.pipeline();
    pipeline.execute(ADD.call(args(1L, "a")));
    pipeline.execute(ADD.call(args(2L, "b")));
    pipeline.run();
  }

  @Test
  void readsOrPlainWritesTakeOneRoundTripHoweverOftenTheyRun() throws Exception {
    database.create(POSTGRESQL, JAR, "CREATE TYPE mood AS ENUM ('calm')");
    RowQuery<List<?>, Object> byEnum =
        select(
            Type.STRING,
            "SELECT name AS v FROM jar WHERE 'calm'::mood = ?",
            value("m", Type.STRING).postgres("mood"));
    try (Relay relay = new Relay(database.url());
        Connection connection = DriverManager.getConnection(relay.url())) {
      Db db = Db.of(connection);
      // Few enough for one write, or the answer could begin while the relay still passes the
      // request on.
      ToIntBiFunction<Db, Consumer<Pipeline>> most =
          (on, calls) ->
              IntStream.range(0, 14)
                  .map(
                      run ->
                          relay.roundTripsOf(
                              () -> {
                                Pipeline pipeline = on.pipeline();
                                calls.accept(pipeline);
                                pipeline.run();
                              }))
                  .boxed()
                  .toList()
                  .stream()
                  .skip(1)
                  .max(Integer::compare)
                  .orElseThrow();
      Consumer<Pipeline> reads =
          pipeline ->
              LongStream.range(0, 10)
                  .forEach(
                      id -> {
                        pipeline.optional(NAME_OF.call(args(id)));
                        pipeline.list(LIKE.call(args("jar%")));
                      });
      Consumer<Pipeline> writes =
          pipeline ->
              LongStream.range(0, 4).forEach(id -> pipeline.execute(RENAME_UP_TO.call(args(id))));

      assertThat(most.applyAsInt(db, reads)).isOne();
      assertThat(
              most.applyAsInt(
                  db, reads.andThen(pipeline -> pipeline.list(byEnum.call(args("calm"))))))
          .isOne();
      assertThat(most.applyAsInt(db, writes)).isOne();
      assertThat(most.applyAsInt(db, writes.andThen(reads))).isEqualTo(2);
      db.useTransaction(
          tx ->
              assertThat(List.of(most.applyAsInt(tx, reads), most.applyAsInt(tx, writes)))
                  .containsOnly(1));
    }
  }

  @Test
  void largeValuesAndLargeResultsDoNotWaitForEachOther() throws Exception {
    Db db = database.create(POSTGRESQL).db();
    RowQuery<List<?>, Object> echo = select(Type.STRING, "SELECT ? AS v", NAME);
    RowQuery<List<?>, Object> flood = select(Type.STRING, "SELECT repeat('x', 9000000) AS v");
    String large = "é".repeat(5_000_000);
    Pipeline pipeline = db.pipeline();
    pipeline.one(flood.call(NONE));
    List<Supplier<Object>> echoes =
        IntStream.range(0, 3000)
            .mapToObj(i -> pipeline.one(echo.call(args(i < 3 ? large : large.substring(0, 3000)))))
            .toList();
    pipeline.run();

    assertThat(echoes.stream().mapToInt(each -> each.get().toString().length()).sum())
        .isEqualTo(3 * 5_000_000 + 2997 * 3000);
  }

  @Test
  void combinationsNeitherFillTheServerNorEvictASingleQuery() throws Exception {
    Db db = database.create(POSTGRESQL, JAR).db();
    RowQuery<List<?>, Object> prepared =
        select(
            Type.STRING,
            "SELECT name AS v FROM pg_prepared_statements WHERE statement LIKE 'SELECT id AS%'");
    IntStream.range(0, 6).forEach(run -> IDS.list(db, NONE));
    List<Object> single = prepared.list(db, NONE);

    for (int combination = 0; combination < 300 * 9; combination++) {
      Pipeline pipeline = db.pipeline();
      for (int bit = 0; bit < 9; bit++) {
        pipeline.list(
            ((combination / 9) >> bit & 1) == 0 ? NAME_OF.call(args(1L)) : LIKE.call(args("a")));
      }
      pipeline.run();
    }
    IDS.list(db, NONE);

    assertThat(prepared.list(db, NONE)).hasSize(1).isEqualTo(single);
    assertThat(
            (Long)
                select(Type.INTEGER, "SELECT count(*) AS v FROM pg_prepared_statements")
                    .one(db, NONE))
        .isBetween(9L, 300L);
  }

  @Test
  void aStarSurvivesANewColumnInAPoolsTransaction() throws Exception {
    Db db = Db.of(database.create(POSTGRESQL, "CREATE TABLE t AS SELECT 1 AS v").pool(true, 1));
    RowQuery<List<?>, Object> star = select(Type.INTEGER, "SELECT * FROM t");
    for (int run = 0; run < 12; run++) {
      if (run == 11) {
        database.run("ALTER TABLE t ADD w int");
      }
      db.useTransaction(
          tx -> {
            Pipeline pipeline = tx.pipeline();
            Supplier<Object> value = pipeline.one(star.call(NONE));
            pipeline.list(star.call(NONE));
            pipeline.run();
            assertThat(value.get()).isEqualTo(1L);
          });
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "&autosave=always",
        "&preferQueryMode=simple",
        "&prepareThreshold=-1",
        "&prepareThreshold=1",
        "&defaultRowFetchSize=1&reWriteBatchedInserts=true"
      })
  void theDriversSettingsChangeNothing(String settings) throws Exception {
    Db db = database.create(POSTGRESQL, JAR).useUrl(database.url() + settings).db();
    addTwoJars(db);

    failInEveryWay(db);
    db.useTransaction(PipelineTest::failInEveryWay);

    assertThat(IDS.list(db, NONE)).containsExactly(1L, 2L);
  }
}

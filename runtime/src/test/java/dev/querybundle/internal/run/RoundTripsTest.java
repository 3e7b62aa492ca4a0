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
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.sql.Connection;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What saves PostgreSQL a round trip, against the plain path that the driver's modes choose. */
@Timeout(120)
final class RoundTripsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static final WriteQuery<List<?>> RENAME_UP_TO =
      write("UPDATE jar SET name = name || '+' WHERE id <= ? -- and no more", ID);
  private static final RowQuery<List<?>, Object> NAMES =
      select(Type.STRING, "SELECT name AS v FROM jar ORDER BY id");
  private static final RowQuery<List<?>, Object> ADD_RETURNING =
      scalars(
          Type.STRING,
          query(
              Effect.WRITE,
              "INSERT INTO jar VALUES (?, ?) ON CONFLICT (id) DO NOTHING RETURNING name AS v",
              ID,
              NAME));

  private Connection connect(String mode) throws Exception {
    return database.create(POSTGRESQL, JAR).useUrl(database.url() + mode).connection();
  }

  private int statementsOf(Runnable work) {
    int before = database.census().prepared().size();
    work.run();
    return database.census().prepared().size() - before;
  }

  @Test
  void inOurTransactionAGuardedWriteOrAShortBatchIsOneRoundTrip() throws Exception {
    Db.of(connect(""))
        .useTransaction(
            tx -> {
              assertThat(statementsOf(() -> ADD.executeOne(tx, jar(1)))).isOne();
              assertThat(statementsOf(() -> ADD_RETURNING.one(tx, jar(2)))).isOne();
              assertThat(statementsOf(() -> ADD.batch(tx, List.of(jar(3), jar(4))))).isOne();
              assertThat(statementsOf(() -> ADD_RETURNING.batch(tx, List.of(jar(5), jar(6)))))
                  .isOne();
            });
    assertThat(database.committed("SELECT count(*) FROM jar")).containsExactly("6");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "&autosave=always&cleanupSavepoints=true", "&preferQueryMode=simple"})
  void aFailedCallUndoesItselfAndNoOtherHoweverManyCameBefore(String mode) throws Exception {
    Connection connection = connect(mode);
    Db.of(connection).useTransaction(tx -> succeedAndFail(tx, 0));
    connection.setAutoCommit(false);
    succeedAndFail(Db.of(connection), 100);
    connection.setAutoCommit(true);
    assertThat(
            database.committed("SELECT count(*), max(name) FILTER (WHERE name LIKE '%+') FROM jar"))
        .containsExactly("48|null");
  }

  private static void succeedAndFail(Db tx, long from) {
    for (long id = from; id < from + 24; id += 2) {
      long first = id;
      ADD.executeOne(tx, jar(first));
      assertThat(ADD.batch(tx, List.of(jar(first + 1)))).isOne();
      assertFails(ErrorCode.TOO_MANY_ROWS, () -> RENAME_UP_TO.executeOne(tx, args(first + 1)));
      assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.batch(tx, List.of(jar(-1), jar(first))));
      assertFails(
          ErrorCode.PARAMETER_TYPE_MISMATCH,
          () -> ADD.batch(tx, List.of(jar(-1), args(-2L, "\0"))));
    }
  }

  @Test
  void aSavepointLeftStandingCannotReviveAFailedTransaction() throws Exception {
    Db db = Db.of(connect(""));
    assertFails(
        ErrorCode.TRANSACTION_ABORTED,
        () ->
            db.useTransaction(
                tx -> {
                  ADD.executeOne(tx, jar(1));
                  assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(tx, jar(1)));
                  assertFails(ErrorCode.TRANSACTION_ABORTED, () -> ADD.executeOne(tx, jar(2)));
                  assertFails(ErrorCode.TRANSACTION_ABORTED, () -> IDS.list(tx, NONE));
                }));
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @Test
  void theCallersSavepointsAndNestedTransactionsStillUndoWhatFollowsThem() throws Exception {
    Connection connection = connect("");
    Db.of(connection)
        .useTransaction(
            tx -> {
              ADD.executeOne(tx, jar(1));
              Savepoint mine = connection.setSavepoint();
              ADD.executeOne(tx, jar(2));
              connection.rollback(mine);
              assertFails(
                  ErrorCode.NO_ROW,
                  () ->
                      tx.useTransaction(
                          inner -> {
                            ADD.executeOne(inner, jar(3));
                            RENAME_UP_TO.executeOne(inner, args(0L));
                          }));
              ADD.executeOne(tx, jar(4));
            });
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "4");
  }

  @Test
  void aLongTransactionDoesNotPileUpLocks() throws Exception {
    var locks =
        select(
            Type.INTEGER,
            "SELECT count(*) AS v FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'transactionid'");
    Db.of(connect(""))
        .useTransaction(
            tx -> {
              LongStream.range(0, 100).forEach(id -> ADD.executeOne(tx, jar(id)));
              assertThat((Long) locks.one(tx, NONE)).isLessThan(10);
            });
  }

  @Test
  void aStarInATransactionIsServerPreparedAndOutlivesANewColumn() throws Exception {
    Db db = Db.of(database.create(POSTGRESQL, "CREATE TABLE t (id int, v text)").connection());
    var read = select(Type.STRING, "SELECT * FROM t WHERE id = ? -- by key", ID);
    var add =
        scalars(
            Type.STRING,
            query(Effect.WRITE, "INSERT INTO t (id, v) VALUES (?, ?) RETURNING *", ID, NAME));
    var prepared =
        select(
            Type.INTEGER,
            "SELECT count(*) AS v FROM pg_prepared_statements WHERE statement ~ '^ *(SELECT [*]|INSERT)'");
    for (long id = 0; id < 32; id++) {
      long next = id;
      db.useTransaction(
          tx -> {
            if (next % 16 == 15) {
              write(query(Effect.COMMAND, "ALTER TABLE t ADD c" + next + " int")).execute(tx, NONE);
            }
            if (next > 16) {
              assertThat(read.one(tx, args(next - 1))).isEqualTo("jar " + (next - 1));
            }
            assertThat(add.one(tx, jar(next))).isEqualTo("jar " + next);
            assertThat(read.stream(tx, args(next))).containsExactly("jar " + next);
          });
    }
    assertThat((Long) prepared.one(db, NONE)).isGreaterThanOrEqualTo(2);
    assertThat(database.committed("SELECT count(*) FROM t")).containsExactly("32");
  }

  @OnBoth
  void aBatchWithReturningGivesWhatSingleCallsWould(Dialect dialect) throws Exception {
    Db db = database.create(dialect, "CREATE TABLE jar (id int PRIMARY KEY, name text)").db();
    // Repeated keys give no row, and the long names are more than a socket's buffer holds.
    List<List<Object>> items =
        LongStream.range(0, 150)
            .mapToObj(i -> args(i % 120, i + "x".repeat(i % 40 > 35 ? 1 << 20 : 0)))
            .toList();
    List<Object> singly =
        items.stream().flatMap(item -> ADD_RETURNING.list(db, item).stream()).toList();
    write("DELETE FROM jar").execute(db, NONE);
    assertThat(ADD_RETURNING.batch(db, items)).hasSize(120).isEqualTo(singly);
    assertThat(NAMES.list(db, NONE)).isEqualTo(singly);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1024, 1025, 3000})
  void aVisitSeesEachRowOnceWithOrWithoutACursor(long count) throws Exception {
    Connection connection = connect("");
    Query numbers =
        query(Effect.READ, "SELECT generate_series(1, ?) AS v", ID)
            .columns(Column.of("v", Type.INTEGER))
            .build();
    for (int run = 0; run < 3; run++) {
      boolean again = run > 0;
      List<Long> seen = new ArrayList<>();
      RowVisits.stream(
          Db.of(connection),
          numbers,
          values -> values.set(0, count),
          row -> {
            seen.add(row.getLong(0));
            boolean autoCommit = assertDoesNotThrow(connection::getAutoCommit);
            // The first run learns how wide the rows are.
            assertThat(autoCommit).as("read without a cursor").isEqualTo(again && count <= 1024);
          });
      assertThat(seen).isEqualTo(LongStream.rangeClosed(1, count).boxed().toList());
    }
  }

  /** A sequence counts the rows that the server has made so far. */
  @Test
  void aStreamFetchesFewWideRowsAtATimeAndManyNarrowOnes() throws Exception {
    Db db = Db.of(database.create(POSTGRESQL, "CREATE SEQUENCE made").connection());
    var made = select(Type.INTEGER, "SELECT last_value AS v FROM made");
    var rows =
        select(
            Type.INTEGER,
            "SELECT nextval('made') AS v, repeat('x', CASE WHEN n <= 20 THEN 1 << 20 END) AS unread"
                + " FROM generate_series(1, 3000) AS n");
    List<Long> fetchEnds;
    try (Stream<Object> stream = rows.stream(db, NONE)) {
      fetchEnds = stream.map(row -> (Long) made.one(db, NONE)).distinct().toList();
    }
    assertThat(fetchEnds)
        .containsExactly(4L, 7L, 10L, 13L, 16L, 19L, 22L, 33L, 209L, 1233L, 2257L, 3000L);
  }

  @ParameterizedTest
  @CsvSource({
    "date, UTC",
    "timestamp, Europe/Berlin",
    "timestamptz, UTC",
    "timestamptz, Europe/Berlin"
  })
  void anUntypedTimeIsTheServersTextInBinaryTransferToo(String type, String zone) throws Exception {
    Db db = Db.of(connect(""));
    write(query(Effect.COMMAND, "SET TIME ZONE '" + zone + "'")).execute(db, NONE);
    String from =
        " AS v FROM unnest('{2024-03-31 02:30:00, 1986-01-01 00:05:00.5, 2024-12-31 23:59:59.00012,"
            + " 1582-10-10 10:00:00, 0001-01-01 00:00:00, 0044-03-15 12:00:00.25 BC, 0001-12-31 23:00:00 BC,"
            + " 1999-12-31 23:59:59.999999, 12345-06-07 08:09:10, infinity, -infinity, NULL}'::"
            + type
            + "[]) AS t";
    List<Object> expected = select(Type.STRING, "SELECT t::text" + from).list(db, NONE);
    var untyped = select(Type.ANY, "SELECT t" + from);
    for (int run = 0; run < 8; run++) {
      assertThat(untyped.list(db, NONE)).isEqualTo(expected);
    }
  }
}

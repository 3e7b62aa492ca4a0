package dev.querybundle.faults;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream gives each row once, and its transaction undoes nothing that was acknowledged. */
@Timeout(120)
final class WritingBesideStreamsTest {
  private static final String NUMBERS =
      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) ";
  private static final RowQuery<List<?>, Object> LOW =
      select(Type.INTEGER, "SELECT id AS v FROM pay WHERE cents < 1000 ORDER BY cents");
  private static final WriteQuery<List<?>> RAISE =
      write("UPDATE pay SET cents = cents + 100 WHERE id = ?", ID);

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private DatabaseFixture pay(Dialect dialect, int rows) throws Exception {
    return database.create(
        dialect,
        JAR,
        "CREATE TABLE pay (id INTEGER PRIMARY KEY, cents BIGINT NOT NULL)",
        "CREATE INDEX pay_cents ON pay (cents)",
        NUMBERS.formatted(rows) + "INSERT INTO pay SELECT i, 100 FROM n");
  }

  private static void run(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SQLITE, OPEN, 3",
    "SQLITE, OPEN, 20000",
    "SQLITE, CONNECTION, 20000",
    "SQLITE, POOL, 3",
    "POSTGRESQL, OPEN, 2000"
  })
  void eachRowIsUpdatedOnce(Dialect dialect, Via via, int rows) throws Exception {
    Db db = pay(dialect, rows).db(via);
    db.useTransaction(tx -> LOW.stream(tx, NONE).forEach(id -> RAISE.execute(tx, args(id))));
    assertThat(database.committed("SELECT cents, count(*) FROM pay GROUP BY 1"))
        .containsExactly("200|" + rows);
  }

  @Test
  void plainJdbcOnSqliteGetsEachRowOnceOrARefusal() throws Exception {
    Connection connection = pay(SQLITE, 3000).connection();
    Db db = Db.of(connection);
    LOW.stream(db, NONE)
        .forEach(id -> run(connection, "INSERT INTO jar VALUES (" + id + ", " + id + ")"));
    assertThat(IDS.list(db, NONE)).hasSize(3000);
    Consumer<Object> raise =
        id -> run(connection, "UPDATE pay SET cents = cents + 100 WHERE id = " + id);
    assertFails(ErrorCode.WRITE_DURING_STREAM, () -> LOW.stream(db, NONE).forEach(raise));
    assertThat(database.committed("SELECT max(cents) FROM pay")).containsExactly("200");
    run(connection, "DELETE FROM pay WHERE id > 100");
    LOW.stream(db, NONE).forEach(raise);
    assertThat(database.committed("SELECT DISTINCT cents FROM pay")).containsExactly("300");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " RETURNING id AS v"})
  void aBatchThatIsFedByAStreamOfItsOwnTableEnds(String returning) throws Exception {
    Db db = pay(SQLITE, 20_000).db(Via.OPEN);
    var copy = write("INSERT INTO pay VALUES (? + 1000000, 200)" + returning, ID);
    db.useTransaction(
        tx ->
            copy.batch(
                tx,
                () -> LOW.stream(tx, NONE).limit(100_000).<List<?>>map(id -> args(id)).iterator()));
    assertThat(database.committed("SELECT count(*) FROM pay")).containsExactly("40000");
  }

  @Test
  void aStreamOfNoTableNeedNotEnd() throws Exception {
    Db db = database.create(SQLITE, JAR).db();
    try (Stream<Object> numbers =
        select(
            Type.INTEGER,
            "WITH RECURSIVE n(v) AS (SELECT 1 UNION ALL SELECT v + 1 FROM n) SELECT v FROM n")
            .stream(db, NONE)) {
      numbers.limit(3).forEach(id -> ADD.execute(db, jar((Long) id)));
    }
    assertThat(IDS.list(db, NONE)).hasSize(3);
  }

  @Test
  void aValueThatDoesNotFitFailsItsOwnRowAndNotTheWrite() throws Exception {
    Db db = pay(SQLITE, 20_000).db();
    database.run("UPDATE pay SET cents = 'x' WHERE id = 20000");
    AtomicInteger given = new AtomicInteger();
    assertFails(
        ErrorCode.COLUMN_MISMATCH,
        () ->
            select(Type.INTEGER, "SELECT cents AS v FROM pay ORDER BY id").stream(db, NONE)
                .forEach(
                    cents -> {
                      if (given.incrementAndGet() == 1) {
                        ADD.execute(db, jar(1));
                      }
                    }));
    assertThat(given).hasValue(19_999);
  }

  @Test
  void plainJdbcOnPostgresOutlastsEachKindOfFailure() throws Exception {
    Connection connection = pay(POSTGRESQL, 3000).connection();
    Db db = Db.of(connection);
    AtomicInteger written = new AtomicInteger();
    Consumer<Object> writeOne =
        row ->
            run(
                connection,
                "INSERT INTO jar SELECT %1$d, %1$d".formatted(written.incrementAndGet()));
    assertThrows(
        ArithmeticException.class,
        () ->
            LOW.stream(db, NONE)
                .forEach(
                    writeOne.andThen(
                        row -> {
                          throw new ArithmeticException();
                        })));
    assertThrows(
        IllegalStateException.class,
        () ->
            LOW.stream(db, NONE).forEach(writeOne.andThen(row -> run(connection, "SELECT 1 / 0"))));
    assertFails(
        ErrorCode.DATABASE_ERROR,
        () ->
            select(Type.INTEGER, "SELECT 1 / (2500 - id) AS v FROM pay").stream(db, NONE)
                .forEach(writeOne));
    assertThat(written).hasValueGreaterThan(1000);
    assertThat(database.committed("SELECT id FROM jar")).hasSize(written.get());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      WRITE | INSERT INTO jar VALUES (?, random()) RETURNING id AS v
      CALL  | WITH added AS (INSERT INTO jar VALUES (?, random()) RETURNING id) SELECT id AS v FROM added
      CALL  | SELECT add_jar(?) AS v
      """)
  void aStreamedWriteIsKeptHoweverItsConsumerEnds(Effect effect, String sql) throws Exception {
    Db db =
        database
            .create(
                POSTGRESQL,
                JAR,
                "CREATE FUNCTION add_jar(i int) RETURNS int LANGUAGE sql AS 'INSERT INTO jar VALUES (i, random()) RETURNING id'")
            .db(Via.OPEN);
    var add = scalars(Type.INTEGER, query(effect, sql, ID));
    assertThrows(
        ArithmeticException.class,
        () ->
            add.stream(db, args(1L))
                .forEach(
                    id -> {
                      throw new ArithmeticException();
                    }));
    try (Stream<Object> rows = add.stream(db, args(2L))) {
      assertThat(rows.iterator().next()).isEqualTo(2L);
    }
    assertThat(IDS.list(db, NONE)).containsExactly(1L, 2L);
  }

  static Stream<Object[]> values() {
    return Stream.of(
        new Object[] {Type.STRING, "'a' || chr(128512) || i"},
        new Object[] {
          Type.FLOAT, "(ARRAY['NaN', '-0', '4.9e-324', '0.1', NULL])[1 + i % 5]::float8"
        },
        new Object[] {Type.DECIMAL, "i * 1.500"},
        new Object[] {Type.BOOLEAN, "i % 2 = 0"},
        new Object[] {Type.BLOB, "int4send(i)"},
        new Object[] {Type.DATE, "(ARRAY['infinity', '0044-03-15 BC'])[1 + i % 2]::date"},
        new Object[] {Type.TIME, "time '10:00' + i * interval '1 microsecond'"},
        new Object[] {
          Type.TIMESTAMP, "(ARRAY['-infinity', '2024-01-01 00:00'])[1 + i % 2]::timestamp"
        },
        new Object[] {
          Type.INSTANT,
          "(ARRAY['-infinity', 'infinity', '2024-01-01 00:00'])[1 + i % 3]::timestamptz"
        },
        new Object[] {Type.INTERVAL, "i * interval '-1.5 seconds'"},
        new Object[] {Type.UUID, "md5(i::text)::uuid"},
        new Object[] {Type.ANY, "jsonb_build_array(i)"},
        new Object[] {Type.ANY, "i::real"},
        new Object[] {Type.ANY, "ARRAY[i, NULL]"},
        new Object[] {Type.arrayOf(Type.INTEGER), "ARRAY[i, 1]"});
  }

  @ParameterizedTest
  @MethodSource("values")
  void rowsThatWentThroughAFileEqualThoseThatDidNot(Type type, String value) throws Exception {
    Db db = database.create(POSTGRESQL, "CREATE TABLE one (i int)").db();
    var add =
        scalars(
            type,
            query(
                Effect.WRITE,
                "INSERT INTO one SELECT generate_series(1, 8000) RETURNING " + value + " AS v"));
    assertThat(Arrays.deepEquals(add.stream(db, NONE).toArray(), add.list(db, NONE).toArray()))
        .isTrue();
  }

  @Test
  void aStreamInsideWithConnectionMissesItsWritesEvenOnAnInterruptedThread() throws Exception {
    Db db = pay(SQLITE, 20_000).db(Via.OPEN);
    Thread.currentThread().interrupt();
    db.useTransaction(
        tx ->
            tx.withConnection(
                connection -> {
                  LOW.stream(tx, NONE)
                      .forEach(
                          id ->
                              run(
                                  connection,
                                  "UPDATE pay SET cents = cents + 100 WHERE id = " + id));
                  return true;
                }));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(database.committed("SELECT DISTINCT cents FROM pay")).containsExactly("200");
  }
}

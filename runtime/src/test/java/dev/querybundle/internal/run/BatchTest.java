package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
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
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
final class BatchTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static final Parameter PARENT = value("parent", Type.INTEGER).postgres("int4").nullable();
  private static final String INSERT = "INSERT INTO t (id, name, parent) VALUES (?, ?, ?)";
  private static final String TABLE =
      "CREATE TABLE t (id int PRIMARY KEY, name text, parent int, extra text DEFAULT 'x')";

  private static List<List<Object>> rows(LongFunction<List<Object>> row) {
    return LongStream.range(0, 500).mapToObj(row).toList();
  }

  private static List<List<Object>> ordinary() {
    return rows(id -> args(id, id % 3 == 0 ? null : "n" + id, null));
  }

  /** Runs the rows one by one and then as a batch, demands the same of both, and says what. */
  private String sameAsOneByOne(Db db, String sql, List<List<Object>> rows) {
    var insert = write(sql, ID, NAME, PARENT);
    String plain = outcome(db, tx -> rows.stream().mapToLong(row -> insert.execute(tx, row)).sum());
    assertThat(outcome(db, tx -> insert.batch(tx, rows))).isEqualTo(plain);
    return plain;
  }

  private static String outcome(Db db, Function<Db, Long> work) {
    var content =
        select(
            Type.STRING, "SELECT concat_ws('|', id, name, parent, extra) AS v FROM t ORDER BY id");
    QueryException end =
        assertThrows(
            QueryException.class,
            () ->
                db.useTransaction(
                    tx -> {
                      throw new QueryException(
                          ErrorCode.CANCELLED,
                          work.apply(tx) + " affected: " + content.list(tx, NONE));
                    }));
    return end.getMessage();
  }

  private boolean wentFast() {
    return database.census().prepared().stream()
        .anyMatch(sql -> sql.contains("), (") || sql.contains("querybundle_bulk"));
  }

  @OnBoth
  void aPlainInsertGoesFastWithTheSameResult(Dialect dialect) throws Exception {
    Db db = database.create(dialect, TABLE).db();
    assertThat(sameAsOneByOne(db, INSERT, ordinary())).contains("500 affected: [0|x, 1|n1|x");
    assertThat(wentFast()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      SQLITE;     INSERT INTO t VALUES (?, ?, ?, 'why') -- a constant
      SQLITE;     INSERT INTO t (extra, id, name, parent) VALUES (-1.5, ?, ?, ?)
      SQLITE;     INSERT OR IGNORE INTO t (id, name, parent) VALUES (?, ?, ?)
      SQLITE;     INSERT INTO t VALUES (?, ?, ?, NULL) ON CONFLICT (id) DO NOTHING
      POSTGRESQL; INSERT INTO t VALUES (?, ?, ?, 'why') -- a constant
      POSTGRESQL; INSERT INTO t (extra, id, name, parent) VALUES (-1.5, ?, ?, ?)
      POSTGRESQL; INSERT INTO t VALUES (?, ?, ?, NULL) ON CONFLICT (id) DO NOTHING
      """)
  void constantsAndIgnoredConflictsGoFastWithTheSameResult(Dialect dialect, String sql)
      throws Exception {
    Db db = database.create(dialect, TABLE).db();
    assertThat(sameAsOneByOne(db, sql, ordinary())).contains("500 affected");
    assertThat(
            sameAsOneByOne(db, sql, rows(id -> args(id < 300 ? id : id / 2 * 2, "n" + id, null))))
        .containsAnyOf("400 affected", "UNIQUE");
    assertThat(database.census().prepared()).anyMatch(text -> text.contains("), ("));
  }

  @Test
  void ignoredConflictsAreCountedWhereTheDriverMergesInserts() throws Exception {
    Db db =
        database
            .create(POSTGRESQL, TABLE)
            .useUrl(database.url() + "&reWriteBatchedInserts=true")
            .db();
    assertThat(
            sameAsOneByOne(
                db, INSERT + " ON CONFLICT DO NOTHING", rows(id -> args(id / 2, "n" + id, null))))
        .contains("250 affected");
    assertThat(wentFast()).isTrue();
  }

  @OnBoth
  void theCurrentTimeIsAConstantButASubqueryIsNot(Dialect dialect) throws Exception {
    Db db = database.create(dialect, TABLE).db();
    assertThat(
            sameAsOneByOne(
                db, "INSERT INTO t VALUES (?, ?, ?, (SELECT count(*) FROM t))", ordinary()))
        .contains("499|n499|499]");
    assertThat(wentFast()).isFalse();
    write("INSERT INTO t VALUES (?, ?, ?, CURRENT_TIMESTAMP)", ID, NAME, PARENT)
        .batch(db, ordinary());
    assertThat(database.committed("SELECT count(*) FROM t WHERE extra LIKE '2%:%'"))
        .containsExactly("500");
    assertThat(wentFast()).isTrue();
  }

  @OnBoth
  void updatesSeeEachOtherAndCountAsTheyWouldAlone(Dialect dialect) throws Exception {
    Db db =
        database.create(dialect, TABLE, "INSERT INTO t (id, name) VALUES (1, 'a'), (2, 'b')").db();
    String update =
        "UPDATE t SET parent = coalesce(parent, 0) + 1 WHERE id <= ? AND name <> ? AND ? IS NULL";
    assertThat(sameAsOneByOne(db, update, rows(id -> args(id % 4, "n", null))))
        .contains("625 affected: [1|a|375|x, 2|b|250|x]");
  }

  @Test
  void copyHandsOverToInsertsAtAValueThatItCannotSend() throws Exception {
    Db db = database.create(POSTGRESQL, "CREATE TABLE t (n serial, day date, amount numeric)").db();
    List<List<Object>> rows =
        rows(
            id ->
                args(
                    id == 400 ? LocalDate.MAX : LocalDate.ofEpochDay(id),
                    BigDecimal.valueOf(id % 2 == 0 ? id : -id)
                        .pow((int) id % 9)
                        .movePointLeft((int) id % 11)));
    var insert =
        write(
            "INSERT INTO t (day, amount) VALUES (?, ?)",
            value("day", Type.DATE),
            value("amount", Type.DECIMAL));
    assertThat(insert.batch(db, rows)).isEqualTo(500);
    assertThat(wentFast()).isTrue();
    rows.forEach(row -> insert.execute(db, row));
    assertThat(database.committed("SELECT n, day, amount FROM t WHERE n <= 500 ORDER BY n"))
        .isEqualTo(
            database.committed("SELECT n - 500, day, amount FROM t WHERE n > 500 ORDER BY n"));
  }

  @OnBoth
  void theFirstBadRowDecidesTheError(Dialect dialect) throws Exception {
    Db db =
        database
            .create(
                dialect,
                JAR,
                "CREATE TABLE t (id int PRIMARY KEY, name text, parent int REFERENCES jar, extra text)")
            .db();
    assertThat(
            sameAsOneByOne(
                db, INSERT, rows(id -> args(id == 301 ? 7 : id, "n", id == 300 ? 9L : null))))
        .contains("FOREIGN_KEY");
    assertThat(wentFast()).isTrue();
  }

  @OnBoth
  void aForeignKeyToALaterRowFailsAsItWouldAlone(Dialect dialect) throws Exception {
    Db db =
        database
            .create(
                dialect,
                "CREATE TABLE t (id int PRIMARY KEY, name text, parent int REFERENCES t, extra text)")
            .db();
    assertThat(sameAsOneByOne(db, INSERT, rows(id -> args(id, "n", id == 300 ? 301L : null))))
        .contains("FOREIGN_KEY");
  }

  @OnBoth
  void aTriggerSeesEachRowArrive(Dialect dialect) throws Exception {
    String count = "UPDATE t SET extra = (SELECT count(*) FROM t) WHERE id = NEW.id;";
    Db db =
        database
            .create(
                dialect,
                TABLE,
                dialect == SQLITE
                    ? "CREATE TRIGGER seen AFTER INSERT ON t BEGIN " + count + " END"
                    : "CREATE FUNCTION seen() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
                        + count
                        + " RETURN NULL; END $$; CREATE TRIGGER seen AFTER INSERT ON t FOR EACH ROW EXECUTE FUNCTION seen()")
            .db();
    assertThat(sameAsOneByOne(db, INSERT, ordinary())).contains("1|n1|2,");
    assertThat(wentFast()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"SQLITE, ''", "POSTGRESQL, ''", "POSTGRESQL, &reWriteBatchedInserts=true"})
  void anUpsertMayRepeatItsKey(Dialect dialect, String mode) throws Exception {
    Db db = database.create(dialect, TABLE).useUrl(database.url() + mode).db();
    List<List<Object>> rows = rows(id -> args(id % 2, "n" + id, null));
    assertThat(
            sameAsOneByOne(
                db, INSERT + " ON CONFLICT (id) DO UPDATE SET name = excluded.name", rows))
        .contains("500 affected: [0|n498|x, 1|n499|x]");
    assertThat(sameAsOneByOne(db, INSERT + " ON CONFLICT DO NOTHING", rows))
        .contains(" 2 affected");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE RULE skip AS ON INSERT TO t WHERE NEW.id = 300 DO INSTEAD NOTHING",
        "CREATE FUNCTION so_far() RETURNS text STABLE LANGUAGE sql AS 'SELECT count(*)::text FROM t'; ALTER TABLE t ALTER extra SET DEFAULT so_far()",
        "ALTER TABLE t ALTER id ADD GENERATED ALWAYS AS IDENTITY",
        "ALTER TABLE t RENAME TO under; CREATE VIEW t AS SELECT * FROM under",
        "ALTER TABLE t ALTER name TYPE varchar(3)",
        "ALTER TABLE t ALTER name TYPE char(6)",
        "ALTER TABLE t ALTER parent TYPE numeric(5, 1), ALTER id TYPE int2",
        "ALTER TABLE t DROP extra, ADD extra int GENERATED ALWAYS AS (id * 2) STORED"
      })
  void postgresTablesOfEveryKindGetWhatInsertsWouldGive(String change) throws Exception {
    Db db = database.create(POSTGRESQL, TABLE, change).db();
    sameAsOneByOne(db, INSERT, ordinary());
    sameAsOneByOne(db, INSERT, rows(id -> args(id * 100, "n", id)));
  }

  @Test
  void rowSecurityIsKept() throws Exception {
    Db db =
        database
            .create(
                POSTGRESQL,
                TABLE,
                "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
                "CREATE POLICY low ON t USING (id < 1000)")
            .db();
    write(query(Effect.COMMAND, "SET ROLE pg_database_owner")).execute(db, NONE);
    database.run(
        "DO $$ BEGIN EXECUTE format('GRANT ALL ON SCHEMA %I TO PUBLIC', current_schema); END $$",
        "GRANT ALL ON t TO PUBLIC");
    assertThat(sameAsOneByOne(db, INSERT, ordinary())).contains("500 affected");
    assertThat(sameAsOneByOne(db, INSERT, rows(id -> args(id * 3, "n", null)))).contains("42501");
  }

  @OnEveryDb
  void aBatchIsAtomicAcrossChunksAndWhenItsIterableThrows(Dialect dialect, Via via)
      throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    assertThatThrownBy(
            () ->
                ADD.batch(
                    db,
                    () ->
                        LongStream.iterate(0, id -> id + 1)
                            .<List<?>>mapToObj(id -> jar(id + 0 / (id - 17_000)))
                            .iterator()))
        .isInstanceOf(ArithmeticException.class);
    assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.batch(db, rows(id -> jar(id % 499))));
    assertThat(ADD.batch(db, List.of())).isZero();
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @OnBoth
  void anIterableMayQueryTheSameConnectionAndRefillItsBuffer(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, "CREATE TABLE t (v bytea)").db();
    byte[] buffer = new byte[1];
    write("INSERT INTO t VALUES (?)", value("v", Type.BLOB))
        .batch(
            db,
            () ->
                IntStream.range(0, 256)
                    .<List<?>>mapToObj(
                        i -> {
                          buffer[0] = (byte) (i + IDS.list(db, NONE).size());
                          return args(buffer);
                        })
                    .iterator());
    assertThat(database.committed("SELECT count(DISTINCT v) FROM t")).containsExactly("256");
  }

  @OnBoth
  void aBatchWithReturningGivesRowsInInputOrder(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    var add =
        scalars(
            Type.INTEGER,
            query(Effect.WRITE, "INSERT INTO jar VALUES (?, ?) RETURNING id AS v", ID, NAME));
    assertThat(add.batch(db, List.of(jar(3), jar(1), jar(2)))).containsExactly(3L, 1L, 2L);
    assertFails(ErrorCode.UNIQUE_VIOLATION, () -> add.batch(db, List.of(jar(4), jar(1))));
    assertThat(IDS.list(db, NONE)).hasSize(3);
  }
}

package dev.querybundle.internal.run;

import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.ViolationException;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.WriteQuery;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A long batch by key on PostgreSQL must end as its items do when each is a statement. */
@Timeout(120)
final class KeyedBatchTest {
  private static final int ITEMS = 1000;
  private static final Parameter N = value("n", Type.INTEGER).postgres("int4").nullable();
  private static final Parameter KEY = ID.nullable();
  private static final String SET = "UPDATE t SET n = ? WHERE id = ?";
  private static final String DELETE = "DELETE FROM t WHERE n = ? AND id = ?";
  private static final String UPSERT =
      "INSERT INTO t (n, id) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET n = t.n + excluded.n";
  private static final String COUNTER =
      "CREATE FUNCTION total() RETURNS int STABLE LANGUAGE sql AS 'SELECT max(n) FROM t';";
  private static final String TRIGGER =
      "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql"
          + " AS 'BEGIN UPDATE other SET id = id - 1 WHERE id < 0; RETURN NEW; END';"
          + "CREATE TRIGGER g AFTER UPDATE ON t FOR EACH %s EXECUTE FUNCTION f();";

  private enum Path {
    AS_SET,
    SINGLY,
    FAILS
  }

  private record Ending(String result, List<Object> rows, long commands) {}

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private Connection connection;

  @BeforeEach
  void create() throws Exception {
    database.create(
        Dialect.POSTGRESQL,
        "CREATE TABLE t (id int PRIMARY KEY, n int, name varchar(8))",
        "INSERT INTO t SELECT i, i, 'k' || i FROM generate_series(1, 900) i",
        "CREATE TABLE other (id int PRIMARY KEY)",
        "INSERT INTO other SELECT generate_series(-1, 1000)",
        "CREATE TABLE mark ()");
    connect("");
  }

  private void connect(String settings) throws SQLException {
    connection = database.useUrl(database.url() + settings).connection();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "&prepareThreshold=-1",
        "&preferQueryMode=simple",
        "&autosave=always&cleanupSavepoints=true",
        "&reWriteBatchedInserts=true&stringtype=unspecified&prepareThreshold=0"
      })
  void eachFormGoesAsOneStatementInEveryModeOfTheDriver(String settings) throws Exception {
    connect(settings);
    for (String sql : List.of(SET, DELETE, UPSERT)) {
      check(Path.AS_SET, "", sql);
    }
    check(Path.FAILS, "ALTER TABLE t ADD CHECK (n < 950)", UPSERT);
  }

  @Test
  void commonVariantsGoAsOneStatement() throws Exception {
    check(Path.AS_SET, "", "update \"t\" AS x set n = x.n - ? + 1, name = 'a' -- c\nwhere x.id=?");
    check(Path.AS_SET, "", "UPDATE t SET n = n + 1 WHERE n = ? AND id = ?");
    check(Path.AS_SET, "", "DELETE FROM t x WHERE x.n = ? AND id = ?");
    check(Path.AS_SET, "", UPSERT.replace("id) VALUES (?, ?", "id, name) VALUES (?, ?, NULL"));
    check(Path.AS_SET, "CREATE UNIQUE INDEX ON t (lower(name))", SET);
    check(Path.AS_SET, "ALTER TABLE t ADD g int GENERATED ALWAYS AS (n * 2) STORED", SET);
    check(Path.AS_SET, "ALTER TABLE t ADD s serial, ADD FOREIGN KEY (n) REFERENCES other", SET);
    check(Path.AS_SET, "CREATE TABLE c (id int REFERENCES t ON UPDATE CASCADE)", SET);
    check(Path.AS_SET, "ALTER TABLE t DROP CONSTRAINT t_pkey, ADD UNIQUE (id, n)", DELETE);
    check(Path.AS_SET, "", write(SET, N, KEY), i -> args(null, i == 7 ? null : i));
    check(Path.AS_SET, "", write("UPDATE t SET n = ? WHERE id = ?", ID, ID), i -> args(i + 5));
    check(
        Path.AS_SET,
        "CREATE UNIQUE INDEX ON t (name)",
        write("DELETE FROM t WHERE name = ?", value("name", Type.STRING)),
        i -> args("k" + i));
  }

  @Test
  void valuesAreConvertedAsSingleOnesAre() throws Exception {
    var rename = write("UPDATE t SET name = ? WHERE id = ?", NAME, ID);
    check(Path.AS_SET, "", rename, i -> args(i % 2 == 0 ? "NULL" : "{\"\\,}        ", i));
    check(Path.FAILS, "", rename, i -> args(i == 500 ? "far too long" : "", i));
    check(
        Path.AS_SET,
        "",
        write(SET, value("n", Type.DECIMAL).postgres("int4"), ID),
        i -> args(BigDecimal.valueOf(i * 5, 1), i));
    check(Path.SINGLY, "", write(SET, N, ID), i -> args(0L, i == 500 ? 1L << 40 : i));
    check(Path.FAILS, "", write(SET, N, ID), i -> args(i == 500 ? 1L << 40 : 0L, i));
    String sql = "UPDATE t SET v = ? WHERE id = ?";
    check(
        Path.AS_SET,
        "CREATE TYPE mood AS ENUM ('a'); ALTER TABLE t ADD v mood",
        write(sql, value("v", Type.STRING).postgres("mood"), ID),
        i -> args("a", i));
    check(
        Path.AS_SET,
        "ALTER TABLE t ADD v jsonb",
        write(sql, value("v", Type.JSON), ID),
        i -> args("[\"\\\"\", " + i + "]", i));
    check(
        Path.SINGLY,
        "ALTER TABLE t ADD v int[]",
        write(sql, value("v", Type.arrayOf(Type.INTEGER)).postgres("int4[]"), ID),
        i -> args(List.of(i, i), i));
    check(Path.SINGLY, "CREATE DOMAIN d AS int; ALTER TABLE t ALTER n TYPE d", SET);
  }

  @Test
  void keysThatAreOrMayBeEqualGoSingly() throws Exception {
    for (String sql : List.of(SET, UPSERT, "UPDATE t SET n = n + 1 WHERE n = ? AND id = ?")) {
      check(Path.SINGLY, "", write(sql, N, ID), i -> args(i, i == 501 ? 500 : i));
    }
    check(
        Path.SINGLY,
        "ALTER TABLE t ALTER id TYPE numeric",
        write(SET, N, value("id", Type.DECIMAL)),
        i -> args(-i, BigDecimal.valueOf(i / 2).setScale((int) i % 2)));
    check(
        Path.SINGLY,
        "ALTER TABLE t ALTER id TYPE float8",
        write(SET, N, value("id", Type.FLOAT)),
        i -> args(-i, i == 5 ? -0.0 : i - 6.0));
    check(
        Path.SINGLY,
        "",
        write(SET, N, value("id", Type.STRING)),
        i -> args(-i, "0".repeat((int) i % 2) + i / 2));
    var byName = write("UPDATE t SET n = n + ? WHERE name = ?", N, value("name", Type.STRING));
    check(
        Path.SINGLY,
        "ALTER TABLE t ALTER name TYPE char(8), ADD UNIQUE (name)",
        byName,
        i -> args(i, "k" + i / 2 + " ".repeat((int) i % 2)));
    check(
        Path.SINGLY,
        "CREATE COLLATION ci (provider = icu, locale = 'und-u-ks-level2', deterministic = false);"
            + "ALTER TABLE t ALTER name TYPE text COLLATE ci, ADD UNIQUE (name)",
        byName,
        i -> args(i, (i % 2 == 0 ? "k" : "K") + i / 2));
    check(
        Path.SINGLY,
        "ALTER TABLE t DROP id, ADD UNIQUE (name)",
        write(
            "INSERT INTO t (n, name) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET n = excluded.n",
            N,
            NAME),
        i -> args(i, "k" + i / 2 + " ".repeat(8 + (int) i % 2)));
  }

  @Test
  void aTableThatCouldTellGoesSingly() throws Exception {
    for (String table :
        List.of(
            TRIGGER.formatted("ROW"),
            TRIGGER.formatted("STATEMENT"),
            TRIGGER.formatted("ROW") + "ALTER TABLE t DISABLE TRIGGER g",
            "CREATE RULE r AS ON UPDATE TO t DO ALSO DELETE FROM other WHERE id = new.n",
            "ALTER TABLE t RENAME TO base; CREATE VIEW t AS TABLE base",
            "CREATE TABLE child () INHERITS (t)",
            "ALTER TABLE t RENAME TO part; CREATE TABLE t (LIKE part INCLUDING ALL) PARTITION BY RANGE (id);"
                + "ALTER TABLE t ATTACH PARTITION part DEFAULT",
            "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
            "ALTER TABLE t ADD FOREIGN KEY (n) REFERENCES t",
            "ALTER TABLE t DROP CONSTRAINT t_pkey",
            "ALTER TABLE t ADD UNIQUE (n)",
            "ALTER TABLE t ADD EXCLUDE (n WITH =)",
            "CREATE UNIQUE INDEX ON t ((n + 1))",
            "CREATE UNIQUE INDEX ON t (name) WHERE n > 0",
            "ALTER TABLE t ADD g int GENERATED ALWAYS AS (n * 2) STORED UNIQUE",
            COUNTER + "ALTER TABLE t ADD CHECK (n <= total())",
            "SET LOCAL enable_hashjoin = off",
            "SET LOCAL enable_seqscan = off")) {
      check(Path.SINGLY, table, SET);
    }
    check(Path.SINGLY, "CREATE TABLE c (id int REFERENCES t ON DELETE CASCADE)", DELETE);
    check(Path.SINGLY, "ALTER TABLE t ADD s serial", UPSERT);
    check(Path.SINGLY, "ALTER TABLE t ADD s int GENERATED ALWAYS AS IDENTITY", UPSERT);
    check(Path.SINGLY, COUNTER + "ALTER TABLE t ALTER name SET DEFAULT total()", UPSERT);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 150, 20_000})
  void eachKeyIsLookedUpWholeWhateverTheStatisticsSay(int analysed) throws Exception {
    Db db =
        database
            .create(
                Dialect.POSTGRESQL,
                "CREATE TABLE stock (shop int, item int, n int, PRIMARY KEY (shop, item)) WITH (autovacuum_enabled = off)",
                "INSERT INTO stock SELECT g, g, 0 FROM generate_series(1, " + analysed + ") g",
                "ANALYZE stock")
            .db();
    WriteQuery<List<?>> count =
        write(
            "UPDATE stock SET n = n + 1 WHERE shop = ? AND item = ?",
            value("shop", Type.INTEGER).postgres("int4"),
            ID);
    List<List<Object>> items = LongStream.range(0, 1500).mapToObj(item -> args(0L, item)).toList();
    // Enough for the server to keep a plan, made while the shop has no items.
    for (int run = 0; run < 12; run++) {
      assertThat(count.batch(db, items)).isZero();
    }
    database.run("INSERT INTO stock SELECT 0, g, 0 FROM generate_series(0, 1499) g");
    RowQuery<List<?>, Object> fetched =
        select(
            Type.INTEGER, "SELECT pg_stat_get_xact_tuples_returned('stock_pkey'::regclass) AS v");
    RowQuery<List<?>, Object> scans =
        select(Type.INTEGER, "SELECT pg_stat_get_xact_numscans('stock_pkey'::regclass) AS v");

    db.useTransaction(
        tx -> {
          long fetchedBefore = (Long) fetched.one(tx, NONE);
          long scansBefore = (Long) scans.one(tx, NONE);
          assertThat(count.batch(tx, items)).isEqualTo(1500);
          assertThat((Long) fetched.one(tx, NONE) - fetchedBefore).isBetween(1490L, 4500L);
          // One scan of the whole index would fetch as many, and pair each with every item.
          assertThat((Long) scans.one(tx, NONE) - scansBefore).isGreaterThan(1490);
        });
  }

  @Test
  void aStatementThatCouldTellGoesSingly() throws Exception {
    for (String sql :
        List.of(
            "UPDATE t SET id = ? + 1000 WHERE id = ?",
            "UPDATE t SET n = ? + (SELECT max(id) FROM t) WHERE id = ?",
            "UPDATE t SET n = ? + total() WHERE id = ?",
            "UPDATE t SET n = ? + t.twice WHERE id = ?",
            "UPDATE t SET n = ? WHERE id = ? OR id = 1",
            "UPDATE t SET n = ? WHERE id = ? / 2",
            "UPDATE t SET n = ? FROM other o WHERE t.id = ? AND o.id = 1",
            "UPDATE ONLY t SET n = ? WHERE id = ?",
            "UPDATE t querybundle_rows SET n = ? WHERE id = ?",
            "DELETE FROM t USING other o WHERE o.id = ? AND t.id = ?",
            "INSERT INTO t VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET n = 0",
            "INSERT INTO t (id) VALUES (?) ON CONFLICT (id) DO UPDATE SET n = ?",
            "INSERT INTO t (id) VALUES (?), (? + 5000) ON CONFLICT (id) DO UPDATE SET n = 0",
            UPSERT + " WHERE t.n > 5")) {
      check(
          Path.SINGLY,
          COUNTER + "CREATE FUNCTION twice(t) RETURNS int LANGUAGE sql AS 'SELECT $1.n * 2'",
          sql);
    }
    check(
        Path.SINGLY,
        "ALTER TABLE t RENAME n TO querybundle_0",
        "UPDATE t SET querybundle_0 = querybundle_0 + ? WHERE id = ?");
  }

  @Test
  void theFirstBadItemDecidesTheError() throws Exception {
    check(
        Path.FAILS,
        "ALTER TABLE t ADD FOREIGN KEY (n) REFERENCES other, ALTER n SET NOT NULL",
        write(SET, N, ID),
        i -> args(i == 300 ? Long.valueOf(5000) : i == 600 ? null : 1L, i));
    check(
        Path.FAILS,
        "ALTER TABLE t ADD UNIQUE (n) DEFERRABLE",
        write(SET, N, ID),
        i -> args(i == 1 ? 1 : i + 1, i));
  }

  /** A new version goes at the end of a full table, so their places show the order of writing. */
  @ParameterizedTest
  @ValueSource(ints = {3, 100, 900})
  void rowsAreWrittenInTheItemsOrderWhateverTheStatistics(int rows) throws Exception {
    database.run("DELETE FROM t WHERE id > " + rows, "VACUUM FULL ANALYZE t");
    Db db = Db.of(connection);
    var items = LongStream.range(0, ITEMS).mapToObj(i -> args(i, ITEMS - i)).toList();
    assertThat(write(SET, N, ID).batch(db, items)).isEqualTo(rows);
    assertThat(select(Type.INTEGER, "SELECT count(DISTINCT cmin::text) AS v FROM t").one(db, NONE))
        .isEqualTo(rows < 100 ? rows : 1L);
    assertThat(select(Type.INTEGER, "SELECT id AS v FROM t ORDER BY ctid").list(db, NONE))
        .isEqualTo(select(Type.INTEGER, "SELECT id AS v FROM t ORDER BY n").list(db, NONE));
  }

  @Test
  void aBatchOfSeveralChunksMayRepeatAKeyInAnother() throws Exception {
    var items = LongStream.range(0, 17_000).mapToObj(i -> args(i, i % 16_384)).toList();
    assertThat(compare("", write(UPSERT, N, ID), items)).isEqualTo(Path.AS_SET);
  }

  @Test
  void randomBatchesEndAsTheirItemsDoSingly() throws Exception {
    Random random = new Random(Long.getLong("values.seed", 1));
    List<String> forms = List.of(SET, DELETE, UPSERT, "UPDATE t SET n = n - ? WHERE id = ?");
    List<String> tables =
        List.of(
            "",
            "ALTER TABLE t ALTER n SET NOT NULL, ADD CHECK (n < 3000)",
            "ALTER TABLE t ALTER n TYPE int2",
            "ALTER TABLE t ADD UNIQUE (name)");
    List<Object> odd = args(null, 5L, 2999L, 40_000L, 1L << 31);
    List<Path> paths = new ArrayList<>();
    for (int round = 0; round < 20; round++) {
      List<List<Object>> items = new ArrayList<>();
      for (long id = 0; id < ITEMS + round; id++) {
        items.add(args(id + random.nextInt(2), id));
      }
      for (int left = random.nextInt(4); left > 0; left--) {
        items
            .get(random.nextInt(ITEMS))
            .set(random.nextInt(2), odd.get(random.nextInt(odd.size())));
      }
      Collections.shuffle(items, random);
      paths.add(compare(tables.get(random.nextInt(4)), write(forms.get(round % 4), N, KEY), items));
    }
    assertThat(paths).contains(Path.values());
  }

  private void check(Path expected, String setUp, String sql) throws SQLException {
    check(expected, setUp, write(sql, N, ID), i -> args(i, i));
  }

  private void check(
      Path expected, String setUp, WriteQuery<List<?>> write, LongFunction<List<Object>> item)
      throws SQLException {
    assertThat(compare(setUp, write, LongStream.rangeClosed(1, ITEMS).mapToObj(item).toList()))
        .as(setUp)
        .isEqualTo(expected);
  }

  /** Batches of half the length are too short for anything but one statement for each item. */
  private Path compare(String setUp, WriteQuery<List<?>> write, List<List<Object>> items)
      throws SQLException {
    Ending whole = end(setUp, db -> write.batch(db, items));
    Ending singly =
        end(
            setUp,
            db ->
                db.transaction(
                    tx -> {
                      long count = 0;
                      for (int from = 0; from < items.size(); from += ITEMS / 2) {
                        count +=
                            write.batch(
                                tx, items.subList(from, Math.min(items.size(), from + ITEMS / 2)));
                      }
                      return count;
                    }));
    assertThat(whole.result()).as(setUp).isEqualTo(singly.result());
    assertThat(whole.rows()).as(setUp).isEqualTo(singly.rows());
    if (!whole.result().matches("\\d+")) {
      return Path.FAILS;
    }
    return singly.commands() - whole.commands() > ITEMS / 2 ? Path.AS_SET : Path.SINGLY;
  }

  /** A new row's cmin counts the transaction's writing statements so far. */
  private Ending end(String setUp, ToLongFunction<Db> work) throws SQLException {
    connection.setAutoCommit(false);
    try (var statement = connection.createStatement()) {
      statement.execute(setUp);
      Db db = Db.of(connection);
      String result;
      try {
        result = String.valueOf(work.applyAsLong(db));
      } catch (QueryException e) {
        result = e.errorCode() + (e instanceof ViolationException v ? " " + v.constraint() : "");
      }
      write(query(Effect.WRITE, "INSERT INTO mark DEFAULT VALUES")).execute(db, NONE);
      String state =
          "SELECT t::text AS v FROM t UNION ALL SELECT sum(id)::text FROM other"
              + " UNION ALL SELECT current_setting('enable_seqscan') || current_setting('enable_hashjoin') ORDER BY 1";
      return new Ending(
          result,
          select(Type.STRING, state).list(db, NONE),
          (Long) select(Type.INTEGER, "SELECT cmin::text::int AS v FROM mark").one(db, NONE));
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }
}

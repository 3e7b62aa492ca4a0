package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.OMITTED;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.value;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
final class RenderingTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static final Parameter LOW = value("low", Type.INTEGER).postgres("int4").optional();
  private static final Parameter HIGH = value("high", Type.INTEGER).postgres("int4").optional();
  private static final Parameter KEYS = Parameter.list("q", "keys", Type.INTEGER).postgres("int4");
  private static final String THREE = "INSERT INTO jar VALUES (1, 'a'), (2, 'b'), (3, '7')";

  private static RowQuery<List<?>, Object> where(List<Parameter> parameters, Sql... condition) {
    List<Sql> parts = new ArrayList<>(List.of(Sql.text("SELECT id AS v FROM jar WHERE ")));
    parts.addAll(List.of(condition));
    parts.add(Sql.text(" ORDER BY id"));
    return scalars(Type.INTEGER, query(parameters, new Statement(Effect.READ, parts)));
  }

  private static List<Long> from(long first, int count) {
    return LongStream.range(first, first + count).boxed().toList();
  }

  @OnBoth
  void aFragmentNeedsAllOrNoneOfItsParameters(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    var find =
        where(
            List.of(LOW, HIGH),
            Sql.text("true"),
            Sql.fragment(List.of(LOW, HIGH), Sql.text(" AND id BETWEEN ? AND ?", LOW, HIGH)));
    assertThat(find.list(db, NONE)).hasSize(3);
    assertThat(find.list(db, args(2L, 2L))).containsExactly(2L);
    assertThat(
            assertFails(ErrorCode.PARAMETER_NOT_PROVIDED, () -> find.list(db, args(2L))).metadata())
        .containsEntry("parameter_name", "high");
  }

  @OnBoth
  void aDefaultFillsInAndAMissingValueIsRefused(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    assertThat(select(Type.INTEGER, "SELECT ? AS v", ID.orElse(7L)).one(db, NONE)).isEqualTo(7L);
    assertFails(ErrorCode.PARAMETER_NOT_PROVIDED, () -> ADD.execute(db, args(1L)));
  }

  @OnBoth
  void commasAreMendedAndAnEmptyListOfThemIsRefused(Dialect dialect) throws Exception {
    Db db = database.create(dialect, "CREATE TABLE t (a int, b int DEFAULT 9)").db();
    var add =
        write(
            query(
                List.of(LOW, HIGH),
                Statement.of(
                    Effect.WRITE,
                    Sql.text("INSERT INTO t "),
                    Sql.ifAny(
                        List.of(HIGH),
                        List.of(Sql.text("(b) VALUES (?)", HIGH)),
                        List.of(Sql.text("DEFAULT VALUES"))))));
    var set =
        write(
            query(
                List.of(LOW, HIGH),
                Statement.of(
                    Effect.WRITE,
                    Sql.text("UPDATE t SET "),
                    Sql.commas(
                        List.of(
                            List.of(Sql.fragment(List.of(LOW), Sql.text(" a = ?", LOW))),
                            List.of(
                                Sql.text(" /* b */ "),
                                Sql.fragment(List.of(HIGH), Sql.text(" b = ?", HIGH))))))));
    assertThat(add.batch(db, List.of(NONE, args(OMITTED, 5L)))).isEqualTo(2);
    set.execute(db, args(1L));
    assertThat(database.committed("SELECT a, b FROM t ORDER BY b")).containsExactly("1|5", "1|9");
    set.execute(db, args(2L, 2L));
    set.execute(db, args(OMITTED, 3L));
    assertThat(database.committed("SELECT DISTINCT a, b FROM t")).containsExactly("2|3");
    assertFails(ErrorCode.PARAMETER_NOT_PROVIDED, () -> set.execute(db, NONE));
  }

  @OnBoth
  void onlyAWordReachesTheSql(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    Parameter column = Parameter.identifier("q", "column");
    var find = where(List.of(column), Sql.words(column), Sql.text(" = 2"));
    assertThat(find.list(db, args("id"))).containsExactly(2L);
    assertFails(ErrorCode.PARAMETER_TYPE_MISMATCH, () -> find.list(db, args("id = id OR id")));
  }

  @OnBoth
  void listsOfEverySizeActAsIn(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    for (Parameter keys : List.of(KEYS, Parameter.list("q", "keys", Type.ANY))) {
      var in = where(List.of(keys), Sql.text("id "), Sql.in(keys));
      var notIn = where(List.of(keys), Sql.text("id "), Sql.notIn(keys));
      var items = where(List.of(keys), Sql.text("id NOT IN "), Sql.items(keys));
      for (int size : new int[] {0, 1, 2, 3, 5, 1024, 1025, 100_000}) {
        List<Long> found = from(2, Math.min(size, 2));
        List<Long> rest = from(1, 3).stream().filter(id -> !found.contains(id)).toList();
        assertThat(in.list(db, args(from(2, size)))).isEqualTo(found);
        assertThat(notIn.list(db, args(from(2, size)))).isEqualTo(rest);
        assertThat(items.list(db, args(from(2, size)))).isEqualTo(rest);
      }
    }
  }

  @OnBoth
  void severalLongListsFitInOneStatement(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    Parameter others = Parameter.list("q", "others", Type.INTEGER);
    var find =
        where(
            List.of(KEYS, others),
            Sql.text("id "),
            Sql.in(KEYS),
            Sql.text(" AND id "),
            Sql.notIn(others),
            Sql.text(" AND id + 0 "),
            Sql.in(KEYS));
    assertThat(find.list(db, args(from(2, 100_000), from(3, 100_000)))).containsExactly(2L);
  }

  @OnBoth
  void inBindsTighterThanAComparisonAndTakesItemsLargerThanTheColumn(Dialect dialect)
      throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    String left = dialect == SQLITE ? "id + 1 " : "true = id + 1 ";
    assertThat(
            where(List.of(KEYS), Sql.text(left), Sql.in(KEYS))
                .list(db, args(List.of(3L, Long.MAX_VALUE))))
        .containsExactly(2L);
  }

  @OnBoth
  void itemsOutsideInAreExactAndLimited(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, THREE).db();
    var find = where(List.of(KEYS), Sql.text("(id, 5, 6) = "), Sql.items(KEYS));
    assertThat(find.list(db, args(List.of(2L, 5L, 6L)))).containsExactly(2L);
    assertFails(ErrorCode.LIMIT_EXCEEDED, () -> find.list(db, args(from(0, 250_001))));
  }

  @Test
  void aLongSqliteListMatchesWhatAShortOneDoes() throws Exception {
    Db db =
        database
            .create(
                SQLITE,
                "CREATE TABLE jar (id INTEGER PRIMARY KEY, t TEXT COLLATE NOCASE, n NUMERIC, r REAL, b BLOB)")
            .db();
    Parameter any = value("any", Type.ANY);
    Parameter keys = Parameter.list("q", "keys", Type.ANY);
    List<Object> samples =
        args(
            7L,
            "7",
            7.0,
            "7.0",
            0.1,
            -1.7976931348623157e308,
            4.9e-324,
            0.0,
            "a\0b",
            "a",
            "A",
            "\"\\\n🍯",
            new byte[] {1, -1},
            new byte[0],
            Long.MIN_VALUE,
            true);
    for (Object sample : samples) {
      write("INSERT INTO jar (t, n, r, b) VALUES (?, ?, ?, ?)", any, any, any, any)
          .execute(db, args(sample));
    }
    for (String column : List.of("t ", "n ", "r ", "b ", "+n ")) {
      var find = where(List.of(keys), Sql.text(column), Sql.in(keys));
      for (Object sample : samples) {
        assertThat(find.list(db, args(Collections.nCopies(1025, sample))))
            .as(column + sample)
            .isEqualTo(find.list(db, args(List.of(sample, sample))));
      }
    }
    assertThat(
            where(List.of(keys), Sql.text("t "), Sql.in(keys))
                .list(db, args(Collections.nCopies(1025, 7L))))
        .containsExactly(1L, 2L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "&preferQueryMode=simple", "&reWriteBatchedInserts=true"})
  void aValueUsedTwiceIsOneExpression(String mode) throws Exception {
    database.create(POSTGRESQL, JAR, THREE, "CREATE TABLE sums (n int)");
    Db db = database.useUrl(database.url() + mode).db();
    Parameter loose = value("loose", Type.STRING);
    var grouped =
        select(Type.INTEGER, "SELECT id / ? AS v FROM jar GROUP BY id / ? ORDER BY 1", ID, ID);
    var distinct =
        select(
            Type.STRING,
            "SELECT DISTINCT name || ? AS v FROM jar WHERE id = ? ORDER BY name || ?",
            loose,
            loose,
            loose);
    for (int run = 0; run < 7; run++) {
      assertThat(grouped.list(db, args(2L))).containsExactly(0L, 1L);
      assertThat(distinct.list(db, args("2"))).containsExactly("b2");
    }
    var sum = write("INSERT INTO sums SELECT id / ? FROM jar GROUP BY id / ?", ID, ID);
    assertThat(sum.batch(db, List.of(args(2L), args(9L)))).isEqualTo(3);
  }

  @Test
  void questionMarksAndBracesSurviveTheDriver() throws Exception {
    Db db = database.create(POSTGRESQL).db();
    String sql =
        "SELECT concat('{\"a\":1}'::jsonb ???, '{\"a\":1}'::jsonb ??| array['b'], '??{fn now()}', E'a''\\'??', $$??{d '1'}$$ /* ?? */) AS v -- ??";
    Parameter key = value("key", Type.STRING);
    assertThat(select(Type.STRING, sql, key).one(db, args("a")))
        .isEqualTo("tf?{fn now()}a''??{d '1'}");
  }

  @Test
  void untypedValuesActAsLiteralsAndAreLearntOnceWithoutHarmingATransaction() throws Exception {
    Db db = database.create(POSTGRESQL, JAR).db();
    Parameter text = value("text", Type.STRING).nullable();
    Parameter number = value("number", Type.INTEGER);
    var find =
        select(
            Type.STRING,
            "SELECT concat(left(name, ?), ?, to_json(?)) AS v FROM jar WHERE ? IS NULL OR id = ?",
            number,
            text,
            text,
            text,
            text);
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(1));
          assertThat(find.one(tx, args(2L, "1"))).isEqualTo("ja1\"1\"");
          int before = database.census().prepared().size();
          for (int run = 0; run < 7; run++) {
            assertThat(find.one(tx, args(1L, null))).isEqualTo("j");
          }
          assertThat(database.census().prepared()).hasSize(before + 7);
        });
    assertThat(IDS.list(db, NONE)).containsExactly(1L);
  }
}

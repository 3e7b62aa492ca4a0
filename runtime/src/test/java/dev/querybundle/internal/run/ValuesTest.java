package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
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
import dev.querybundle.TestQueries;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
final class ValuesTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private record Sample(Type type, String sqlite, String postgres, List<Object> values) {}

  private static final UUID TOKEN = UUID.fromString("0b0e7c52-3f0a-4c0e-9d55-6c1f3b1a2e77");
  private static final List<Sample> SAMPLES =
      List.of(
          new Sample(Type.STRING, "TEXT", "text", args("", "größe 🍯 \"{a,b}\" \\ '", "NULL")),
          new Sample(Type.STRING, "TEXT", "varchar", args("a ")),
          new Sample(Type.labelled("calm", "very busy"), "TEXT", "mood", args("very busy")),
          new Sample(Type.STRING, "TEXT", "inet", args("10.0.0.1")),
          new Sample(Type.INTEGER, "INTEGER", "int2", args(0L, -32768L)),
          new Sample(Type.INTEGER, "INTEGER", "int4", args(2147483647L)),
          new Sample(Type.INTEGER, "INTEGER", "int8", args(Long.MIN_VALUE, Long.MAX_VALUE)),
          new Sample(Type.FLOAT, "REAL", "float4", args(0.1, 0.0)),
          new Sample(Type.FLOAT, "REAL", "float8", args(0.1 + 0.2, -1e300, 3.0)),
          new Sample(Type.BOOLEAN, "BOOLEAN", "bool", args(true, false)),
          new Sample(Type.BLOB, "BLOB", "bytea", args(new byte[0], new byte[] {0, -1, 92})),
          new Sample(
              Type.decimal(2),
              "DECIMAL(20,2)",
              "numeric",
              args(
                  new BigDecimal("5.00"),
                  new BigDecimal("-0.07"),
                  new BigDecimal("0.00"),
                  new BigDecimal("10000.10"),
                  new BigDecimal("123456789012345000.00"))),
          new Sample(
              Type.DECIMAL,
              "NUMERIC",
              "numeric",
              args(new BigDecimal("0.000012345"), new BigDecimal("100"))),
          new Sample(
              Type.DATE,
              "DATE",
              "date",
              args(
                  LocalDate.of(2024, 2, 29),
                  LocalDate.of(1, 1, 1),
                  LocalDate.of(0, 3, 1),
                  LocalDate.of(1582, 10, 10))),
          new Sample(
              Type.TIME,
              "TIME",
              "time",
              args(LocalTime.MIDNIGHT, LocalTime.of(23, 59, 59, 999_999_000))),
          new Sample(
              Type.TIMESTAMP,
              "TIMESTAMP",
              "timestamp",
              args(
                  LocalDateTime.of(2024, 3, 1, 10, 0),
                  LocalDateTime.of(1500, 1, 1, 0, 0, 1, 500_000_000))),
          new Sample(
              Type.INSTANT,
              "TIMESTAMPTZ",
              "timestamptz",
              args(Instant.EPOCH, Instant.parse("1900-01-01T00:00:00.000001Z"))),
          new Sample(
              Type.INTERVAL,
              "TEXT",
              "interval",
              args(
                  Duration.ZERO,
                  Duration.ofMillis(-500),
                  Duration.ofHours(1_000_000).plusNanos(1000))),
          new Sample(Type.UUID, "UUID", "uuid", args(TOKEN)),
          new Sample(Type.JSON, "JSON", "json", args("{\"a\":  1}", "\"s\"", "1.5", "7", "null")),
          new Sample(Type.JSON, "JSONB", "jsonb", args("[12345678901234567890123]")));
  private static final String MOOD = "CREATE TYPE mood AS ENUM ('calm', 'very busy')";

  @OnBoth
  void everyKindComesBackOnEachOfSevenRunsSinglyAndInBulk(Dialect dialect) throws Exception {
    Db db = database.create(dialect, dialect == SQLITE ? "SELECT 1" : MOOD).db();
    int table = 0;
    for (Sample sample : SAMPLES) {
      for (boolean typed : new boolean[] {true, false}) {
        String name = "t" + table++;
        write(
                query(
                    Effect.COMMAND,
                    "CREATE TABLE "
                        + name
                        + " (id int, v "
                        + (dialect == SQLITE ? sample.sqlite() : sample.postgres())
                        + ")"))
            .execute(db, NONE);
        Parameter loose = value("v", sample.type()).nullable();
        var add =
            write(
                "INSERT INTO " + name + " VALUES (?, ?)",
                ID,
                typed ? loose.postgres(sample.postgres()) : loose);
        var get = select(sample.type(), "SELECT v FROM " + name + " ORDER BY id");
        List<Object> values = new ArrayList<>(sample.values());
        values.add(null);
        List<List<Object>> rows =
            LongStream.range(0, 250)
                .mapToObj(id -> args(id, values.get((int) id % values.size())))
                .toList();
        db.useTransaction(tx -> rows.subList(0, 14).forEach(row -> add.execute(tx, row)));
        add.batch(db, rows.subList(14, rows.size()));
        for (int run = 0; run < 7; run++) {
          assertThat(get.list(db, NONE).toArray())
              .as(sample.postgres())
              .isEqualTo(rows.stream().map(row -> row.get(1)).toArray());
        }
      }
    }
  }

  @Test
  void everyKindWorksInArraysAndLists() throws Exception {
    Db db = database.create(POSTGRESQL, MOOD).db();
    for (Sample sample : SAMPLES) {
      Type type = Type.arrayOfNullable(sample.type());
      var echo = select(type, "SELECT ? AS v", value("v", type).postgres(sample.postgres() + "[]"));
      Parameter one = value("one", sample.type()).postgres(sample.postgres());
      Parameter list = Parameter.list("q", "list", sample.type()).postgres(sample.postgres());
      var in =
          scalars(
              Type.BOOLEAN,
              query(
                  List.of(one, list),
                  Statement.of(
                      Effect.READ, Sql.text("SELECT ? ", one), Sql.in(list), Sql.text(" AS v"))));
      List<Object> values = new ArrayList<>(sample.values());
      values.add(null);
      for (int run = 0; run < 7; run++) {
        assertThat(((List<?>) echo.one(db, args(values))).toArray())
            .as(sample.postgres())
            .isEqualTo(values.toArray());
        assertThat(echo.one(db, args(List.of()))).isEqualTo(List.of());
        if (!sample.postgres().equals("json")) {
          assertThat(in.one(db, args(values.get(0), sample.values())))
              .as(sample.postgres())
              .isEqualTo(true);
        }
      }
    }
  }

  @Test
  void postgresCornersReadTheSameOnEveryRun() throws Exception {
    Db db =
        database
            .create(
                POSTGRESQL,
                "CREATE DOMAIN day AS date",
                "CREATE DOMAIN qty AS int",
                "CREATE DOMAIN raw AS bytea")
            .db();
    Object[][] cases = {
      {Type.ANY, "ARRAY[1, 2]", "{1,2}"},
      {Type.ANY, "point(1, 2)", "(1,2)"},
      {Type.ANY, "'10:00+03'::timetz", "10:00:00+03"},
      {Type.ANY, "'2024-01-02 03:04'::timestamp", "2024-01-02 03:04:00"},
      {Type.ANY, "1::int2", 1L},
      {Type.ANY, "0.1::real", 0.1},
      {Type.ANY, "1.50", new BigDecimal("1.50")},
      {Type.ANY, "true", true},
      {Type.ANY, "B'1'", "1"},
      {Type.ANY, "NULL::numeric", null},
      {Type.ANY, "'NaN'::numeric", Double.NaN},
      {Type.STRING, "1e20::float8", "1e+20"},
      {Type.INTEGER, "2.0", 2L},
      {Type.INTEGER, "NULL", null},
      {Type.FLOAT, "0.1", 0.1},
      {Type.DECIMAL, "0.1::float8", new BigDecimal("0.1")},
      {Type.TIME, "'24:00'::time", LocalTime.MAX},
      {Type.DATE, "'infinity'::date", LocalDate.MAX},
      {Type.INSTANT, "'-infinity'::timestamptz", Instant.MIN},
      {Type.arrayOf(Type.INTEGER), "'[0:1]={4,5}'::int[]", List.of(4L, 5L)},
      {Type.arrayOf(Type.INTEGER), "ARRAY[4::qty]", List.of(4L)},
      {Type.arrayOf(Type.BLOB), "ARRAY[]::raw[]", List.of()},
      {Type.arrayOf(Type.DATE), "ARRAY['2024-01-02'::day]", List.of(LocalDate.of(2024, 1, 2))}
    };
    for (Object[] each : cases) {
      var get = select((Type) each[0], "SELECT " + each[1] + " AS v");
      for (int run = 0; run < 7; run++) {
        assertThat(get.one(db, NONE)).as(each[1] + " on run " + run).isEqualTo(each[2]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgres", "postgres_verbose", "sql_standard", "iso_8601"})
  void intervalsAreReadInEveryStyle(String style) throws Exception {
    Db db = database.create(POSTGRESQL).db();
    write(query(Effect.COMMAND, "SET IntervalStyle = " + style)).execute(db, NONE);
    for (String iso :
        List.of("PT0S", "P1DT2H3M4.5S", "P-1DT-2H", "P-1DT2H", "P1DT-2H-0.25S", "PT-0.5S", "P3D")) {
      assertThat(select(Type.INTERVAL, "SELECT '" + iso + "'::interval AS v").one(db, NONE))
          .as(iso)
          .isEqualTo(Duration.parse(iso));
    }
    assertFails(
        ErrorCode.COLUMN_MISMATCH,
        () -> select(Type.INTERVAL, "SELECT 'P1M'::interval AS v").one(db, NONE));
  }

  @OnBoth
  void aStoredValueOfAnotherTypeIsNeverConverted(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    List<Map.Entry<Type, String>> cases =
        new ArrayList<>(
            List.of(
                Map.entry(Type.INTEGER, "1.5"),
                Map.entry(Type.INTEGER, "'heavy'"),
                Map.entry(Type.INTEGER, "1e30"),
                Map.entry(Type.FLOAT, "9007199254740993"),
                Map.entry(Type.BOOLEAN, "2"),
                Map.entry(Type.BLOB, "'a'"),
                Map.entry(Type.DECIMAL, "'a'"),
                Map.entry(Type.DATE, "'2024-02-30'"),
                Map.entry(Type.DATE, "'2024-02-01 10:00'"),
                Map.entry(Type.TIMESTAMP, "1700000000"),
                Map.entry(Type.UUID, "'1-1-1-1-1'"),
                Map.entry(Type.JSON, "'{a'"),
                Map.entry(Type.labelled("a"), "'b'")));
    if (dialect == POSTGRESQL) {
      cases.addAll(
          List.of(
              Map.entry(Type.DECIMAL, "'NaN'::numeric"),
              Map.entry(Type.arrayOf(Type.INTEGER), "ARRAY[NULL::int]"),
              Map.entry(Type.arrayOf(Type.STRING), "ARRAY[['a']]")));
    }
    for (Map.Entry<Type, String> each : cases) {
      var get = select(each.getKey(), "SELECT " + each.getValue() + " AS v");
      for (int run = 0; run < 7; run++) {
        assertThat(assertFails(ErrorCode.COLUMN_MISMATCH, () -> get.one(db, NONE)).metadata())
            .containsEntry("column", "v");
      }
    }
  }

  @OnBoth
  void nullIsNeverReadAsZero(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    Column plain = Column.of("v", Type.INTEGER);
    for (Column column : List.of(plain, plain.guaranteedBySqlite())) {
      RowQuery<List<?>, Long> get =
          RowQuery.of(
              query(Effect.READ, "SELECT nullif(?, 1) AS v", ID).columns(column).build(),
              TestQueries::bind,
              row -> row.getLong(0));
      assertThat(get.one(db, args(0L))).isZero();
      assertFails(ErrorCode.COLUMN_MISMATCH, () -> get.one(db, args(1L)));
    }
  }

  @OnBoth
  void whatAnEngineCannotHoldIsRefusedBeforeAnythingIsSent(Dialect dialect) throws Exception {
    Db db = database.create(dialect).db();
    Object[][] cases =
        dialect == SQLITE
            ? new Object[][] {
              {NAME, "\ud800"},
              {value("v", Type.DECIMAL), new BigDecimal("0.12345678901234567891")},
              {value("v", Type.decimal(2)), new BigDecimal("1e999999999")},
              {value("v", Type.JSON), "12345678901234567890123"},
              {value("v", Type.JSON), "1e999"},
              {value("v", Type.DATE), LocalDate.of(10_000, 1, 1)},
              {value("v", Type.INSTANT), Instant.MAX}
            }
            : new Object[][] {
              {NAME, "\ud800"},
              {NAME, "a\0"},
              {ID.storedInBits(16), 32_768L},
              {ID.storedInBits(32), -2_147_483_649L},
              {value("v", Type.FLOAT).postgres("float4"), 1e300},
              {value("v", Type.JSON).postgres("jsonb"), "\"\\u0000\""},
              {value("v", Type.JSON).postgres("jsonb"), "\"\\ud800\""},
              {value("v", Type.DATE), LocalDate.of(-5000, 1, 1)}
            };
    int before = database.census().prepared().size();
    for (Object[] each : cases) {
      assertFails(
          ErrorCode.PARAMETER_TYPE_MISMATCH,
          () -> select(Type.ANY, "SELECT ? AS v", (Parameter) each[0]).one(db, args(each[1])));
    }
    assertThat(database.census().prepared()).hasSize(before);
  }

  @OnBoth
  void numbersCompareAndRoundAsTheirColumnsDo(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR, "INSERT INTO jar VALUES (1, 'a')").db();
    assertThat(
            select(Type.INTEGER, "SELECT id AS v FROM jar WHERE id < ?", ID)
                .one(db, args(Long.MAX_VALUE)))
        .isEqualTo(1L);
    assertThat(
            select(
                    Type.INTEGER,
                    "SELECT id AS v FROM jar WHERE id + 0 > ?",
                    value("v", Type.DECIMAL).postgres("int4"))
                .one(db, args(new BigDecimal("0.5"))))
        .isEqualTo(1L);
    assertThat(
            select(Type.DECIMAL, "SELECT ? AS v", value("v", Type.decimal(2)))
                .one(db, args(new BigDecimal("2.345"))))
        .isEqualTo(new BigDecimal("2.35"));
    assertThat(
            select(Type.decimal(2), "SELECT 5 / ? + 0.1 + 0.2 AS v", value("v", Type.DECIMAL))
                .one(db, args(new BigDecimal("2"))))
        .isEqualTo(new BigDecimal("2.80"));
  }

  @Test
  void sqliteTimesEqualSqlitesOwnAndOtherToolsSpellingsAreRead() throws Exception {
    Db db = database.create(SQLITE).db();
    LocalDateTime ten = LocalDateTime.of(2024, 3, 1, 10, 0);
    Parameter at = value("at", Type.TIMESTAMP);
    assertThat(
            select(Type.BOOLEAN, "SELECT ? = datetime('2024-03-01T10:00') AS v", at)
                .one(db, args(ten)))
        .isEqualTo(true);
    assertThat(
            select(Type.BOOLEAN, "SELECT ? = datetime('2024-03-01T10:00:00.5', 'subsec') AS v", at)
                .one(db, args(ten.withNano(500_000_000))))
        .isEqualTo(true);
    for (String text :
        List.of(
            "2024-03-01T10:00",
            "2024-03-01 10:00:00.000",
            "2024-03-01T10:00:00Z",
            "2024-03-01 12:30:00+02:30",
            "2024-03-01 07:00:00-03",
            "2024-03-01 10:00:00 +0000 UTC")) {
      assertThat(select(Type.TIMESTAMP, "SELECT ? AS v", NAME).one(db, args(text)))
          .as(text)
          .isEqualTo(ten);
    }
    assertThat(select(Type.DATE, "SELECT '2024-03-01 00:00:00' AS v").one(db, NONE))
        .isEqualTo(ten.toLocalDate());
    assertThat(select(Type.JSON, "SELECT jsonb('{\"a\": 1}') AS v").one(db, NONE))
        .isEqualTo("{\"a\":1}");
  }
}

package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Trial;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class UsualTypesTest {
  @TempDir Path folder;

  private Trial trial(Dialect dialect) throws IOException {
    return new Trial(
            folder,
            dialect,
            "CREATE TABLE t (i bigint NOT NULL, s smallint NOT NULL, b integer, f double precision NOT NULL, n numeric(30) NOT NULL, at timestamptz NOT NULL)")
        .setting("$edition", "2")
        .then("INSERT INTO t VALUES (1, 2, 3, 0.1, 5, '2024-03-01 10:00:00+02:00')");
  }

  private Trial ownRow(Dialect dialect) throws IOException {
    return trial(dialect)
        .query("get", "SELECT * FROM t", "'row': 'p.Mine'")
        .java(
            "Mine",
            "record Mine(int i, short s, @Nullable Byte b, float f, BigInteger n, ZonedDateTime at) {}");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aRowMayHaveThem(Dialect dialect) throws Exception {
    assertThat(ownRow(dialect).run("return Get.one(db);"))
        .isEqualTo("Mine[i=1, s=2, b=3, f=0.1, n=5, at=2024-03-01T08:00Z]");
  }

  @ParameterizedTest
  @CsvSource({
    "SQLITE, i, 2147483648",
    "SQLITE, s, 32768",
    "POSTGRESQL, b, -129",
    "POSTGRESQL, f, 0.123456789012",
    "SQLITE, f, 1e300"
  })
  void nothingIsCutToFit(Dialect dialect, String column, String value) throws Exception {
    Trial trial = ownRow(dialect).then("UPDATE t SET " + column + " = " + value);
    assertThatThrownBy(() -> trial.run("return Get.one(db);"))
        .hasMessageContaining("3120")
        .hasMessageContaining("column " + column);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void typesGiveThemToColumnsComputedValuesAndParameters(Dialect dialect) throws Exception {
    Trial trial =
        trial(dialect)
            .setting(
                "$types",
                "{'short': {'columns': ['t.s']}, 'float': {'columns': ['t.f']}, 'java.math.BigInteger': {'columns': ['t.n', 't.b']}, 'p.Grams': {'columns': ['t.i']}, 'java.time.OffsetDateTime': {'databaseTypes': ['timestamptz']}}")
            .java("Grams", "record Grams(int value) {}")
            .query(
                "get",
                "SELECT * FROM t WHERE i = @i AND s = @s AND f = @f AND b = @b AND n = @n AND at = @at")
            .query("put", "UPDATE t SET at = @at")
            .query(
                "clock",
                dialect == Dialect.SQLITE ? "SELECT max(at) AS now FROM t" : "SELECT now()");
    assertThat(
            trial.run(
                """
        var at = OffsetDateTime.parse("2024-03-01T10:00+01:00");
        Put.executeOne(db, at);
        OffsetDateTime now = Clock.one(db).now();
        return Get.one(db, new Get.Params(new Grams(1), (short) 2, 0.1f, BigInteger.valueOf(3), BigInteger.valueOf(5), at));
        """))
        .isEqualTo("Row[i=Grams[value=1], s=2, b=3, f=0.1, n=5, at=2024-03-01T09:00Z]");
    assertThat(trial.build().components("Get.Row"))
        .isEqualTo("Grams i, short s, BigInteger b, float f, BigInteger n, OffsetDateTime at");
  }

  @ParameterizedTest
  @CsvSource({"SQLITE, int", "POSTGRESQL, int", "SQLITE, short"})
  void aWrapperIsCheckedToo(Dialect dialect, String component) throws Exception {
    Trial trial =
        trial(dialect)
            .setting("$types", "{'p.Grams': {'columns': ['t.i']}}")
            .java("Grams", "record Grams(" + component + " value) {}")
            .query("get", "SELECT i FROM t")
            .then("UPDATE t SET i = 3000000000");
    assertThatThrownBy(() -> trial.run("return Get.one(db);")).hasMessageContaining("3120");
  }

  @Test
  void oneThatDoesNotFitItsColumnFailsTheBuild() throws Exception {
    assertThat(
            trial(Dialect.SQLITE)
                .setting("$types", "{'short': {'columns': ['t.at']}}")
                .build()
                .errors())
        .singleElement()
        .asString()
        .contains("short is stored as Long");
  }

  @Test
  void anAggregateOfArraysIsAListOfLists() throws Exception {
    Trial trial =
        new Trial(folder, Dialect.POSTGRESQL, "CREATE TABLE t (a int[] NOT NULL)")
            .setting("$edition", "2")
            .then("INSERT INTO t VALUES ('{1,2}'), ('{3,NULL}')")
            .query(
                "get",
                "WITH g AS (SELECT coalesce(array_agg(a ORDER BY a), '{}') AS x, array_agg(ARRAY[a[1]] ORDER BY a) AS y FROM t) SELECT x, y, x[2][1] AS z, (SELECT array_agg(u) FROM unnest(y) u) AS flat FROM g");
    assertThat(trial.run("List<Integer> inner = Get.one(db).x().get(0); return Get.one(db);"))
        .isEqualTo("Row[x=[[1, 2], [3, null]], y=[[1], [3]], z=3, flat=[1, 3]]");
  }
}

package dev.querybundle.processor.compile;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Trial;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** SQLite computes decimals in floating point, and must yet store and read what PostgreSQL does. */
class StoredDecimalsTest {
  private static final String SCHEMA =
      """
    CREATE TABLE wallet (id int PRIMARY KEY, twice DECIMAL(12,2) GENERATED ALWAYS AS (id * 2) STORED,
      a DECIMAL(12,2) NOT NULL, b DECIMAL(14,4), note text)""";

  private static final List<String> WRITES =
      List.of(
          "UPDATE wallet SET a = a + @x",
          "UPDATE wallet AS w SET \"a\" = w.a * @x / 7, b = CASE WHEN a IS DISTINCT FROM b THEN a * 1.175 END WHERE id > 0",
          "UPDATE wallet SET (note, b, a) = ('n', a / 3, b + @x)",
          "UPDATE wallet SET (b, a) = (SELECT sum(o.a) / 8, max(o.b) + @x FROM wallet o WHERE o.id = wallet.id)",
          "UPDATE wallet SET a = wallet.a + o.n * @x FROM (SELECT 3 AS n) AS o",
          "UPDATE wallet SET a = @x, b = @x",
          "UPDATE wallet SET a = @x, b = b * @x WHERE a <> @x",
          "UPDATE wallet SET a = @x; UPDATE wallet SET b = coalesce(@x, b)",
          "UPDATE wallet SET a = '2.345', id = 1000 * id + a / 2000 + @x",
          "UPDATE wallet SET a = 1.005, b = @x",
          "INSERT INTO wallet (id, a) VALUES (1, @x * 1.5), (2, @x - 0.7) ON CONFLICT (id) DO UPDATE SET a = wallet.a + excluded.a * 0.5",
          "WITH n (k) AS (SELECT max(id) FROM wallet) INSERT INTO wallet (id, b, a) SELECT k + 1, a * @x, a / 2 FROM n JOIN wallet ON id = 1 RETURNING a");

  @TempDir Path folder;

  @Test
  void everyKindOfWriteStoresWhatPostgresStores() throws Exception {
    String expected = afterWrites(POSTGRESQL);
    assertThat(expected).contains("a=1.01").doesNotContain("same=false");
    assertThat(afterWrites(SQLITE)).isEqualTo(expected);
  }

  private String afterWrites(Dialect dialect) throws Exception {
    Trial trial =
        new Trial(folder.resolve(dialect.key()), dialect, SCHEMA)
            .query(
                "reset",
                "DELETE FROM wallet; INSERT INTO wallet (id, a, b) VALUES (1, @a, 0.125), (2, 5, NULL); UPDATE wallet SET b = 1 WHERE id = 2")
            .query(
                "rows",
                "SELECT id, a, b, a = round(a, 2) AND coalesce(b = round(b, 4), true) AS same FROM wallet ORDER BY id");
    StringBuilder code =
        new StringBuilder(
            "Random random = new Random(1); StringBuilder all = new StringBuilder();"
                + "for (int i = 0; i < 40; i++) { BigDecimal a = BigDecimal.valueOf(random.nextInt(20000) * 5 - 50000, i % 3);"
                + "BigDecimal x = BigDecimal.valueOf(random.nextInt(400) * 5 - 1000, 1 + i % 3);");
    for (int i = 0; i < WRITES.size(); i++) {
      trial.query("w" + i, WRITES.get(i), "'args': {'x': {'type': 'decimal'}}");
      code.append(
          "Reset.execute(db, a); W%d.%s(db, x); all.append(\"%d \" + a + \" \" + x + Rows.list(db) + '\\n');"
              .formatted(i, WRITES.get(i).contains("RETURNING") ? "list" : "execute", i));
    }
    return trial.run(code + "} return all;");
  }

  @Test
  void fragmentsIdentifiersBatchesAndUnlistedColumnsAreRoundedToo() throws Exception {
    assertThat(
            new Trial(folder, SQLITE, SCHEMA)
                .query(
                    "add",
                    "INSERT INTO wallet VALUES (@id, @x + 0.7, @x / 3, 'n')",
                    "'args': {'x': {'type': 'decimal'}}")
                .query(
                    "change",
                    "UPDATE wallet SET ?[note = @note,] #[which] = #[which] ?[* @rate]",
                    "'args': {'note': {'optional': true}, 'rate': {'optional': true}, 'which': {'enum': ['a', 'b']}}")
                .query("stored", "SELECT DISTINCT a || ' ' || b FROM wallet", "'scalar': true")
                .run(
                    """
    Add.batch(db, java.util.stream.LongStream.range(0, 300).mapToObj(id -> new Add.Params(id, new BigDecimal("0.1"))).toList());
    for (Change.Which which : Change.Which.values()) {
      Change.execute(db, Change.Params.builder().which(which).rate(new BigDecimal("1.111")).build());
    }
    return Stored.list(db);"""))
        .isEqualTo("[0.89 0.037]");
  }

  @Test
  void roundingKeepsLargeIntegersAndComputesOnceForEachRow() throws Exception {
    assertThat(
            new Trial(
                    folder,
                    SQLITE,
                    "CREATE TABLE t (big DECIMAL(22,2), fine DECIMAL(38,18), luck DECIMAL(10,2))")
                .then(
                    "INSERT INTO t VALUES (4611686018427387905, 0.7, 0), (4611686018427387905, 0.7, 0)")
                .query(
                    "change",
                    "UPDATE t SET big = big + 2, fine = fine + 0.1, luck = abs(random() % 1000000000) / 100.0")
                .query(
                    "stored",
                    "SELECT max(big) || ' ' || max(fine = 0.8) || ' ' || count(DISTINCT luck) FROM t",
                    "'scalar': true")
                .run("Change.execute(db); return Stored.one(db);"))
        .isEqualTo("4611686018427387907 1 2");
  }

  @Test
  void aWholeDecimalIsNotDividedAsAnInteger() throws Exception {
    assertThat(
            new Trial(folder, SQLITE, SCHEMA)
                .then("INSERT INTO wallet (id, a) VALUES (3, 5)")
                .query("half", "SELECT a/2 FROM wallet", "'scalar': true")
                .query("whole", "SELECT id / 2 FROM wallet", "'scalar': true")
                .run("return Half.one(db) + \" \" + Whole.one(db);"))
        .isEqualTo("2.5 1");
  }

  @Test
  void aDivisionThatIsOfIntegersInOneFormStaysAndIsWarnedOf() throws Exception {
    Trial trial =
        new Trial(folder, SQLITE, SCHEMA)
            .then("INSERT INTO wallet (id, a) VALUES (5, 5)")
            .query(
                "half",
                "SELECT id FROM wallet WHERE #[which] / 2 < 2.1 AND a % 2 IS NOT NULL",
                "'scalar': true, 'args': {'which': {'enum': ['id', 'a']}}");
    assertThat(trial.run("return Half.list(db, Half.Which.ID);")).isEqualTo("[5]");
    assertThat(trial.build().warnings())
        .filteredOn(warning -> warning.contains("QB220"))
        .hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void digitsOfAWiderColumnAreNeverRoundedAway(Dialect dialect) throws Exception {
    assertThat(
            new Trial(
                    folder, dialect, "CREATE TABLE fee (id int NOT NULL, v DECIMAL(10,2) NOT NULL)")
                .then(
                    "DROP TABLE fee; CREATE TABLE fee (id int, v DECIMAL(10,4)); INSERT INTO fee VALUES (1, 1.2), (2, 1.2345)")
                .query("fee", "SELECT v FROM fee WHERE id = @id", "'scalar': true")
                .query("total", "SELECT sum(v) FROM fee", "'scalar': true")
                .run(
                    """
    List<Object> seen = new ArrayList<>(List.of(Fee.one(db, 1)));
    try { seen.add(Fee.one(db, 2)); } catch (QueryException e) { seen.add(e.code()); }
    try { seen.add(Total.one(db)); } catch (QueryException e) { seen.add(e.code()); }
    return seen;"""))
        .isEqualTo(dialect == SQLITE ? "[1.20, 3120, 2.4345]" : "[1.20, 3120, 3120]");
  }

  @Test
  void whatSqliteWasGivenWithMoreDigitsReadsAtItsColumnsScale() throws Exception {
    assertThat(
            new Trial(folder, SQLITE, SCHEMA)
                .then(
                    "INSERT INTO wallet (id, a) VALUES (1, 0.7 + 0.1), (2, 10.0 / 3), (3, 9.99 * 1.175)")
                .query("amounts", "SELECT a FROM wallet ORDER BY id", "'scalar': true")
                .run("return Amounts.list(db);"))
        .isEqualTo("[0.80, 3.33, 11.74]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    SELECT id FROM wallet WHERE a - @x >= 0.1                              | true
    SELECT id FROM wallet GROUP BY id HAVING coalesce(sum(a), 0) = @x      | true
    SELECT id FROM (SELECT id, abs(a * 3) AS t FROM wallet) WHERE t IN (1) | true
    SELECT id FROM wallet WHERE twice BETWEEN 1 AND 2                      | true
    SELECT id FROM wallet WHERE round(a - @x, 2) >= 0.1                    | false
    SELECT a + b AS t FROM wallet WHERE a >= @x AND -a < id * 2            | false
    """)
  void aComparisonThatCanDriftIsWarnedOf(String sql, boolean drifts) throws Exception {
    List<String> warnings =
        new Trial(folder, SQLITE, SCHEMA).query("q", sql).build().succeeded().warnings();
    assertThat(warnings.stream().anyMatch(warning -> warning.contains("QB218"))).isEqualTo(drifts);
  }
}

package dev.querybundle.processor.diff;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.processor.diff.Diffs.filling;
import static dev.querybundle.processor.diff.Diffs.migrated;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The author's expressions see every table as it was. The name @ is tried before and after m. */
class OldValuesTest {
  private static void check(
      Dialect dialect,
      String current,
      String rows,
      String wanted,
      String query,
      List<String> expected,
      String... flags)
      throws SQLException {
    TestDatabases.assumeInstalledFor(dialect);
    for (String other : current.contains("@") ? List.of("a", "z") : List.of("")) {
      // SQLite takes tables in the order of their creation, and PostgreSQL by name.
      String schema =
          other.equals("z") ? current.replaceFirst("(?s)^(.*?;)(.*?(;|$))", "$2;$1") : current;
      Intent intent =
          intent(Stream.of(flags).map(flag -> flag.replace("@", other)).toArray(String[]::new));
      try (Sandbox live =
          migrated(
              dialect,
              schema.replace("@", other),
              rows.replace("@", other),
              wanted.replace("@", other),
              intent)) {
        assertThat(live.rows(query.replace("@", other))).as(other).isEqualTo(expected);
      }
    }
  }

  private static Intent intent(String... flags) {
    Intent intent =
        new Intent(new HashMap<>(), new HashSet<>(), new HashMap<>(), new HashMap<>(), Set.of());
    for (String flag : flags) {
      String[] words = flag.split("[ =]", 3);
      switch (words[0]) {
        case "--drop" -> intent.drops().add(words[1]);
        case "--rename" -> intent.renames().put(words[1], words[2]);
        case "--convert" -> intent.conversions().put(words[1], words[2]);
        default -> intent.fills().put(words[1], words[2]);
      }
    }
    return intent;
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aValueMovesFromAnotherTablesDroppedColumn(Dialect dialect) throws SQLException {
    check(
        dialect,
        "CREATE TABLE @ (id int, name text); CREATE TABLE m (id int, name text)",
        "INSERT INTO @ VALUES (1, 'moved'), (2, 'too'); INSERT INTO m VALUES (2, 'own'), (1, 'own'), (3, 'own')",
        "CREATE TABLE @ (id int); CREATE TABLE m (id int, name text, got text)",
        "SELECT got FROM m ORDER BY id",
        List.of("moved", "too", "null"),
        "--drop @.name",
        "--fill m.got=(SELECT name FROM @ WHERE @.id = m.id)");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aConvertedColumnIsReadUnconvertedAlsoThroughAView(Dialect dialect) throws SQLException {
    check(
        dialect,
        "CREATE TABLE @ (price numeric(6, 2)); CREATE TABLE m (id int); CREATE VIEW v AS SELECT price FROM @",
        "INSERT INTO @ VALUES (5); INSERT INTO m VALUES (1)",
        "CREATE TABLE @ (price int); CREATE TABLE m (id int, x int NOT NULL, y int); CREATE VIEW v AS SELECT -price AS price FROM @",
        "SELECT * FROM @, m",
        List.of("500|1|500|500"),
        "--convert @.price=price * 100",
        "--fill m.x=(SELECT price * 100 FROM @)",
        "--fill m.y=(SELECT price * 100 FROM v)");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void columnsAndTablesSwapValues(Dialect dialect) throws SQLException {
    String schema = "CREATE TABLE @ (n int); CREATE TABLE m (n int, x int, y int)";
    check(
        dialect,
        schema,
        "INSERT INTO @ VALUES (1); INSERT INTO m VALUES (2, 3, 4)",
        schema,
        "SELECT * FROM @, m",
        List.of("2|1|4|3"),
        "--convert @.n=(SELECT n FROM m)",
        "--convert m.n=(SELECT n FROM @)",
        "--convert m.x=y",
        "--convert m.y=x");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void neitherAFilledNorANewColumnOfAnotherTableIsSeen(Dialect dialect) throws SQLException {
    check(
        dialect,
        "CREATE TABLE @ (n int); CREATE TABLE m (k int, n int)",
        "INSERT INTO @ VALUES (NULL); INSERT INTO m VALUES (7, NULL)",
        "CREATE TABLE @ (n int NOT NULL, k int DEFAULT 0); CREATE TABLE m (k int, n int NOT NULL)",
        "SELECT @.n, m.n FROM @, m",
        List.of("100|7"),
        "--fill @.n=100",
        "--fill m.n=(SELECT coalesce(n, k) FROM @)");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aDroppedTableAndARenamedOneAreRead(Dialect dialect) throws SQLException {
    check(
        dialect,
        "CREATE TABLE @ (n int); CREATE TABLE m (id int); CREATE TABLE r (n int)",
        "INSERT INTO @ VALUES (1); INSERT INTO m VALUES (0); INSERT INTO r VALUES (20)",
        "CREATE TABLE m (id int, n int); CREATE TABLE b (k int)",
        "SELECT n, k FROM m, b",
        List.of("21|40"),
        "--drop @",
        "--rename r=b",
        "--rename r.n=k",
        "--convert b.k=k * 2",
        "--fill m.n=(SELECT @.n + k FROM @, b)");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aTablesOwnRowsAndGeneratedColumnsAreReadAsTheyWere(Dialect dialect) throws SQLException {
    String schema = "CREATE TABLE m (n int%s, twice int GENERATED ALWAYS AS (n * 2) STORED%s)";
    check(
        dialect,
        schema.formatted("", ""),
        "INSERT INTO m (n) VALUES (1), (2), (4)",
        schema.formatted(" NOT NULL", ", was int"),
        "SELECT n, twice, was FROM m ORDER BY was",
        List.of("-1|-2|2", "1|2|4", "3|6|8"),
        "--convert m.n=(SELECT sum(o.n) FROM m o WHERE o.n < m.n)",
        "--fill m.n=-n",
        "--fill m.was=twice");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void theFormerNameOfAnotherTablesColumnIsRefused(Dialect dialect) {
    TestDatabases.assumeInstalledFor(dialect);
    assertThatThrownBy(
            () ->
                Sandbox.diff(
                    dialect,
                    "CREATE TABLE a (name text); CREATE TABLE m (name text)",
                    "CREATE TABLE a (title text); CREATE TABLE m (name text, got text)",
                    intent("--rename a.name=title", "--fill m.got=(SELECT name FROM a)")))
        .hasMessageContaining("write a.title");
  }

  @Test
  void functionsAndWholeRowsAreReadAsTheyWereAndNoTriggerFires() throws SQLException {
    String schema =
        """
        CREATE TABLE @ (n int); CREATE TABLE m (n int%s);
        CREATE FUNCTION total() RETURNS bigint LANGUAGE sql AS 'SELECT sum(n) FROM @';
        CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''fired''; END';
        CREATE TRIGGER g BEFORE UPDATE ON m FOR EACH ROW EXECUTE FUNCTION fail()""";
    check(
        POSTGRESQL,
        schema.formatted(""),
        "INSERT INTO @ VALUES (5); INSERT INTO m VALUES (1)",
        schema.formatted(", x int, y jsonb"),
        "SELECT * FROM m",
        List.of("2|5|{\"n\": 1}"),
        "--convert @.n=n * 100",
        "--convert m.n=n + 1",
        "--fill m.x=total()",
        "--fill m.y=to_jsonb(m)");
  }

  @Test
  void anExpressionMayCastToATypeThatIsNewOrReplaced() throws SQLException {
    check(
        POSTGRESQL,
        "CREATE TYPE old AS ENUM ('x'); CREATE TABLE a (s text, o old); CREATE TABLE m (id int)",
        "INSERT INTO a VALUES ('y', 'x'); INSERT INTO m VALUES (1)",
        """
        CREATE TYPE old AS ENUM ('y', 'x'); CREATE TYPE fresh AS ENUM ('y'); CREATE DOMAIN d AS int NOT NULL;
        CREATE TABLE m (id int, p old, q old, r fresh[], s d)""",
        "SELECT * FROM m",
        List.of("1|x|y|{y}|1"),
        "--drop a",
        "--fill m.p=(SELECT o FROM a)",
        "--fill m.q=coalesce((SELECT s FROM a), 'y')::old",
        "--fill m.r=ARRAY(SELECT CAST(s AS fresh) FROM a)",
        "--fill m.s=(SELECT count(*) FROM a)::d");
  }

  @Test
  void eachRowOfEachPartitionGetsItsOwnValue() throws SQLException {
    String schema =
        """
        CREATE TABLE m (k int, n int%s) PARTITION BY LIST (k);
        CREATE TABLE one PARTITION OF m FOR VALUES IN (1); CREATE TABLE rest PARTITION OF m DEFAULT""";
    check(
        POSTGRESQL,
        schema.formatted(""),
        "INSERT INTO m SELECT i % 2, i FROM generate_series(1, 2000) i; DELETE FROM m WHERE n % 3 = 0",
        schema.formatted(", x int, y int"),
        "SELECT count(*) FROM m WHERE n = -x AND y = x + 1",
        List.of("1334"),
        "--convert m.n=-n",
        "--fill m.x=n",
        "--fill m.y=(SELECT n + 1)");
  }

  @Test
  void whatCannotBeWorkedOutFirstIsRefused() {
    TestDatabases.assumeInstalledFor(POSTGRESQL);
    String family = "CREATE TABLE p (a int); CREATE TABLE c (b int) INHERITS (p)";
    assertThatThrownBy(
            () ->
                Sandbox.diff(
                    POSTGRESQL,
                    family,
                    family,
                    intent("--convert p.a=(SELECT 1)", "--convert c.b=a")))
        .hasMessageContaining("would both change the rows of c; make the change in two migrations");
    assertThatThrownBy(
            () ->
                Sandbox.diff(
                    POSTGRESQL,
                    "CREATE TABLE t (a int)",
                    "CREATE TABLE n (a int); CREATE TABLE t (a int, b int)",
                    filling("t.b", "(SELECT a FROM n)")))
        .hasMessageContainingAll("the expression for t.b", "a migration of its own first");
  }

  @Test
  void aPolicyThatHidesRowsStopsTheScript() throws SQLException {
    TestDatabases.assumeInstalledFor(POSTGRESQL);
    String schema =
        "CREATE TABLE t (a int); ALTER TABLE t ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;";
    DerivedMigration migration =
        Sandbox.diff(POSTGRESQL, schema, schema, intent("--convert t.a=(SELECT a + 1)"));
    try (Sandbox live = new Sandbox(POSTGRESQL, schema + "INSERT INTO t VALUES (1)")) {
      // The role goes with the transaction that fails.
      String asOwner =
          "CREATE ROLE hidden; GRANT USAGE ON SCHEMA public TO hidden; ALTER TABLE t OWNER TO hidden; SET LOCAL ROLE hidden;";
      assertThatThrownBy(() -> live.migrate(asOwner + migration.up()))
          .hasMessageContaining("row-level security");
    }
  }
}

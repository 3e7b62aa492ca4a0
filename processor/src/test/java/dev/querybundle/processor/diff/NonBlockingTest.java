package dev.querybundle.processor.diff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NonBlockingTest {
  private static final String TABLES =
      """
      CREATE TABLE team (id int PRIMARY KEY, code text);
      CREATE TABLE "Odd ""User" (id int NOT NULL, team int, "e, mail" text, age int);
      """;
  private static final String ROWS =
      "INSERT INTO team VALUES (1, 'a'); INSERT INTO \"Odd \"\"User\" VALUES (1, 1, 'x', 3);";

  private static DerivedMigration derive(String current, String wanted, Intent intent)
      throws SQLException {
    DerivedMigration plain = Sandbox.diff(Dialect.POSTGRESQL, current, wanted, intent);
    try (Sandbox scratch = new Sandbox(Dialect.POSTGRESQL, current)) {
      return scratch.nonBlocking(plain, intent);
    }
  }

  /** Derives the scripts, and runs both on a database with rows. */
  private static DerivedMigration proved(String current, String wanted, Intent intent)
      throws SQLException {
    DerivedMigration migration = derive(TABLES + current, TABLES + wanted, intent);
    try (Sandbox live = new Sandbox(Dialect.POSTGRESQL, TABLES + ROWS + current)) {
      List<String> original = live.outline();
      live.execute(migration.up());
      assertThat(live.outline())
          .as(migration.up())
          .isEqualTo(Sandbox.outlineOf(Dialect.POSTGRESQL, TABLES + wanted));
      assertThat(live.rows("SELECT conname FROM pg_constraint WHERE NOT convalidated")).isEmpty();
      live.execute(migration.down());
      assertThat(live.outline()).as(migration.down()).isEqualTo(original);
    }
    return migration;
  }

  @Test
  void theSlowWorkFollowsOneQuickTransaction() throws SQLException {
    DerivedMigration migration =
        proved(
            "",
            """
            ALTER TABLE "Odd ""User" ADD CONSTRAINT adult CHECK (age > 0), ADD CONSTRAINT pk PRIMARY KEY (id),
              ADD CONSTRAINT fk FOREIGN KEY (team) REFERENCES team, ALTER "e, mail" SET NOT NULL,
              ADD CONSTRAINT one UNIQUE ("e, mail", age) INCLUDE (team) DEFERRABLE;
            CREATE INDEX by_team ON "Odd ""User" (team) WHERE age > 1;
            CREATE TABLE fresh (id int CHECK (id > 0)); CREATE INDEX by_id ON fresh (id);
            """,
            Intent.NONE);
    assertThat(migration.transactional()).isFalse();
    assertThat(migration.up())
        .containsOnlyOnce("BEGIN;")
        .containsSubsequence("CREATE INDEX by_id", "COMMIT;", "CREATE INDEX CONCURRENTLY by_team")
        .containsSubsequence("IS NOT NULL) NOT VALID", "COMMIT;", "VALIDATE", "SET NOT NULL")
        .containsSubsequence("(age > 0) NOT VALID", "COMMIT;", "VALIDATE CONSTRAINT adult")
        .containsSubsequence("team(id) NOT VALID", "COMMIT;", "VALIDATE CONSTRAINT fk")
        .contains("PRIMARY KEY USING INDEX pk", "UNIQUE USING INDEX one DEFERRABLE");
    assertThat(migration.down()).contains("DROP INDEX CONCURRENTLY by_team");
  }

  @Test
  void aKeyOrIndexStaysUntilItsSuccessorIsBuilt() throws SQLException {
    String index = "CREATE UNIQUE INDEX by_code ON team ";
    DerivedMigration migration =
        proved(
            index + "(code);",
            index
                + "(lower(code)); ALTER TABLE team DROP CONSTRAINT team_pkey, ADD PRIMARY KEY (id, code);",
            Intent.NONE);
    assertThat(migration.up())
        .containsSubsequence("CONCURRENTLY by_code", "DROP INDEX CONCURRENTLY replaced_by_code")
        .containsSubsequence(
            "SET NOT NULL",
            "CONCURRENTLY team_pkey",
            "BEGIN;",
            "DROP CONSTRAINT replaced_team_pkey",
            "USING INDEX",
            "COMMIT;");
  }

  @Test
  void aKeyThatMovesLeavesItsOldColumnUniqueThroughout() throws SQLException {
    DerivedMigration migration =
        proved(
            "CREATE TABLE p (id int PRIMARY KEY, code text NOT NULL);",
            "CREATE TABLE p (id int NOT NULL UNIQUE, code text PRIMARY KEY);",
            Intent.NONE);
    assertThat(migration.up())
        .containsSubsequence("CONCURRENTLY p_id_key", "DROP CONSTRAINT replaced_p_pkey");
    assertThat(migration.warnings()).isEmpty();
  }

  @Test
  void dataIsDroppedAfterWhatRowsCanMakeFail() throws SQLException {
    String current =
        "CREATE TYPE mood AS ENUM ('a'); CREATE TABLE t (a text, old mood); CREATE TABLE gone (id int);";
    String wanted = "CREATE TABLE t (a text NOT NULL);";
    Intent drops = new Intent(Map.of(), Set.of("t.old", "gone"), Map.of(), Map.of(), Set.of());

    assertThat(proved(current, wanted + "CREATE TYPE mood AS ENUM ('a');", drops).up())
        .containsSubsequence("VALIDATE", "DROP COLUMN old")
        .containsSubsequence("VALIDATE", "DROP TABLE gone");
    assertThat(proved(current, wanted, drops).up())
        .containsSubsequence("VALIDATE", "DROP COLUMN old", "DROP TYPE");
  }

  @Test
  void aReplacedIndexKeepsItsComment() throws SQLException {
    String index = "CREATE INDEX i ON team (%s); COMMENT ON INDEX i IS 'x';";
    assertThat(proved(index.formatted("id"), index.formatted("code"), Intent.NONE).up())
        .containsSubsequence("CONCURRENTLY i", "COMMENT ON INDEX");
  }

  @Test
  void replacedIndexesGetFreeNames() throws SQLException {
    String indexes =
        "CREATE INDEX %1$s_at ON team (id %2$s); CREATE INDEX %1$s_by ON team (code %2$s);";
    String name = "n".repeat(58);
    assertThat(
            proved(indexes.formatted(name, ""), indexes.formatted(name, "DESC"), Intent.NONE).up())
        .contains("replaced_n", "replaced2_n");
  }

  @Test
  void aStatementWaitsForTheWorkThatItNeeds() throws SQLException {
    String child = "CREATE TABLE child (code text REFERENCES team (code));";
    String index = "CREATE UNIQUE INDEX by_code ON team (code)";
    assertThat(proved("", index + ";" + child, Intent.NONE).up())
        .containsSubsequence("CONCURRENTLY by_code", "REFERENCES");
    assertThat(
            proved(index + ";" + child, index + " INCLUDE (id);" + child, Intent.NONE).warnings())
        .contains("the constraint child_code_fkey on child is missing for part of the migration");
  }

  @Test
  void aQuickChangeStaysOneTransaction() throws SQLException {
    String wanted = "CREATE TABLE t (a varchar(9), b int NOT NULL DEFAULT 1);";
    DerivedMigration migration = proved("CREATE TABLE t (a varchar(5));", wanted, Intent.NONE);
    assertThat(migration.transactional()).isTrue();
    assertThat(migration.up()).doesNotContain("BEGIN");
    assertThat(migration.down()).startsWith("-- Warning: the down script blocks");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          CREATE TABLE t (a int)                        | CREATE TABLE t (a bigint)                                          | TYPE bigint
          CREATE TABLE t (a int)                        | CREATE TABLE t (a int, b float DEFAULT random())                   | random()
          CREATE TABLE t (a int)                        | CREATE TABLE t (a int, EXCLUDE (a WITH =))                         | EXCLUDE
          CREATE TABLE t (a int) PARTITION BY LIST (a); CREATE TABLE p PARTITION OF t DEFAULT | CREATE TABLE t (a int) PARTITION BY LIST (a); CREATE TABLE p PARTITION OF t DEFAULT; CREATE INDEX i ON t (a) | CREATE INDEX i
          CREATE TABLE t (a int); CREATE MATERIALIZED VIEW v AS SELECT a FROM t | CREATE TABLE t (a int); CREATE MATERIALIZED VIEW v AS SELECT a, 1 AS b FROM t | view v would be missing
          """)
  void whatHasNoSuchFormIsRefused(String current, String wanted, String named) {
    assertThatThrownBy(() -> derive(current, wanted, Intent.NONE))
        .isInstanceOf(DiffRefusal.class)
        .hasMessageContainingAll("cannot be made without blocking", named);
  }

  @Test
  void aFillIsRefusedAndAnEmptyTableNeedsNone() throws SQLException {
    String current = "CREATE TABLE t (a int)";
    String wanted = "CREATE TABLE t (a int, b int NOT NULL)";
    assertThatThrownBy(() -> derive(current, wanted, Diffs.filling("t.b", "a + 1")))
        .hasMessageContaining("scans or rewrites t");
    assertThat(
            derive(current, wanted, new Intent(Map.of(), Set.of(), Map.of(), Map.of(), Set.of("t")))
                .transactional())
        .isTrue();
  }
}

package dev.querybundle.processor.diff;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.processor.diff.Diffs.migrated;
import static dev.querybundle.processor.diff.Diffs.renaming;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.TestDatabases;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostgresDiffTest {
  private static final String RICH_POSTGRES =
      """
      CREATE SCHEMA audit;
      CREATE TYPE mood AS ENUM ('sad', 'ok');
      CREATE DOMAIN feeling AS mood NOT NULL DEFAULT 'ok';
      CREATE DOMAIN code AS varchar(4) CHECK (VALUE <> '');
      CREATE TYPE pair AS (x int, y text);
      CREATE SEQUENCE tickets START 100 INCREMENT 5;
      CREATE FUNCTION total() RETURNS bigint LANGUAGE plpgsql AS $$ BEGIN RETURN 1; END $$;
      CREATE TABLE a (id serial PRIMARY KEY, b_id int, f feeling, c code, p pair, n bigint DEFAULT total(),
        ticket int DEFAULT nextval('tickets'), s varchar(9) COLLATE "C" CHECK (s IN ('x', 'y')), moods mood[]);
      CREATE TABLE b (id int GENERATED ALWAYS AS IDENTITY (START 7) PRIMARY KEY,
        a_id int REFERENCES a ON DELETE SET NULL DEFERRABLE, up int REFERENCES b,
        during int4range, EXCLUDE USING gist (during WITH &&)) WITH (fillfactor = 70);
      ALTER TABLE a ADD FOREIGN KEY (b_id) REFERENCES b;
      CREATE TABLE audit.log (at date NOT NULL, what text DEFAULT 'x', PRIMARY KEY (at)) PARTITION BY RANGE (at);
      CREATE TABLE audit.log_2020 PARTITION OF audit.log FOR VALUES FROM ('2020-01-01') TO ('2021-01-01');
      CREATE INDEX ON audit.log (what);
      CREATE TABLE heir (more int) INHERITS (b);
      CREATE FUNCTION count_a() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM a';
      CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.n = 5; RETURN NEW; END $$;
      CREATE TRIGGER touch BEFORE UPDATE OF s ON a FOR EACH ROW EXECUTE FUNCTION touch();
      CREATE VIEW z AS SELECT id, s, f FROM a;
      CREATE MATERIALIZED VIEW y AS SELECT id, s FROM z;
      CREATE UNIQUE INDEX ON y (id);
      ALTER TABLE a ENABLE ROW LEVEL SECURITY;
      CREATE POLICY mine ON a USING (s = current_user);
      COMMENT ON VIEW z IS 'it''s z';
      COMMENT ON COLUMN a.s IS 's';
      """;

  @BeforeEach
  void needsPostgres() {
    TestDatabases.assumeInstalledFor(POSTGRESQL);
  }

  @Test
  void aLabelIsAddedInPlaceUnlessTheSameMigrationUsesIt() throws SQLException {
    String schema = "CREATE TYPE m AS ENUM (%s); CREATE TABLE t (m m%s)";
    String current = schema.formatted("'b'", "");
    assertThat(
            Sandbox.diff(POSTGRESQL, current, schema.formatted("'a', 'b', 'c'", ""), Intent.NONE)
                .up())
        .isEqualTo("ALTER TYPE m ADD VALUE 'a' BEFORE 'b';\nALTER TYPE m ADD VALUE 'c';\n");
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            current,
            "INSERT INTO t VALUES ('b')",
            schema.formatted("'a', 'b'", " DEFAULT 'a'"),
            Intent.NONE)) {
      assertThat(live.rows("SELECT m FROM t")).containsExactly("b");
    }
  }

  @Test
  void aLabelIsRenamedOnlyIfStated() throws SQLException {
    String current = "CREATE TYPE m AS ENUM ('a'); CREATE TABLE t (m m)";
    String wanted = current.replace("'a'", "'b'");
    assertThatThrownBy(() -> Sandbox.diff(POSTGRESQL, current, wanted, Intent.NONE))
        .hasMessageContaining("--drop m.a");
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            current,
            "INSERT INTO t VALUES ('a')",
            wanted,
            renaming(Map.of("m.a", "b")))) {
      assertThat(live.rows("SELECT m FROM t")).containsExactly("b");
    }
  }

  @Test
  void aSerialThatBecomesAnIdentityGoesOnCounting() throws SQLException {
    String rows = "INSERT INTO t VALUES (DEFAULT), (DEFAULT); DELETE FROM t WHERE id = 2";
    String wanted = "CREATE TABLE u (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY)";
    try (Sandbox live =
        migrated(
            POSTGRESQL,
            "CREATE TABLE t (id serial PRIMARY KEY)",
            rows,
            wanted,
            renaming(Map.of("t", "u")))) {
      assertThat(live.rows("INSERT INTO u VALUES (DEFAULT) RETURNING id")).containsExactly("3");
    }
  }

  @Test
  void downRestoresAKeyToADroppedTableWithoutTouchingTheRowsThatUsedIt() throws SQLException {
    String current = "CREATE TABLE p (id int PRIMARY KEY); CREATE TABLE c (p int REFERENCES p);";
    DerivedMigration migration =
        Sandbox.diff(POSTGRESQL, current, "CREATE TABLE c (p int)", renaming(Map.of(), "p"));
    try (Sandbox live =
        new Sandbox(POSTGRESQL, current + "INSERT INTO p VALUES (1); INSERT INTO c VALUES (1)")) {
      live.migrate(migration.up());
      live.migrate(migration.down());
      assertThat(
              live.rows(
                  "SELECT p FROM c; SELECT convalidated FROM pg_constraint WHERE contype = 'f'"))
          .containsExactly("1", "f");
    }
  }

  @Test
  void aShorterTextTypeRefusesALongValueRatherThanCutIt() throws SQLException {
    Intent consent = new Intent(Map.of(), Set.of(), Map.of("t.a", ""), Map.of(), Set.of());
    DerivedMigration migration =
        Sandbox.diff(
            POSTGRESQL, "CREATE TABLE t (a text)", "CREATE TABLE t (a varchar(2))", consent);
    try (Sandbox live =
        new Sandbox(POSTGRESQL, "CREATE TABLE t (a text); INSERT INTO t VALUES ('long')")) {
      assertThatThrownBy(() -> live.migrate(migration.up())).hasMessageContaining("too long");
    }
  }

  @Test
  void everyKindOfPostgresObjectIsCreatedDroppedAndDumped() throws SQLException {
    try (Sandbox live = migrated(POSTGRESQL, "", "", RICH_POSTGRES, Intent.NONE)) {
      String dump = live.dump();
      assertThat(dump).contains("id serial,").doesNotContain("Left out");
      assertThat(Sandbox.diff(POSTGRESQL, dump, RICH_POSTGRES, Intent.NONE).up()).isEmpty();
    }
  }

  @Test
  void whatDependsOnAChangedColumnOrTypeComesBackWithItsComments() throws SQLException {
    String wanted =
        RICH_POSTGRES
            .replace("s varchar(9)", "s text")
            .replace("('sad', 'ok')", "('ok', 'sad')")
            .replace("varchar(4)", "varchar(8)")
            .replace("RETURN 1", "RETURN 2");
    String rows = "INSERT INTO a (f, c, s, moods) VALUES ('sad', 'c', 'x', '{sad,ok}')";
    try (Sandbox live = migrated(POSTGRESQL, RICH_POSTGRES, rows, wanted, Intent.NONE)) {
      assertThat(live.rows("SELECT f, c, s, moods, n FROM a"))
          .containsExactly("sad|c|x|{sad,ok}|1");
    }
  }

  @Test
  void whatCannotBeExpressedIsNamed() throws SQLException {
    String current = "CREATE TABLE t (a int); CREATE TYPE p AS (x int)";
    String wanted =
        """
        CREATE TABLE t (a int) PARTITION BY RANGE (a); CREATE TYPE p AS (x int, y int);
        CREATE AGGREGATE total (int) (sfunc = int4pl, stype = int)""";
    DerivedMigration migration = Sandbox.diff(POSTGRESQL, current, wanted, Intent.NONE);
    assertThat(migration.unexpressed())
        .containsExactlyInAnyOrder(
            "change table t", "change type p", "create function total(integer)");
    assertThat(migration.up()).contains("-- TODO, write by hand: change table t");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t (a int PRIMARY KEY) | t (a int PRIMARY KEY WITH (fillfactor = 70)) | SET (fillfactor",
        "t (a text) | t (a text) WITH (toast.autovacuum_enabled = off) | SET (toast.autovacuum",
        "t (); CREATE TYPE c AS (x text) | t (); CREATE TYPE c AS (x text COLLATE \"C\") | change type c",
        "t (a int); CREATE TYPE c AS (a int) | u (); CREATE TYPE c AS (a int); CREATE TABLE t OF c | composite type of t",
        "t (a int); CREATE INDEX i ON t ((a + 1)) | %s; ALTER INDEX i ALTER 1 SET STATISTICS 9 | target 1 of i",
        "t (); CREATE RULE r AS ON DELETE TO t DO NOTHING | %s; ALTER TABLE t DISABLE RULE r | DISABLE RULE r",
        "t (); CREATE AGGREGATE s (int) (sfunc = int4pl, stype = int, initcond = 100000)"
            + " | t (); CREATE AGGREGATE s (int) (sfunc = int4pl, stype = int, initcond = 200000)"
            + " | change function s(integer)"
      })
  void aSmallDifferenceIsWrittenOrNamed(String current, String wanted, String expected)
      throws SQLException {
    DerivedMigration migration =
        Sandbox.diff(
            POSTGRESQL,
            "CREATE TABLE " + current,
            "CREATE TABLE " + wanted.replace("%s", current),
            Intent.NONE);
    assertThat(migration.up()).contains(expected);
  }

  @Test
  void anotherOrderOfColumnsIsAWarning() throws SQLException {
    DerivedMigration migration =
        Sandbox.diff(
            POSTGRESQL,
            "CREATE TABLE t (a int, b int)",
            "CREATE TABLE t (b int, a int)",
            Intent.NONE);
    assertThat(migration.isEmpty()).isTrue();
    assertThat(migration.warnings()).singleElement().asString().contains("another order");
  }

  @Test
  void aDefaultIsTheSameWhateverParenthesesTheServerKeeps() throws SQLException {
    String wanted = "CREATE TABLE t (a boolean DEFAULT (1 BETWEEN 0 AND 2 AND true))";
    assertThat(Sandbox.diff(POSTGRESQL, "", wanted, Intent.NONE).unexpressed()).isEmpty();
  }

  @Test
  void aFailureNamesTheObjectsThatMustBeWrittenFirst() {
    String wanted = "CREATE COLLATION plain (locale = 'C'); CREATE TABLE t (a text COLLATE plain)";
    assertThatThrownBy(() -> Sandbox.diff(POSTGRESQL, "", wanted, Intent.NONE))
        .hasMessageContaining("a migration of their own first: create collation plain");
  }

  @Test
  void aFailureNamesTheChangeThatMustBeWrittenFirst() {
    String wanted =
        "CREATE TABLE u (a int) PARTITION BY LIST (a); CREATE TABLE p PARTITION OF u DEFAULT";
    assertThatThrownBy(
            () ->
                Sandbox.diff(
                    POSTGRESQL, "CREATE TABLE t (a int)", wanted, renaming(Map.of("t", "u"))))
        .hasMessageEndingWith("a migration of their own first: change table u");
  }
}

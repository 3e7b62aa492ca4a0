package dev.querybundle.processor.diff;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.processor.TestPostgres;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Intent;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchemaDiffTest {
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

  private static Intent renaming(Map<String, String> renames, String... drops) {
    return new Intent(renames, Set.of(drops), Map.of(), Map.of(), Set.of());
  }

  private static Intent filling(String column, String value, String... drops) {
    return new Intent(Map.of(), Set.of(drops), Map.of(), Map.of(column, value), Set.of());
  }

  /** Applies the diff to a database with these rows, and checks the schema that it reaches. */
  private static Sandbox migrated(
      Dialect dialect, String current, String rows, String wanted, Intent intent)
      throws SQLException {
    Migration migration = Sandbox.diff(dialect, current, wanted, intent);
    assertThat(migration.unexpressed()).as(migration.up()).isEmpty();
    Sandbox live = new Sandbox(dialect, current + ";" + rows);
    live.migrate(migration.up());
    assertThat(live.outline()).containsExactlyElementsOf(Sandbox.outlineOf(dialect, wanted));
    return live;
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void layoutCaseAndQuotingAreNoChange(Dialect dialect) throws SQLException {
    String current = "CREATE TABLE t (a int NOT NULL, b text); CREATE INDEX i ON t (a)";
    String wanted =
        "create table \"t\" (\n a INT not null, -- note\n \"b\" TEXT); create index i on t(a)";
    assertThat(Sandbox.diff(dialect, current, wanted, Intent.NONE).isEmpty()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void oneRefusalShowsTheFlagForEveryLossAndNoRenameIsGuessed(Dialect dialect) {
    TestPostgres.assumeInstalledFor(dialect);
    String current = "CREATE TABLE gone (a int); CREATE TABLE t (name text, n text)";
    String wanted = "CREATE TABLE t (title text, n int, must int NOT NULL)";
    assertThatThrownBy(() -> Sandbox.diff(dialect, current, wanted, Intent.NONE))
        .isInstanceOf(DiffRefusal.class)
        .hasMessageContainingAll(
            "--drop gone",
            "--drop t.name",
            "--rename t.name=NEW_NAME",
            "--convert t.n",
            "--fill t.must=EXPRESSION",
            "--empty t");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFlagThatAppliesToNothingIsReported(Dialect dialect) throws SQLException {
    String schema = "CREATE TABLE t (a int)";
    assertThat(Sandbox.diff(dialect, schema, schema, renaming(Map.of(), "t.b")).unusedFlags())
        .containsExactly("--drop t.b");
    assertThatThrownBy(() -> Sandbox.diff(dialect, schema, schema, renaming(Map.of("t.a", "b"))))
        .hasMessageContaining("the wanted schema has no column t.b");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void renamingOntoAColumnNeedsConsentToDropIt(Dialect dialect) throws SQLException {
    TestPostgres.assumeInstalledFor(dialect);
    String current = "CREATE TABLE t (a int, b int)";
    String wanted = "CREATE TABLE t (b int)";
    assertThatThrownBy(() -> Sandbox.diff(dialect, current, wanted, renaming(Map.of("t.a", "b"))))
        .hasMessageContaining("--drop t.b");
    try (Sandbox live =
        migrated(
            dialect,
            current,
            "INSERT INTO t VALUES (1, 2)",
            wanted,
            renaming(Map.of("t.a", "b"), "t.b"))) {
      assertThat(live.rows("SELECT b FROM t")).containsExactly("1");
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFillMayReadAColumnThatIsDropped(Dialect dialect) throws SQLException {
    try (Sandbox live =
        migrated(
            dialect,
            "CREATE TABLE t (id int, a text)",
            "INSERT INTO t VALUES (1, 'x')",
            "CREATE TABLE t (id int, b text NOT NULL)",
            filling("t.b", "upper(a)", "t.a"))) {
      assertThat(live.rows("SELECT b FROM t")).containsExactly("X");
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void makingAColumnGeneratedNeedsConsent(Dialect dialect) {
    TestPostgres.assumeInstalledFor(dialect);
    String wanted = "CREATE TABLE t (a int, b int GENERATED ALWAYS AS (a + 1) STORED)";
    assertThatThrownBy(
            () -> Sandbox.diff(dialect, "CREATE TABLE t (a int, b int)", wanted, Intent.NONE))
        .hasMessageContaining("--drop t.b");
  }

  @Test
  void aRebuildKeepsRowidsCountersChildRowsIndexesTriggersAndViews() throws SQLException {
    String schema =
        """
        CREATE TABLE p (id INTEGER PRIMARY KEY AUTOINCREMENT, n int%1$s CHECK (p.n > 0));
        CREATE TABLE c (p int REFERENCES p ON DELETE CASCADE, note text%1$s);
        CREATE TABLE log (n);
        CREATE VIRTUAL TABLE search USING fts5(note, content=c);
        CREATE INDEX by_n ON p (n);
        CREATE VIEW v AS SELECT n FROM p;
        CREATE VIEW w AS SELECT n FROM v;
        CREATE TRIGGER logged AFTER INSERT ON p BEGIN INSERT INTO log SELECT max(n) FROM w; END""";
    String rows =
        """
        INSERT INTO p VALUES (1, 1), (9, 2); DELETE FROM p WHERE id = 9; DELETE FROM log;
        INSERT INTO c (rowid, p, note) VALUES (42, 1, 'kept')""";
    try (Sandbox live =
        migrated(SQLITE, schema.formatted(""), rows, schema.formatted(" NOT NULL"), Intent.NONE)) {
      live.execute("INSERT INTO p (n) VALUES (7)");
      assertThat(live.rows("SELECT * FROM p; SELECT rowid, * FROM c; SELECT * FROM log"))
          .containsExactly("1|1", "10|7", "42|1|kept", "7");
    }
  }

  @Test
  void aRebuildStopsRatherThanCascadeWhereForeignKeysAreOn() throws SQLException {
    String schema =
        "CREATE TABLE p (id INTEGER PRIMARY KEY%s); CREATE TABLE c (p REFERENCES p ON DELETE CASCADE);";
    Migration migration =
        Sandbox.diff(
            SQLITE, schema.formatted(""), schema.formatted(" CHECK (id > 0)"), Intent.NONE);
    try (Sandbox live =
        new Sandbox(
            SQLITE, schema.formatted("") + "INSERT INTO p VALUES (1); INSERT INTO c VALUES (1)")) {
      live.execute("PRAGMA foreign_keys = ON");
      assertThatThrownBy(() -> live.migrate(migration.up()))
          .hasMessageContaining("failed: foreign_keys_must_be_off");
      assertThat(live.rows("SELECT * FROM c")).containsExactly("1");
    }
  }

  @Test
  void aConflictClauseDoesNotSwallowRowsInARebuild() throws SQLException {
    String current = "CREATE TABLE t (a int);";
    Migration migration =
        Sandbox.diff(
            SQLITE, current, "CREATE TABLE t (a int UNIQUE ON CONFLICT REPLACE)", Intent.NONE);
    try (Sandbox live = new Sandbox(SQLITE, current + "INSERT INTO t VALUES (1), (1)")) {
      assertThatThrownBy(() -> live.migrate(migration.up()))
          .hasMessageContaining("UNIQUE constraint failed");
    }
  }

  @Test
  void sqliteAddsAColumnInPlaceOnlyIfThatWorksWithRows() throws SQLException {
    String current = "CREATE TABLE t (a int)";
    assertThat(Sandbox.diff(SQLITE, current, "CREATE TABLE t (a int, b text)", Intent.NONE).up())
        .isEqualTo("ALTER TABLE t ADD COLUMN b text;\n");
    String wanted = "CREATE TABLE t (a int, b text DEFAULT CURRENT_TIMESTAMP)";
    try (Sandbox live =
        migrated(SQLITE, current, "INSERT INTO t VALUES (1)", wanted, Intent.NONE)) {
      assertThat(live.rows("SELECT a FROM t WHERE b IS NOT NULL")).containsExactly("1");
    }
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
    TestPostgres.assumeInstalledFor(POSTGRESQL);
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
    Migration migration =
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
    Migration migration =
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
    Migration migration = Sandbox.diff(POSTGRESQL, current, wanted, Intent.NONE);
    assertThat(migration.unexpressed())
        .containsExactlyInAnyOrder(
            "change table t", "change type p", "create function total(integer)");
    assertThat(migration.up()).contains("-- TODO, write by hand: change table t");
  }
}

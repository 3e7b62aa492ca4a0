package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Sections;
import dev.querybundle.processor.schema.MigrationFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DerivationTest {
  @TempDir Path folder;

  @Test
  void anIncompleteMigrationIsWrittenAndSaysSo() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write("wanted.sql", "CREATE AGGREGATE total (int) (sfunc = int4pl, stype = int);");
    assertThat(user.run("migration", "generate", "total", "--diff", "wanted.sql").expect(5).err())
        .contains("to write by hand: create function total(integer)");
  }

  @Test
  void rolesAndPrivilegesAreNamedSinceAScratchDatabaseLacksThem() throws IOException {
    String schema =
        """
        CREATE TABLE t (a int); CREATE VIEW v AS SELECT a FROM t;
        CREATE ROLE app PASSWORD 'hunter2'; GRANT SELECT ON v TO app;
        CREATE POLICY p ON t TO app USING (a > 0);
        """;
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL).write("migrations/1_a/up.sql", schema);
    String dump = user.run("schema", "dump").expect(5).out();
    assertThat(dump).contains("GRANT SELECT ON v TO app", "ON t TO app").doesNotContain("hunter2");

    user.write("wanted.sql", dump + "CREATE INDEX i ON t (a);");
    user.ok("migration", "generate", "b", "--diff", "wanted.sql", "--dry-run");
    user.write("wanted.sql", dump.replace("a integer", "a bigint"));
    assertThat(
            user.run("migration", "generate", "b", "--diff", "wanted.sql", "--dry-run")
                .expect(5)
                .err())
        .contains("GRANT SELECT ON v TO app")
        .doesNotContain("POLICY");
    user.write("wanted.sql", schema.replace("GRANT SELECT", "GRANT ALL"));
    assertThat(user.run("migration", "generate", "b", "--diff", "wanted.sql").expect(5).err())
        .contains("of GRANT ALL ON v TO app", "undo GRANT SELECT ON v TO app");
  }

  @Test
  void sqlitesOwnTablesInAWantedSchemaAreNoChange() throws IOException {
    String schema =
        "CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT); CREATE VIRTUAL TABLE s USING fts5(body);";
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("migrations/1_a/up.sql", schema)
            .write(
                "wanted.sql",
                "CREATE TABLE IF NOT EXISTS 's_data'(id INTEGER PRIMARY KEY, block BLOB);"
                    + schema
                    + "CREATE TABLE sqlite_sequence(name,seq);");
    assertThat(user.ok("migration", "generate", "b", "--diff", "wanted.sql"))
        .contains("nothing was written");
    assertThat(user.ok("schema", "dump")).contains("USING fts5(body)").doesNotContain("s_data");
  }

  @Test
  void aPolicyKeepsItsRolesThroughRenamesAndBlocks() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write(
                "migrations/1_a/up.sql",
                """
                CREATE TABLE t (a int); CREATE POLICY p ON t TO app USING (a > 0);
                ALTER POLICY p ON t RENAME TO q; ALTER TABLE t RENAME TO u;
                DO $$ BEGIN CREATE POLICY "R r" ON public.u FOR INSERT TO "Clerk's", APP WITH CHECK (true); END $$;
                CREATE POLICY narrowed ON u; ALTER POLICY narrowed ON u TO app;
                CREATE POLICY opened ON u TO app; ALTER POLICY opened ON u TO PUBLIC;
                """);
    assertThat(user.ok("schema", "dump"))
        .contains(
            "CREATE POLICY q ON u TO app USING (a > 0);",
            "CREATE POLICY \"R r\" ON u FOR INSERT TO \"Clerk's\", app WITH CHECK (true);",
            "CREATE POLICY narrowed ON u TO app;",
            "CREATE POLICY opened ON u;")
        .doesNotContain("querybundle");
  }

  @Test
  void aPolicyThatIsCreatedAgainHasTheWantedRoles() throws IOException, SQLException {
    String schema = "CREATE TABLE t (a %s); CREATE POLICY p ON t TO %s USING (a > 0);";
    String roles = "SELECT roles FROM pg_policies";
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write("migrations/1_a/up.sql", schema.formatted("int", "pg_monitor"))
            .write("wanted.sql", schema.formatted("int", "pg_signal_backend"));
    user.ok("migration", "generate", "b", "--diff", "wanted.sql");
    user.ok("setup");
    assertThat(user.sql(roles)).containsExactly("{pg_signal_backend}");
    user.ok("migration", "revert");
    assertThat(user.sql(roles)).containsExactly("{pg_monitor}");

    user.write("wanted.sql", schema.formatted("text", "app"));
    assertThat(user.run("migration", "generate", "c", "--diff", "wanted.sql").expect(1).err())
        .contains("wanted.sql:1:", "TO app USING")
        .doesNotContain("querybundle_scratch");
  }

  @Test
  void privilegesFollowARenamedView() throws IOException {
    String schema = "CREATE TABLE t (a %s); CREATE VIEW %s AS SELECT a FROM t;";
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write(
                "migrations/1_a/up.sql",
                schema.formatted("int", "v")
                    + "GRANT SELECT ON v TO app; ALTER VIEW v RENAME TO w;")
            .write("wanted.sql", schema.formatted("bigint", "w"));
    assertThat(user.run("migration", "generate", "b", "--diff", "wanted.sql").expect(5).err())
        .contains("GRANT SELECT ON v TO app");
  }

  @Test
  void aDumpThatNeedsWhatItLeavesOutIsIncompleteRatherThanWrong() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write(
                "migrations/1_a/up.sql",
                "CREATE COLLATION plain (locale = 'C'); CREATE TABLE t (a text COLLATE plain);");
    assertThat(user.run("schema", "dump").expect(5).out()).contains("Left out: collation plain");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"REPLACE INTO t VALUES (1)", "UPDATE t SET a = 1", "PRAGMA user_version = 3"})
  void dataInAWantedSchemaIsAWarning(String statement) throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("wanted.sql", "CREATE TABLE t (a);\n" + statement);
    assertThat(user.run("migration", "generate", "a", "--diff", "wanted.sql").expect(0).err())
        .contains("warning: wanted.sql:2:1: a diff leaves out rows");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aScriptThatReadsAnotherTableRunsAndLoads(Dialect dialect) throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, dialect)
            .write("migrations/1_a/up.sql", "CREATE TABLE a (price int); CREATE TABLE b (id int);")
            .write(
                "wanted.sql",
                "CREATE TABLE a (price int); CREATE TABLE b (id int, cents int, end_of_line text DEFAULT '\r\n');\n");
    user.ok("setup");
    user.sql("INSERT INTO a VALUES (5)");
    user.sql("INSERT INTO b VALUES (1)");
    user.ok(
        "migration",
        "generate",
        "b",
        "--diff",
        "wanted.sql",
        "--convert",
        "a.price=price * 100",
        "--fill",
        "b.cents=(SELECT price * 100 FROM a)");
    user.ok("migration", "run");
    assertThat(user.sql("SELECT price || ' ' || cents || end_of_line FROM a, b"))
        .containsExactly("500 500\r\n");
    user.ok("migration", "verify");
    assertThat(user.ok("schema", "dump")).contains("'\r\n'").doesNotContain("querybundle_");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1_a/up.sql | ''             | ''               | run_in_transaction = false
          1_a.sql    | -- +goose Up   | -- +goose Down   | -- +goose NO TRANSACTION
          """)
  void aNonBlockingMigrationIsMarkedAsItsLayoutNeeds(
      String file, String up, String down, String mark) throws IOException, SQLException {
    String table = "CREATE TABLE t (a int);\n";
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write("migrations/" + file, up + "\n" + table + down)
            .write(
                "wanted.sql",
                "CREATE TABLE t (a int NOT NULL UNIQUE CHECK (a > 0)); COMMENT ON TABLE t IS 'x;\ny';");
    user.ok("setup");
    user.sql("INSERT INTO t VALUES (1)");
    assertThat(
            user.ok(
                "migration",
                "generate",
                "b",
                "--diff",
                "wanted.sql",
                "--non-blocking",
                "--dry-run"))
        .contains(mark)
        .doesNotContain("StatementBegin\nBEGIN");
    user.ok("migration", "generate", "b", "--diff", "wanted.sql", "--non-blocking");
    user.ok("migration", "run");
    String constraints =
        "SELECT conname FROM pg_constraint WHERE conrelid = 't'::regclass AND convalidated AND contype <> 'n'";
    assertThat(user.sql(constraints)).containsExactlyInAnyOrder("t_a_key", "t_a_check");
    user.ok("migration", "revert");
    assertThat(user.sql(constraints)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'', -- no-transaction",
    "'+migrate ', -- +migrate Up notransaction",
    "migrate:, -- migrate:up transaction:false"
  })
  void theOtherLayoutsAreMarkedOnTheFirstLine(String mark, String line) {
    String script =
        new MigrationFiles("2_b.sql", null, mark, Map.of())
            .holding("SELECT 1;\n", "SELECT 2;\n", false, Dialect.POSTGRESQL)
            .get("2_b.sql");
    assertThat(script).startsWith(line + "\n");
    assertThat(Sections.of(script, Dialect.POSTGRESQL).undo().transactional()).isFalse();
  }
}

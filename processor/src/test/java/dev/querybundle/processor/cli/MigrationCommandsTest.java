package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.MigrationFiles;
import dev.querybundle.processor.schema.SchemaScripts;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MigrationCommandsTest {
  @TempDir Path folder;

  private Workspace withTwoMigrations(Dialect dialect) throws IOException {
    return new Workspace(folder, dialect)
        .write(
            "migrations/0001_posts/up.sql",
            "CREATE TABLE posts (id integer PRIMARY KEY, title text);")
        .write("migrations/0001_posts/down.sql", "DROP TABLE posts;")
        .write("migrations/0002_body/up.sql", "ALTER TABLE posts ADD COLUMN body text;")
        .write("migrations/0002_body/down.sql", "ALTER TABLE posts DROP COLUMN body;");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void setupCreatesTheDatabaseAndFolderOnce(Dialect dialect) throws IOException {
    Workspace user = new Workspace(folder, dialect);
    assertThat(user.ok("setup")).contains("Created migrations", "Created the database");
    assertThat(user.ok("setup")).doesNotContain("Created");
    assertThat(user.ok("migration", "generate", "create posts"))
        .containsPattern("migrations/\\d{4}-\\d\\d-\\d\\d-\\d{6}_create_posts/up.sql");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void migrationsRunRevertAndRedo(Dialect dialect) throws IOException, SQLException {
    Workspace user = withTwoMigrations(dialect);
    assertThat(user.run("migration", "status").expect(3).err()).contains("setup");
    assertThat(user.ok("setup")).contains("Applied 0001_posts", "Applied 0002_body");
    user.sql("INSERT INTO posts VALUES (1, 'kept', 'lost')");
    assertThat(user.ok("migration", "redo"))
        .isEqualToNormalizingNewlines("Reverted 0002_body\nApplied 0002_body\n");
    assertThat(user.sql("SELECT title FROM posts WHERE body IS NULL")).containsExactly("kept");
    user.ok("migration", "revert", "--all");
    user.ok("migration", "run", "--to", "0001_posts");
    assertThat(user.run("migration", "status", "--check").expect(5).out())
        .containsPattern("applied +0001_posts")
        .containsPattern("pending +0002_body");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void verifyFindsAColumnDroppedByHand(Dialect dialect) throws IOException, SQLException {
    Workspace user = withTwoMigrations(dialect);
    user.ok("setup");
    user.ok("migration", "verify");
    user.sql("ALTER TABLE posts DROP COLUMN title");
    assertThat(user.run("migration", "verify").expect(5).out()).contains("posts.title");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void tablesWithNoHistoryNeedABaselineOrATakeOver(Dialect dialect)
      throws IOException, SQLException {
    Workspace user = withTwoMigrations(dialect);
    user.ok("setup");
    user.sql("DROP TABLE querybundle_history");
    assertThat(user.run("migration", "run").expect(4).err()).contains("migration baseline");
    assertThat(user.ok("migration", "baseline", "2")).contains("Recorded 0002_body");

    user.sql("DROP TABLE querybundle_history");
    user.sql(
        "CREATE TABLE __diesel_schema_migrations (version varchar(50) PRIMARY KEY, run_on timestamp DEFAULT CURRENT_TIMESTAMP)");
    user.sql("INSERT INTO __diesel_schema_migrations (version) VALUES ('0001'), ('0002')");
    assertThat(user.ok("migration", "take-over")).contains("Recorded 0002_body");
    user.ok("migration", "status", "--check");
    assertThat(user.ok("migration", "repair", "retry")).contains("No migration was interrupted");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aPendingDataStepIsRefusedBeforeAnythingChanges(Dialect dialect) throws IOException {
    Workspace user =
        withTwoMigrations(dialect)
            .write("migrations/0003_fill/up.sql", "-- querybundle:step fill\n");
    assertThat(user.run("setup").expect(4).err())
        .contains("\"fill\"", "cannot run from the command line");
    assertThat(user.ok("migration", "status")).containsPattern("pending +0001_posts");
  }

  static final class FailingSteps {
    @SuppressWarnings("DoNotCallSuggester")
    public void fillIn(Db db) throws IOException {
      throw new IOException("no posts to fill");
    }
  }

  @Test
  void aStepRunsFromTheNamedClassAndAWrongClassIsRefused() throws IOException {
    Workspace user =
        withTwoMigrations(Dialect.SQLITE)
            .write("migrations/0003_fill/up.sql", "-- querybundle:step fill_in\n");
    assertThat(user.run("setup", "--steps=no.Such").expect(2).err())
        .contains("no.Such", "class path");
    assertThat(user.run("setup", "--steps=java.lang.Object").expect(2).err())
        .contains("fillIn(Db)");
    assertThat(user.run("setup", "--steps=" + FailingSteps.class.getName()).expect(1).err())
        .contains("no posts to fill");
    assertThat(user.ok("migration", "status")).containsPattern("pending +0003_fill");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aFailingScriptIsNamed(Dialect dialect) throws IOException {
    Workspace user =
        withTwoMigrations(dialect).write("migrations/0003_bad/up.sql", "DROP TABLE psots;");
    assertThat(user.run("setup").expect(1).err()).contains("0003_bad", "psots");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void anEditedDumpBecomesAMigrationThatKeepsRows(Dialect dialect)
      throws IOException, SQLException {
    Workspace user =
        withTwoMigrations(dialect)
            .write(
                "migrations/0003_tags/up.sql",
                "CREATE TABLE tags (post integer REFERENCES posts ON DELETE CASCADE);");
    user.ok("setup");
    user.sql("INSERT INTO posts VALUES (1, 'kept', NULL)");
    user.sql("INSERT INTO tags VALUES (1)");
    user.ok("schema", "dump", "-o", "wanted.sql");
    assertThat(user.ok("migration", "generate", "same", "--diff", "wanted.sql"))
        .contains("nothing was written");

    user.write(
        "wanted.sql", user.ok("schema", "dump").replace("title text", "heading text NOT NULL"));
    user.run("schema", "dump", "-o", "wanted.sql").expect(4);
    assertThat(user.run("migration", "generate", "heading", "--diff", "wanted.sql").expect(4).err())
        .contains("--rename posts.title=NEW_NAME");
    user.run(
            "migration",
            "generate",
            "heading",
            "--diff",
            "wanted.sql",
            "--rename",
            "posts.title=heading",
            "--drop",
            "typo")
        .expect(2);
    assertThat(folder.resolve("migrations/0004_heading")).doesNotExist();

    user.ok(
        "migration",
        "generate",
        "heading",
        "--diff",
        "wanted.sql",
        "--rename",
        "posts.title=heading");
    user.ok("migration", "run");
    assertThat(user.sql("SELECT heading FROM posts JOIN tags ON post = id"))
        .containsExactly("kept");
    user.ok("migration", "revert");
    assertThat(user.sql("SELECT title FROM posts JOIN tags ON post = id")).containsExactly("kept");
  }

  @Test
  void aDownScriptThatWasNeverWrittenRevertsNothing() throws IOException {
    Workspace user = withTwoMigrations(Dialect.SQLITE);
    user.ok("migration", "generate", "c");
    user.write("migrations/0003_c/up.sql", "CREATE TABLE c (a int);").ok("migration", "run");
    assertThat(user.run("migration", "revert").expect(4).err()).contains("0003_c");
    user.ok("migration", "status", "--check");
  }

  @Test
  void eachDialectsFolderGetsTheMigration() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write(
                "src/main/java/a/package-info.java",
                "@QueryBundle(value = \"q\", schema = \"db/{dialect}\", dialect = {SQLITE, POSTGRESQL}) package a;")
            .write("src/main/resources/db/sqlite/V1__a.sql", "")
            .write("src/main/resources/db/postgresql/V1__a.sql", "");
    assertThat(user.ok("migration", "generate", "b"))
        .contains("sqlite/V2__b.sql", "postgresql/V2__b.sql", "sqlite/U2__b.sql");
  }

  @ParameterizedTest
  @CsvSource({
    "V9__a.sql, V10__b.sql",
    "V1_09__a.sql, V1_10__b.sql",
    "V20240101120000__a.sql, V20250304050607__b.sql",
    "0009_a/up.sql, 0010_b/up.sql",
    "0009_a.sql, 0010_b.sql",
    "000099_a.up.sql, 000100_b.up.sql",
    "20240101120000-a.sql, 20250304050607-b.sql",
    "20240101120000_a/migration.sql, 20250304050607_b/migration.sql",
    "00000000000000_diesel_initial_setup/up.sql, 2025-03-04-050607_b/up.sql",
    "2024-01-01-120000-0000_a/up.sql, 2025-03-04-050607-0000_b/up.sql",
    "2025-03-04-050607_a/up.sql, 2025-03-04-050608_b/up.sql"
  })
  void aNewMigrationIsNamedAsTheLatestIsAndComesAfterIt(String latest, String next)
      throws IOException {
    new Workspace(folder, Dialect.SQLITE).write("db/" + latest, "");
    SchemaScripts schema =
        SchemaScripts.read(folder.resolve("db"), "db", Dialect.SQLITE, new Report()).orElseThrow();
    assertThat(
            MigrationFiles.after(List.of(schema), "b", Instant.parse("2025-03-04T05:06:07Z"))
                .map(MigrationFiles::up))
        .contains(next);
  }

  @Test
  void aNameCannotLeaveTheFolder() throws IOException {
    new Workspace(folder, Dialect.SQLITE).run("migration", "generate", "../up").expect(2);
    assertThat(folder.resolve("migrations")).doesNotExist();
  }

  @Test
  void aNewVersionFollowsTheLatestOfEveryDialect() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("db/sqlite/V1__a.sql", "")
            .write("db/sqlite/V2__a.sql", "")
            .write("db/postgresql/V3__a.sql", "");
    assertThat(
            user.ok(
                "migration",
                "generate",
                "b",
                "--schema=db/{dialect}",
                "--dialect=sqlite,postgresql"))
        .contains("sqlite/V4__b.sql", "postgresql/V4__b.sql");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3", "0003", "0003_2fa", "0003_2fa/up.sql", "migrations/0003_2fa/"})
  void aMigrationGoesByItsVersionOrName(String name) throws IOException {
    Workspace user =
        withTwoMigrations(Dialect.SQLITE)
            .write("migrations/0003_2fa/up.sql", "")
            .write("migrations/0004_later/up.sql", "");
    assertThat(user.ok("migration", "run", "--to", name))
        .contains("Applied 0003_2fa")
        .doesNotContain("0004");
  }

  @ParameterizedTest
  @CsvSource({"skip, 1", "retry, 2", "start-over, 2"})
  void repairSettlesAStatementThatMayHaveTakenEffect(String how, String rows)
      throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write("migrations/1_a/up.sql", "CREATE TABLE t (a int);")
            .write(
                "migrations/2_b/up.sql",
                """
                CREATE TABLE first (a int);
                DO $$ BEGIN INSERT INTO t VALUES (1); COMMIT; PERFORM 1 / (count(*) - 1) FROM t; END $$;
                CREATE TABLE last (a int);""");
    user.run("setup").expect(1);
    assertThat(user.run("migration", "run").expect(4).err()).contains("4060", "migration repair");
    assertThat(user.run("migration", "status", "--check").expect(5).out())
        .containsPattern("interrupted +2_b");
    if (how.equals("start-over")) {
      user.sql("DROP TABLE first");
    }
    assertThat(user.ok("migration", "repair", how)).contains("2_b");
    assertThat(user.ok("migration", "run")).contains("Applied 2_b");
    assertThat(user.sql("SELECT count(*) FROM t")).containsExactly(rows);
    user.ok("migration", "status", "--check");
  }
}

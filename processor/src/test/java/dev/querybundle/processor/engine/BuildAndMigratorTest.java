package dev.querybundle.processor.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.TestDatabases;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.migration.Migrator;
import dev.querybundle.processor.engine.postgres.PostgresScratch;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.engine.sqlite.SqliteChecker;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.processor.schema.SchemaScripts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The build and the migrator are given the same scripts, and must make the same database. */
final class BuildAndMigratorTest {
  private static final String START =
      """
      CREATE TABLE owner (id int PRIMARY KEY);
      CREATE TABLE pet (name text UNIQUE, owner_id int REFERENCES owner ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED);
      INSERT INTO owner VALUES (1), (2);
      INSERT INTO pet VALUES ('rex', 1);
      """;

  /** In these, # stands for a number that each use has to itself. */
  private static final List<String> ON_BOTH =
      List.of(
          "CREATE TABLE t# (a int)",
          "ALTER TABLE pet ADD c# int DEFAULT 3",
          "INSERT INTO pet (name, owner_id) VALUES ('p#', 2)",
          "INSERT INTO pet (name, owner_id) VALUES ('p#', 1#); INSERT INTO owner VALUES (1#)",
          "INSERT INTO pet (name, owner_id) VALUES ('stray#', 99999)",
          "DELETE FROM owner WHERE id = 1",
          "INSERT INTO pet (name, owner_id) VALUES ('rex', 2)",
          "BEGIN; CREATE TABLE kept# (a int); COMMIT",
          "BEGIN; CREATE TABLE undone# (a int); ROLLBACK",
          "SAVEPOINT s; DROP TABLE pet; ROLLBACK TO s",
          "ROLLBACK",
          "CREATE TEMP TABLE work AS SELECT # AS a; CREATE TABLE copy# AS SELECT * FROM work",
          "VACUUM");

  private static final List<String> ON_SQLITE =
      List.of(
          "PRAGMA foreign_keys = OFF",
          "PRAGMA legacy_alter_table = ON",
          "PRAGMA journal_mode = WAL",
          "PRAGMA query_only = ON",
          "PRAGMA case_sensitive_like = ON; DELETE FROM pet WHERE name LIKE 'REX'",
          "ALTER TABLE owner RENAME TO old; CREATE TABLE owner (id int PRIMARY KEY); INSERT INTO owner SELECT * FROM old; DROP TABLE old",
          "CREATE TABLE été# (a); CREATE TABLE ÉTÉ# (a); DROP TABLE ÉTÉ#");

  private static final List<String> ON_POSTGRES =
      List.of(
          "CREATE SCHEMA s#; SET search_path = s#, public",
          "CREATE SCHEMA s#; SET LOCAL search_path = s#, public",
          "CREATE SCHEMA s#; ALTER DATABASE {database} SET search_path = s#, public",
          "SET datestyle = 'German'; INSERT INTO pet (name) VALUES ('01/02/2#'::date)",
          "CREATE INDEX CONCURRENTLY i# ON pet (owner_id)",
          "CREATE TYPE e# AS ENUM (); ALTER TYPE e# ADD VALUE 'a'; CREATE TABLE u# AS SELECT 'a'::e# AS a",
          "COPY owner FROM stdin; CREATE TABLE after# (a int);\n1#\n\\.\nSELECT 1",
          "CREATE TEMP TABLE brief (a int) ON COMMIT DROP; COMMIT",
          "COPY owner TO STDOUT");

  private static final String SQLITE_CATALOG =
      "SELECT sql FROM sqlite_master WHERE tbl_name <> 'querybundle_history'";
  private static final String POSTGRES_CATALOG =
      """
      SELECT concat_ws(' ', nspname, relname, attname, attnotnull)
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace JOIN pg_attribute ON attrelid = c.oid
      WHERE nspname !~ '^(pg_|information_schema)' AND relname !~ '^querybundle' AND attnum > 0
      """;

  @TempDir private Path folder;
  private int number = 100;

  @ParameterizedTest
  @EnumSource
  void whatMigratesBuildsAlikeAndWhatDoesNotIsReported(Dialect dialect) throws Exception {
    Random random = new Random(14);
    List<String> statements = new ArrayList<>(ON_BOTH);
    statements.addAll(
        switch (dialect) {
          case SQLITE -> ON_SQLITE;
          case POSTGRESQL -> ON_POSTGRES;
        });
    Set<Boolean> outcomes = new HashSet<>();
    for (int round = 0; round < (dialect == Dialect.SQLITE ? 150 : 40); round++) {
      List<String> scripts = new ArrayList<>(List.of(START));
      for (int i = 0; i < 2; i++) {
        scripts.add(
            random
                .ints(3, 0, statements.size())
                .mapToObj(
                    pick -> statements.get(pick).replace("#", String.valueOf(++number)) + ";\n")
                .collect(Collectors.joining()));
      }
      outcomes.add(compare(dialect, scripts, new Report()));
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      SQLITE     | INSERT INTO pet VALUES ('stray', 7)                            | 1 row of pet
      SQLITE     | PRAGMA query_only = ON; CREATE TABLE t (a)                     | readonly
      POSTGRESQL | ROLLBACK                                                       | no BEGIN
      POSTGRESQL | \\connect shop                                                 | command of psql
      POSTGRESQL | COPY owner TO STDOUT                                           | COPY
      POSTGRESQL | CREATE TEMP TABLE t () ON COMMIT DROP; COMMIT; CREATE TEMP TABLE t () | already exists
      """)
  void whatOnlyAShellWouldRunIsAWarning(Dialect dialect, String script, String reason)
      throws Exception {
    Report report = new Report();
    assertThat(compare(dialect, List.of(START, script), report)).isFalse();
    assertThat(report.problems())
        .singleElement()
        .extracting(Problem::render)
        .asString()
        .contains("V2__x.sql:1:", "QB309", reason);
  }

  @Test
  void aRowThatADataStepMayExplainIsNoWarning() {
    Report report = new Report();
    String script = START + "-- querybundle:step owners\nINSERT INTO pet VALUES ('tom', 7);";
    SqliteChecker.open(List.of(SchemaScript.of("s.sql", script)), List.of(), report)
        .orElseThrow()
        .close();
    assertThat(report.problems()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "ALTER DATABASE shop SET search_path = app | app",
        "ALTER ROLE CURRENT_USER IN DATABASE shop SET search_path = app; ALTER DATABASE shop SET search_path = public | app",
        "DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET search_path = app', current_database()); END $$ | app",
        "SET search_path = app; ALTER DATABASE shop SET search_path FROM CURRENT; RESET search_path | app",
        "ALTER DATABASE shop SET search_path = app; ALTER DATABASE shop RESET ALL | public",
        "BEGIN; ALTER DATABASE shop SET search_path = app; ROLLBACK | public"
      })
  void queriesAreCheckedUnderTheDatabasesPathThoughScriptsRunWithoutIt(String change, String first)
      throws SQLException {
    String script = "CREATE SCHEMA app; " + change + "; CREATE TABLE t ()";
    try (PostgresServer server = PostgresServer.named(TestDatabases.postgres().url("postgres"))) {
      Connection built =
          server
              .scratch(List.of(SchemaScript.of("s.sql", script)), new Report())
              .orElseThrow()
              .connection();
      assertThat(
              new OneOffSql(built)
                  .text(
                      "SELECT current_schema() FROM pg_tables WHERE (schemaname, tablename) = ('public', 't')"))
          .isEqualTo(first);
    }
  }

  /** Returns whether the scripts migrate. */
  private boolean compare(Dialect dialect, List<String> scripts, Report report) throws Exception {
    Path migrations = Files.createTempDirectory(folder, "m");
    boolean sqlite = dialect == Dialect.SQLITE;
    String url = sqlite ? "jdbc:sqlite::memory:" : TestDatabases.postgres().newDatabase();
    try (Connection live = DriverManager.getConnection(url);
        PostgresServer server = PostgresServer.named(sqlite ? "" : url)) {
      for (int i = 0; i < scripts.size(); i++) {
        Files.writeString(
            migrations.resolve("V" + (i + 1) + "__x.sql"),
            scripts.get(i).replace("{database}", String.valueOf(live.getCatalog())));
      }
      SchemaScripts schema = SchemaScripts.read(migrations, "m", dialect, report).orElseThrow();
      Optional<Connection> built =
          sqlite
              ? SqliteChecker.connect(schema.scripts(), report)
              : server.scratch(schema.scripts(), report).map(PostgresScratch::connection);
      try (Db db = Db.of(live);
          Connection scratch = built.orElse(null)) {
        Migrator.of(schema.definition(List.of())).migrate(db);
        assertThat(report.problems()).as("%s", scripts).isEmpty();
        String catalog = sqlite ? SQLITE_CATALOG : POSTGRES_CATALOG;
        for (String query :
            List.of(
                catalog,
                "SELECT name || ' ' || coalesce(owner_id, 0) FROM pet",
                "SELECT id FROM owner")) {
          assertThat(new OneOffSql(scratch).texts(query))
              .as("%s", scripts)
              .containsExactlyInAnyOrderElementsOf(new OneOffSql(live).texts(query));
        }
        return true;
      } catch (QueryException refused) {
        assertThat(report.problems()).as("%s: %s", scripts, refused).isNotEmpty();
        return false;
      }
    }
  }
}

package dev.querybundle.processor.engine.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.TestDatabases;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class PostgresServerTest {
  private final ThrowawayPostgres postgres = TestDatabases.postgres();
  private final PostgresServer server = Checked.server();
  private final Report report = new Report();

  @AfterEach
  void close() {
    server.close();
  }

  @Test
  void pgDumpsOutputLoadsAsItIsWithoutItsRoles() throws Exception {
    String url = postgres.newDatabase();
    try (Connection source = DriverManager.getConnection(url);
        Statement statement = source.createStatement()) {
      statement.execute(
          """
          CREATE ROLE dumped; CREATE EXTENSION citext; CREATE SCHEMA app AUTHORIZATION dumped;
          CREATE TABLE jar (id serial PRIMARY KEY, name citext); ALTER TABLE jar OWNER TO dumped;
          INSERT INTO jar (name) VALUES ('it''s; a \\ jar'), (NULL);
          GRANT USAGE ON SCHEMA public TO dumped WITH GRANT OPTION; REVOKE ALL ON jar FROM dumped;
          CREATE POLICY own ON jar TO dumped USING (id > 0);
          ALTER DEFAULT PRIVILEGES FOR ROLE dumped GRANT SELECT ON TABLES TO PUBLIC
          """);
      String dump = dump(source.getCatalog());
      statement.execute("DROP OWNED BY dumped CASCADE; DROP ROLE dumped");

      assertThat(dump).contains("\\connect", "OWNER TO dumped", "FROM stdin");
      PostgresScratch scratch = load(dump).orElseThrow(() -> new AssertionError(problems()));
      assertThat(problems()).singleElement().asString().contains("QB309", "\\connect");
      assertThat(ask(scratch.connection(), "SELECT max(name) || count(*) FROM jar"))
          .isEqualTo("it's; a \\ jar2");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE t (a int); CREATE INDEX CONCURRENTLY ON t (a); INSERT INTO t VALUES (1)",
        "BEGIN; CREATE TABLE t (a int); COMMIT; BEGIN; DROP TABLE t; ROLLBACK; INSERT INTO t VALUES (1)",
        "CREATE TABLE t (a int); LOCK t; INSERT INTO t VALUES (1)",
        "CREATE TYPE e AS ENUM (); ALTER TYPE e ADD VALUE '1'; CREATE TABLE t AS SELECT '1'::e AS a",
        "CREATE TABLE t (a int); DO $$ BEGIN INSERT INTO t VALUES (1); COMMIT; END $$",
        "CREATE TABLE t (a int, tablespace text) TABLESPACE fast; INSERT INTO t VALUES (1)",
        "CREATE SCHEMA s; ALTER DATABASE shop SET search_path = s, public; CREATE TABLE t AS SELECT 1 AS a",
        "SET transaction_timeout = 0; CREATE TABLE t AS SELECT ('{\"a\": 1}'::jsonb ? 'a')::int AS a"
      })
  void aScriptLoadsWhetherItNeedsATransactionOrForbidsOne(String script) throws SQLException {
    PostgresScratch scratch = load(script).orElseThrow(() -> new AssertionError(problems()));

    assertThat(ask(scratch.connection(), "SELECT a FROM t")).isEqualTo("1");
  }

  @Test
  void nothingReachesPastTheScratchDatabase() throws SQLException {
    Path file = postgres.dataFolder().resolve("copied");
    PostgresScratch scratch =
        load("""
            CREATE ROLE escaped_1; CREATE DATABASE escaped_2;
            DO $$ BEGIN
              IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'x') THEN CREATE USER escaped_3; END IF;
              EXECUTE format('CREATE ROLE %%I', 'escaped_4');
              CREATE TABLE t (a int);
              GRANT SELECT ON t TO escaped_3;
            END $$;
            DO 'BEGIN CREATE ROLE escaped_5; END';
            ALTER SYSTEM SET work_mem = '5MB';
            COPY t TO '%s';
            """
                .formatted(file))
            .orElseThrow(() -> new AssertionError(problems()));
    Checked.of(Checked.open(server, ""), "COPY (SELECT 1) TO '" + file + "'");

    assertThat(report.problems())
        .extracting(Problem::message)
        .containsExactly(Message.STATEMENT_SKIPPED, Message.STATEMENT_SKIPPED);
    assertThat(file).doesNotExist();
    assertThat(
            ask(
                scratch.connection(),
                """
                SELECT count(*) FROM (SELECT rolname FROM pg_roles UNION SELECT datname FROM pg_database
                  UNION SELECT name FROM pg_file_settings UNION SELECT a::text FROM t) n (name)
                WHERE name ~ '^escaped|^work_mem'
                """))
        .isEqualTo("0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          CREATE TABLE t ("😀" intt) ¦ schema.sql:2:21: [QB301] PostgreSQL refuses this part of the schema: type "intt"
          GRANT ALL ON nothing TO app ¦ schema.sql:2:1: [QB301]
          \\i other.sql ¦ \\i is a command of psql
          IMPORT FOREIGN SCHEMA a FROM SERVER b INTO c ¦ schema.sql:2:1: [QB302]
          """)
  void anErrorHasItsFileLineAndColumn(String statement, String problem) {
    assertThat(load("SELECT 1;\n" + statement)).isEmpty();

    assertThat(problems()).singleElement().asString().contains(problem);
  }

  @Test
  void closingDropsTheScratchDatabases() throws SQLException {
    String url = load("").orElseThrow().url();
    try (Connection second = DriverManager.getConnection(url)) {
      assertThat(second.getCatalog()).startsWith("querybundle_");
      server.close();
    }

    assertThatThrownBy(() -> DriverManager.getConnection(url))
        .hasMessageContaining("does not exist");
  }

  @Test
  void aUserWhoMayOnlyCreateDatabasesWillDoAndMayBeNamedAsLibpqDoes() throws SQLException {
    try (Connection admin = DriverManager.getConnection(postgres.url("postgres"));
        Statement statement = admin.createStatement()) {
      statement.execute("CREATE ROLE modest LOGIN CREATEDB PASSWORD 'a+b@c/d'");
    }
    try (PostgresServer named =
        PostgresServer.named("postgres://modest:a+b%40c%2Fd@127.0.0.1:" + postgres.port())) {
      Checker engine =
          Checked.open(named, "CREATE TABLE t (a int); ALTER TABLE t OWNER TO postgres");

      assertThat(Checked.of(engine, "TABLE t").columns()).isEqualTo("int4");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://postgres:hunter2@127.0.0.1:%d/postgres",
        "jdbc:postgresql://127.0.0.1:%d/postgres?user=postgres&password=hunter2",
        "jdbc:postgresql://127.0.0.1:%d/a/b?password=hunter2",
        "jdbc:postgresql://127.0.0.1:%d/a?password=hunter2%%zz"
      })
  void noMessageHoldsThePassword(String url) {
    try (PostgresServer named =
        PostgresServer.named(String.format(Locale.ROOT, url, postgres.port()))) {
      assertThat(named.open(List.of(), report)).isEmpty();
    }

    assertThat(problems()).singleElement().asString().contains("QB304").doesNotContain("hunter2");
  }

  @Test
  void anInstalledServerIsSharedAndStoppedOnClose() throws SQLException {
    Path data;
    try (PostgresServer installed = PostgresServer.installed().orElseThrow()) {
      Connection first = installed.scratch(List.of(), report).orElseThrow().connection();
      Connection second = installed.scratch(List.of(), report).orElseThrow().connection();
      data = Path.of(ask(first, "SHOW data_directory"));

      assertThat(data).exists().hasToString(ask(second, "SHOW data_directory"));
    }
    assertThat(data).doesNotExist();
  }

  @Test
  void aServerThatGoesAwayIsAFindingAndNoException() {
    Checker engine = Checked.open(server, "");
    server.close();

    assertThat(Checked.of(engine, "SELECT $1").problems())
        .singleElement()
        .asString()
        .contains("QB304");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CREATE EXTENSION absent", "DO $$ BEGIN CREATE EXTENSION absent; END $$"})
  void aMissingExtensionsErrorSaysHowToGetAServerThatHasIt(String script) {
    assertThat(load(script)).isEmpty();
    assertThat(problems())
        .singleElement()
        .asString()
        .contains("absent", "extension's package", "-Aquerybundle.postgres.url", "analysis=write");
  }

  @Test
  void anotherUnsupportedFeatureIsNotTakenForAMissingExtension() {
    assertThat(load("CREATE TABLE t (a int CHECK (a IN (SELECT 1)))")).isEmpty();
    assertThat(problems()).singleElement().asString().doesNotContain("extension");
  }

  private String dump(String database) throws IOException {
    PostgresPrograms programs = PostgresPrograms.find().orElseThrow();
    Path file = postgres.dataFolder().resolveSibling(database + ".sql");
    programs.run(
        "pg_dump",
        "--create",
        "--file=" + file,
        postgres.url(database).substring("jdbc:".length()));
    return Files.readString(file);
  }

  private Optional<PostgresScratch> load(String script) {
    return server.scratch(List.of(SchemaScript.of("schema.sql", script)), report);
  }

  private List<String> problems() {
    return report.problems().stream().map(Problem::render).toList();
  }

  private static String ask(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      assertThat(rows.next()).isTrue();
      return rows.getString(1);
    }
  }
}

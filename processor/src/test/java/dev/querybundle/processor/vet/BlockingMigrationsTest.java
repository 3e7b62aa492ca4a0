package dev.querybundle.processor.vet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScripts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockingMigrationsTest {
  private static final String RELEASED =
      """
      CREATE TABLE teams (id int PRIMARY KEY);
      CREATE TABLE users (id int PRIMARY KEY, team int, age int, name varchar(20));
      CREATE TABLE events (day int) PARTITION BY RANGE (day);
      CREATE TABLE early PARTITION OF events FOR VALUES FROM (0) TO (10);
      CREATE TABLE late (day int);
      CREATE MATERIALIZED VIEW ages AS SELECT id, age FROM users;
      CREATE UNIQUE INDEX ON ages (id);
      """;

  @TempDir Path folder;

  private SchemaScripts schema(String name, String... migrations) throws IOException {
    Path scripts = Files.createDirectories(folder.resolve(name));
    Files.writeString(scripts.resolve("V1__start.sql"), RELEASED);
    for (int i = 0; i < migrations.length; i++) {
      Files.writeString(scripts.resolve("V" + (i + 2) + "__next.sql"), migrations[i]);
    }
    Report report = new Report();
    Optional<SchemaScripts> schema = SchemaScripts.read(scripts, "db", Dialect.POSTGRESQL, report);
    assertThat(report.problems()).isEmpty();
    return schema.orElseThrow();
  }

  /** The first line of each finding. */
  private List<String> vet(String... migrations) throws IOException {
    Report report = new Report();
    try (PostgresServer server = PostgresServer.named(TestDatabases.postgres().url("postgres"))) {
      BlockingMigrations.check(schema("old"), schema("new", migrations), server, report);
    }
    return report.problems().stream()
        .map(problem -> problem.render().lines().findFirst().orElseThrow())
        .toList();
  }

  @Test
  void eachScanOrRewriteUnderALockIsReportedWithItsSafeForm() throws IOException {
    String[][] cases = {
      {
        "CREATE INDEX i ON users (age)",
        "scans users under a lock, which stops writes to users; begin it with CREATE INDEX CONCURRENTLY"
      },
      {
        "create unique index on users (age) -- live rows\nWHERE team > 0",
        "with CREATE UNIQUE INDEX CONCURRENTLY"
      },
      {"CREATE INDEX ON events (day)", "ON ONLY the parent"},
      {
        "ALTER TABLE users ADD CHECK (age > 0)",
        "stops reads and writes of users; ADD CONSTRAINT ... NOT VALID"
      },
      {
        "ALTER TABLE users ADD FOREIGN KEY (team) REFERENCES teams",
        "scans users under a lock, which stops writes to users; ADD CONSTRAINT ... NOT VALID"
      },
      {"ALTER TABLE users ALTER age SET NOT NULL", "CHECK (age IS NOT NULL) NOT VALID"},
      {"ALTER TABLE users ADD UNIQUE (name)", "USING INDEX"},
      {"ALTER TABLE users ALTER team TYPE bigint", "add a new column of that type"},
      {"ALTER TABLE users ADD type float DEFAULT random()", "add a plain new column"},
      {
        "ALTER TABLE users ADD CONSTRAINT c CHECK (age < 200) NOT VALID;\nALTER TABLE users VALIDATE CONSTRAINT c",
        "under the lock from line 1, which stops reads and writes of users; move it to a later migration"
      },
      {
        "BEGIN; ALTER TABLE users ADD a int; COMMIT;\nUPDATE users SET a = 1",
        ":2:1: [QB510] this scans users under the lock from line 1"
      },
      {
        "ALTER TABLE teams ADD b int; UPDATE users SET a = 2",
        "scans users under the lock from line 1, which stops reads and writes of teams"
      },
      {
        "CREATE TABLE copy (id int REFERENCES users); INSERT INTO copy SELECT id FROM users",
        "stops writes to users"
      },
      {"DO $$ BEGIN EXECUTE 'CREATE ' || 'INDEX ON users (a)'; END $$", "scans users"},
      {"ALTER TABLE events ATTACH PARTITION late FOR VALUES FROM (10) TO (20)", "scans late"},
      {"REFRESH MATERIALIZED VIEW ages", "VIEW CONCURRENTLY"},
      {"VACUUM FULL users", "rewrites users"},
      {"REINDEX TABLE events", "REINDEX with CONCURRENTLY"},
      {"ALTER TABLE users RENAME TO people; CREATE INDEX ON people (team)", "scans people"}
    };
    List<String> findings = vet(Stream.of(cases).map(each -> each[0]).toArray(String[]::new));

    assertThat(findings).hasSize(cases.length);
    for (int i = 0; i < cases.length; i++) {
      String file = "db/V" + (i + 2) + "__next.sql:";
      assertThat(findings)
          .filteredOn(line -> line.startsWith(file))
          .singleElement()
          .asString()
          .contains(cases[i][1]);
    }
  }

  @Test
  void theSafeFormsAndWhatTakesNoTimeAreNoFindings() throws IOException {
    assertThat(
            vet(
                "ALTER TABLE users ADD a int NOT NULL DEFAULT 0, ADD b timestamptz DEFAULT now(); CREATE INDEX CONCURRENTLY ON users (a)",
                "ALTER TABLE users ALTER name TYPE varchar(40), ADD c int REFERENCES teams, DROP b",
                "ALTER TABLE users ADD CONSTRAINT n CHECK (age IS NOT NULL) NOT VALID, ADD CONSTRAINT f FOREIGN KEY (team) REFERENCES teams NOT VALID",
                "ALTER TABLE users VALIDATE CONSTRAINT n; ALTER TABLE users VALIDATE CONSTRAINT f; ALTER TABLE users ALTER age SET NOT NULL",
                "CREATE UNIQUE INDEX CONCURRENTLY u ON users (name); ALTER TABLE users ADD UNIQUE USING INDEX u",
                "UPDATE users SET a = 1; ALTER TABLE users ADD d int; UPDATE users SET d = 1 WHERE id = 1",
                "-- no-transaction\nALTER TABLE users ADD CONSTRAINT p CHECK (a > 0) NOT VALID; ALTER TABLE users VALIDATE CONSTRAINT p",
                "CREATE TABLE fresh AS SELECT id, team FROM users; CREATE INDEX ON fresh (id)",
                "ALTER TABLE fresh ALTER id TYPE bigint, ADD FOREIGN KEY (team) REFERENCES teams",
                "REINDEX TABLE CONCURRENTLY users; VACUUM ANALYZE users",
                "REFRESH MATERIALIZED VIEW CONCURRENTLY ages; CREATE INDEX ON ages (age)",
                "TRUNCATE late; CREATE INDEX ON late (day)",
                "SAVEPOINT s; LOCK users; ROLLBACK TO s; UPDATE users SET a = 2",
                "DROP TABLE events; CREATE TABLE events (day int); CREATE INDEX ON events (day)"))
        .isEmpty();
  }

  @Test
  void aTransactionThatIsRunAgainInPartsIsJudgedByThoseParts() throws IOException {
    assertThat(
            vet(
                "CREATE TYPE mood AS ENUM ('a'); ALTER TABLE users ADD mood mood",
                """
                CREATE INDEX ON users (age);
                ALTER TYPE mood ADD VALUE 'b';
                UPDATE users SET age = 1;
                UPDATE users SET mood = 'b';
                """))
        .singleElement()
        .asString()
        .startsWith("db/V3__next.sql:1:1:");
  }

  @Test
  void aCommentAtTheEndOfALineAcceptsTheStatementThatEndsThere() throws IOException {
    assertThat(
            vet(
                "CREATE INDEX ON teams (id); -- querybundle:allow lock\nCREATE INDEX ON users (team);"))
        .singleElement()
        .asString()
        .startsWith("db/V2__next.sql:2:1:");
  }

  @Test
  void aMigrationThatSharesItsVersionIsKnownByItsName() throws IOException {
    Map<String, SchemaScripts> releases = new HashMap<>();
    for (List<String> names : List.of(List.of("b"), List.of("a", "b"))) {
      String release = String.join("", names);
      for (String name : names) {
        Path migration =
            Files.createDirectories(folder.resolve(release + "/20250102090000_" + name));
        Files.writeString(
            migration.resolve("migration.sql"), "CREATE TABLE " + name + " (id int);");
      }
      releases.put(
          release,
          SchemaScripts.read(folder.resolve(release), "db", Dialect.POSTGRESQL, new Report())
              .orElseThrow());
    }
    assertThat(releases.get("ab").pendingAfter(releases.get("b")))
        .map(part -> part.file().name())
        .containsExactly("db/20250102090000_a/migration.sql");
  }

  @Test
  void aCommentAcceptsOnlyTheNextStatement() throws IOException {
    assertThat(
            vet(
                """
                -- querybundle:allow lock: it has ten rows
                CREATE INDEX ON users (age);
                SELECT '-- querybundle:allow lock';
                CREATE INDEX ON users (team);
                """
                    .replace("\n", "\r\n")))
        .singleElement()
        .asString()
        .startsWith("db/V2__next.sql:4:1:");
  }
}

package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each tool's history table, with the columns that its source gives it. */
class OtherHistoriesTest {
  private static final String FIRST =
      "CREATE TABLE t (n INTEGER NOT NULL);\nINSERT INTO t VALUES (1);\n";
  private static final String SECOND = "INSERT INTO t VALUES (2);\n";

  /**
   * @param history what the tool leaves after it has applied the first file
   */
  record Case(String tool, String first, String second, String history, boolean seesEdits) {
    @Override
    public String toString() {
      return tool;
    }
  }

  @TempDir Path folder;

  static Stream<Arguments> cases() throws NoSuchAlgorithmException {
    String sha256 = digest("SHA-256");
    List<Arguments> all = new ArrayList<>();
    for (Dialect dialect : Dialect.values()) {
      boolean sqlite = dialect == Dialect.SQLITE;
      String drizzle = sqlite ? "" : "drizzle.";
      Stream.of(
              new Case(
                  "sqlx",
                  "0001_a.sql",
                  "0002_b.sql",
                  "CREATE TABLE _sqlx_migrations (version BIGINT, description TEXT, installed_on TIMESTAMP, success BOOLEAN, checksum BYTEA, execution_time BIGINT);"
                      + "INSERT INTO _sqlx_migrations VALUES (1, 'a', CURRENT_TIMESTAMP, true, "
                      + (sqlite ? "x'" : "'\\x")
                      + digest("SHA-384")
                      + "', 5)",
                  true),
              new Case(
                  "goose",
                  "00001_a.sql",
                  "00002_b.sql",
                  "CREATE TABLE goose_db_version (id INTEGER, version_id BIGINT, is_applied BOOLEAN, tstamp TIMESTAMP);"
                      + "INSERT INTO goose_db_version VALUES (1, 0, true, NULL), (2, 1, true, CURRENT_TIMESTAMP), (3, 2, true, NULL), (4, 2, false, NULL)",
                  false),
              new Case(
                  "sql-migrate",
                  "20250101090000-a.sql",
                  "20250102090000-b.sql",
                  "CREATE TABLE gorp_migrations (id TEXT, applied_at TIMESTAMP); INSERT INTO gorp_migrations VALUES ('20250101090000-a.sql', CURRENT_TIMESTAMP)",
                  false),
              new Case(
                  "golang-migrate",
                  "000001_a.up.sql",
                  "000002_b.up.sql",
                  "CREATE TABLE schema_migrations (version BIGINT, dirty BOOLEAN); INSERT INTO schema_migrations VALUES (1, false)",
                  false),
              new Case(
                  "dbmate",
                  "001_a.sql",
                  "002_b.sql",
                  "CREATE TABLE schema_migrations (version VARCHAR(128)); INSERT INTO schema_migrations VALUES ('001')",
                  false),
              new Case(
                  "Diesel",
                  "2024-01-01-090000-00a0_a/up.sql",
                  "2024-01-02-090000_b/up.sql",
                  "CREATE TABLE __diesel_schema_migrations (version VARCHAR(50), run_on TIMESTAMP);"
                      + "INSERT INTO __diesel_schema_migrations VALUES ('2024010109000000a0', CURRENT_TIMESTAMP)",
                  false),
              new Case(
                  "Prisma",
                  "0_init/migration.sql",
                  "20250102090000_b/migration.sql",
                  "CREATE TABLE _prisma_migrations (checksum TEXT, finished_at TIMESTAMP, migration_name TEXT, rolled_back_at TIMESTAMP, started_at TIMESTAMP);"
                      + "INSERT INTO _prisma_migrations VALUES ('"
                      + sha256
                      + "', CURRENT_TIMESTAMP, '0_init', NULL, CURRENT_TIMESTAMP),"
                      + " ('', NULL, '20250102090000_b', CURRENT_TIMESTAMP, CURRENT_TIMESTAMP)",
                  true),
              new Case(
                  "Drizzle",
                  "0000_a.sql",
                  "0001_b.sql",
                  (sqlite ? "" : "CREATE SCHEMA drizzle;")
                      + "CREATE TABLE "
                      + drizzle
                      + "__drizzle_migrations (id INTEGER, hash TEXT, created_at BIGINT);"
                      + "INSERT INTO "
                      + drizzle
                      + "__drizzle_migrations VALUES (1, '"
                      + sha256
                      + "', 1735722000000)",
                  true))
          .forEach(each -> all.add(Arguments.of(dialect, each)));
    }
    all.add(
        Arguments.of(
            Dialect.POSTGRESQL,
            new Case(
                "Supabase",
                "20250101090000_a.sql",
                "20250102090000_b.sql",
                "CREATE SCHEMA supabase_migrations; CREATE TABLE supabase_migrations.schema_migrations (version TEXT, statements TEXT[], name TEXT);"
                    + "INSERT INTO supabase_migrations.schema_migrations VALUES ('20250101090000', '{}', 'a')",
                false)));
    return all.stream();
  }

  private static String digest(String algorithm) throws NoSuchAlgorithmException {
    return HexFormat.of()
        .formatHex(
            MessageDigest.getInstance(algorithm).digest(FIRST.getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isVerifiedAndTakenOverAndNothingRunsTwice(Dialect dialect, Case tool)
      throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, dialect)
            .migratedElsewhere(FIRST + tool.history())
            .write("migrations/" + tool.first(), FIRST);
    user.ok("migration", "verify");

    user.write("migrations/" + tool.first(), FIRST + "-- edited");
    user.run("migration", "verify").expect(tool.seesEdits() ? 5 : 0);
    user.write("migrations/" + tool.first(), FIRST).write("migrations/" + tool.second(), SECOND);
    user.run("migration", "verify").expect(5);
    assertThat(user.run("migration", "run").expect(4).err()).contains(tool.tool());

    user.ok("migration", "take-over");
    user.ok("migration", "run");
    assertThat(user.sql("SELECT n FROM t ORDER BY n")).containsExactly("1", "2");
    user.ok("migration", "verify");
  }

  @Test
  void aDirtyVersionDoesNotFit() throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .migratedElsewhere(
                FIRST
                    + "CREATE TABLE schema_migrations (version, dirty); INSERT INTO schema_migrations VALUES (1, true)")
            .write("migrations/1_a.up.sql", FIRST);
    user.run("migration", "verify").expect(5);
    user.run("migration", "take-over").expect(4);
  }

  @Test
  void springBootKeepsNoHistorySoOnlyTablesAreCompared() throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .migratedElsewhere(FIRST)
            .write("migrations/schema.sql", FIRST);
    user.ok("migration", "verify");
    user.sql("ALTER TABLE t RENAME n TO m");
    user.run("migration", "verify").expect(5);
  }
}

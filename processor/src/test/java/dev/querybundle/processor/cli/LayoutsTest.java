package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each tool's files, as they stand, on both databases. */
class LayoutsTest {
  private static final String CREATE = "CREATE TABLE t (n INTEGER NOT NULL);\n";
  private static final String INSERT = "INSERT INTO t VALUES (7);\n";
  private static final String DROP = "DROP TABLE t;\n";
  private static final String DELETE = "DELETE FROM t;\n";

  @TempDir Path folder;

  static Stream<Arguments> layouts() {
    List<Map<String, String>> layouts = new ArrayList<>();
    layouts.add(
        Map.of(
            "9_a.up.sql",
            CREATE,
            "9_a.down.sql",
            DROP,
            "10_b.up.sql",
            INSERT,
            "10_b.down.sql",
            DELETE));
    layouts.add(
        Map.of(
            "20250101090000_a/migration.sql",
            CREATE,
            "20250101090000_a/down.sql",
            DROP,
            "20250102090000_b/migration.sql",
            INSERT,
            "20250102090000_b/down.sql",
            DELETE,
            "migration_lock.toml",
            ""));
    layouts.add(
        Map.of(
            "2024-03-13_a/up.sql",
            CREATE,
            "2024-03-13_a/down.sql",
            DROP,
            "2024-03-13-170000-00a1_b/up.sql",
            INSERT,
            "2024-03-13-170000-00a1_b/down.sql",
            DELETE));
    for (String marks :
        List.of(
            "-- +goose Up|-- +goose Down",
            "-- +migrate Up|-- +migrate Down",
            "-- migrate:up|-- migrate:down",
            "-- !Ups|-- !Downs")) {
      String up = marks.replaceFirst("\\|.*", "\n");
      String down = marks.replaceFirst(".*\\|", "") + "\n";
      layouts.add(
          Map.of("001_a.sql", up + CREATE + down + DROP, "002-b.sql", down + DELETE + up + INSERT));
      layouts.add(
          Map.of(
              "V1__a.sql",
              "\uFEFF" + (up + CREATE + down + DROP).replace("\n", "\r\n"),
              "V2__b.sql",
              INSERT + down + DELETE));
    }
    return Stream.of(Dialect.values())
        .flatMap(dialect -> layouts.stream().map(files -> Arguments.of(dialect, files)));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void migratesVerifiesAndReverts(Dialect dialect, Map<String, String> files)
      throws IOException, SQLException {
    Workspace user = new Workspace(folder, dialect);
    for (Map.Entry<String, String> file : files.entrySet()) {
      user.write("migrations/" + file.getKey(), file.getValue());
    }
    user.ok("setup");
    assertThat(user.sql("SELECT n FROM t")).containsExactly("7");
    user.ok("migration", "verify");

    user.ok("migration", "revert");
    assertThat(user.sql("SELECT n FROM t")).isEmpty();
    user.ok("migration", "revert");
    assertThatThrownBy(() -> user.sql("SELECT n FROM t")).isInstanceOf(SQLException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-- +goose Up\n%s-- +goose Down\n%s",
        "-- +migrate Up\n%s-- +migrate Down\n%s",
        "-- migrate:up\n%s-- migrate:down\n%s"
      })
  void aDerivedMigrationHasTheFoldersSections(String sections) throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("migrations/01_a.sql", sections.formatted(CREATE + INSERT, DROP))
            .write("wanted.sql", "CREATE TABLE t (n INTEGER NOT NULL, more TEXT);");
    user.ok("migration", "generate", "more", "--diff", "wanted.sql");
    assertThat(folder.resolve("migrations/02_more.sql"))
        .content()
        .startsWith(sections.lines().findFirst().orElseThrow());

    user.ok("setup");
    assertThat(user.sql("SELECT n FROM t WHERE more IS NULL")).containsExactly("7");
    user.ok("migration", "revert");
    assertThat(user.sql("SELECT name FROM pragma_table_info('t')")).containsExactly("n");
  }

  @Test
  void aMarkInsideAStringIsText() throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write(
                "migrations/1_a.sql",
                "-- migrate:up\nCREATE TABLE t (s);\nINSERT INTO t VALUES ('\n-- migrate:down\n');");
    user.ok("setup");
    assertThat(user.sql("SELECT s FROM t")).containsExactly("\n-- migrate:down\n");
  }

  @ParameterizedTest
  @CsvSource({
    "2_b.sql, -- +goose Up|SELECT 1;|-- +goose Dwon|DROP TABLE t;, correct its spelling",
    "2_b.sql, SELECT 1;|-- Down|DROP TABLE t;, may start a down section",
    "2_b.sql, -- +goose Up|SELECT 1;|-- goose Down|DROP TABLE t;, may start a down section",
    "2_b.undo.sql, DROP TABLE t;, may be a down script",
    "old/2_b.sql, DROP TABLE t;, do not look in subfolders",
    "V2__b.sql, DROP TABLE t;, another tool's",
    "2_b.down.sql, DROP TABLE t;, for this to undo",
    "01_b.sql, DROP TABLE t;, give each its own"
  })
  void whatMayNotBeMeantToRunIsRefused(String name, String text, String reason) throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("migrations/1_a.sql", CREATE)
            .write("migrations/" + name, text.replace('|', '\n'));
    assertThat(user.run("setup").expect(1).err()).contains("QB303", reason);
    user.ok("setup", "--exclude", name);
  }

  @ParameterizedTest
  @EnumSource
  void springsDataComesAfterItsSchema(Dialect dialect) throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, dialect)
            .write("migrations/data.sql", INSERT)
            .write("migrations/schema.sql", CREATE)
            .write("migrations/data-h2.sql", DELETE);
    user.ok("setup");
    assertThat(user.sql("SELECT n FROM t")).containsExactly("7");
  }

  @Test
  void drizzlesJournalGivesTheOrder() throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write(
                "migrations/0000_z.sql",
                "CREATE TABLE t (n)--> statement-breakpoint\nCREATE TABLE u (n)")
            .write("migrations/0000_a.sql", INSERT)
            .write(
                "migrations/meta/_journal.json",
                "{\"entries\": [{\"tag\": \"0000_z\"}, {\"tag\": \"0000_a\"}]}");
    user.ok("setup");
    assertThat(user.sql("SELECT n FROM t")).containsExactly("7");
  }

  @Test
  void dieselsScriptsRunInUtcAndDumpAlikeInAnyZone() throws IOException, SQLException {
    // The tests' own zone is five and three quarter hours ahead.
    Workspace user =
        new Workspace(folder, Dialect.POSTGRESQL)
            .write(
                "migrations/0001_a/up.sql",
                "CREATE TABLE t (at timestamptz DEFAULT '2020-01-01 00:00'); INSERT INTO t DEFAULT VALUES;");
    user.ok("setup");
    assertThat(user.sql("SELECT at AT TIME ZONE 'UTC' FROM t"))
        .containsExactly("2020-01-01 00:00:00");
    assertThat(user.ok("schema", "dump")).contains("'2020-01-01 00:00:00+00'");
  }

  @Test
  void anAttachedDatabaseIsInMemoryForTheBuildAndAFileForTheMigrator()
      throws IOException, SQLException {
    Path other = folder.resolve("other.db");
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write(
                "migrations/1_a.sql",
                "ATTACH '"
                    + other
                    + "' AS other; CREATE TABLE other.t (n INTEGER NOT NULL); INSERT INTO other.t VALUES (7);")
            .write("q.json", "{\"all\": {\"query\": \"SELECT n FROM other.t\"}}");
    user.ok("check", "--queries", "q.json");
    assertThat(other).doesNotExist();

    user.ok("setup");
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + other)) {
      assertThat(new OneOffSql(connection).texts("SELECT n FROM t")).containsExactly("7");
    }
  }

  @Test
  void aNewScriptDoesNotTakeTheRowOfAnotherWithItsVersion() throws IOException, SQLException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("migrations/1_b/migration.sql", CREATE + INSERT);
    user.ok("setup");
    user.write("migrations/1_a/migration.sql", "SELECT 1").write("migrations/1_a/down.sql", DELETE);
    for (String command : List.of("run", "revert", "redo")) {
      assertThat(user.run("migration", command).expect(4).err())
          .contains("1_b/migration.sql, which was applied");
    }
    assertThat(user.sql("SELECT n FROM t")).containsExactly("7");
  }

  @Test
  void anExclusionThatMatchesNothingIsAWarning() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("migrations/1_a.sql", CREATE)
            .write("migrations/old/2_b.sql", DROP);
    assertThat(user.run("setup", "--exclude=old/**", "--exclude=migrations/old/**").expect(0).err())
        .containsOnlyOnce("QB310")
        .contains("migrations/old/**");
  }
}

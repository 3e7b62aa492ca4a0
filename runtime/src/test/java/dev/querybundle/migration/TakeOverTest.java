package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.b;
import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.names;
import static dev.querybundle.migration.Scripts.r;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TakeOverTest extends OnDatabase {
  private static final Migration ONE = v(1, "-- naïve\nCREATE TABLE a (n integer);\n");
  private static final Migration TWO = v("1.10", "INSERT INTO a VALUES (1);");
  private static final Migration THREE = v(3, "INSERT INTO a VALUES (3);");
  private static final Migration VIEW =
      r("the view", "DROP VIEW IF EXISTS w;\nCREATE VIEW w AS SELECT n FROM a;");
  private static final List<Table> TABLES =
      List.of(Table.of("", "a", Table.column("n", "integer")));

  /** Real Flyway, on a checkout with Windows' line ends. */
  private FluentConfiguration flyway(Live live, Migration... migrations) throws IOException {
    Path scripts = Files.createTempDirectory(folder, "sql");
    for (Migration migration : migrations) {
      Files.writeString(
          scripts.resolve(migration.script().replace(' ', '_')),
          "\uFEFF" + migration.up().get().replace("\n", "\r\n"));
    }
    return Flyway.configure().dataSource(live.url, null, null).locations("filesystem:" + scripts);
  }

  @ParameterizedTest
  @EnumSource
  void verifyReadsFlywaysHistory(Dialect dialect) throws Exception {
    Live live = open(dialect);
    flyway(live, ONE, TWO, VIEW).load().migrate();
    assertThat(migrator(TABLES, ONE, TWO, VIEW).verify(live.db).differences()).isEmpty();
    Migrator later = migrator(TABLES, ONE, v("1.10", "SELECT 1"), THREE, r("the view", "SELECT 2"));
    assertThat(later.verify(live.db).differences())
        .extracting(each -> each.kind() + " " + each.subject())
        .containsExactly(
            "EDITED_MIGRATION V1.10__m.sql",
            "PENDING_MIGRATION V3__m.sql",
            "PENDING_MIGRATION R__the view.sql");
    live.refuses(ErrorCode.MIGRATION_EDITED, () -> later.takeOver(live.db));
    assertThat(live.tables()).doesNotContain("querybundle_history");
  }

  @ParameterizedTest
  @EnumSource
  void migrateRefusesFlywaysDatabaseUntilItIsTakenOver(Dialect dialect) throws Exception {
    Live live = open(dialect);
    flyway(live, ONE, TWO, VIEW).load().migrate();
    Migrator migrator = migrator(ONE, TWO, THREE, VIEW);
    assertThat(live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.migrate(live.db)))
        .hasMessageContainingAll("Flyway", "takeOver");
    assertThat(migrator.takeOver(live.db)).hasSize(3);
    assertThat(migrator.takeOver(live.db)).isEmpty();
    assertThat(names(migrator.migrate(live.db))).containsExactly("V3__m.sql");
    assertThat(live.rows("SELECT n FROM w")).containsExactly("1", "3");
  }

  @ParameterizedTest
  @EnumSource
  void whatFlywayRunsAfterATakeOverIsNotRunTwice(Dialect dialect) throws Exception {
    Live live = open(dialect);
    flyway(live, ONE).load().migrate();
    Migrator migrator = migrator(ONE, TWO);
    migrator.takeOver(live.db);
    flyway(live, ONE, TWO).load().migrate();
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.migrate(live.db));
    assertThat(names(migrator.takeOver(live.db))).containsExactly("V1.10__m.sql");
    assertThat(migrator.migrate(live.db)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void flywaysBaselinesStandForEarlierScripts(Dialect dialect) throws Exception {
    Live marked = open(dialect);
    marked.run("CREATE TABLE a (n integer)");
    flyway(marked, ONE, TWO).baselineOnMigrate(true).load().migrate();
    Migrator migrator = migrator(ONE, TWO, THREE);
    migrator.takeOver(marked.db);
    assertThat(names(migrator.migrate(marked.db))).containsExactly("V3__m.sql");

    Live scripted = open(dialect);
    Migration squashed = b(2, "CREATE TABLE a (n integer);");
    flyway(scripted, ONE, TWO, squashed, THREE).load().migrate();
    assertThat(migrator(TABLES, ONE, TWO, squashed, THREE).verify(scripted.db).differences())
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aStepThatFlywaySkippedIsNotTakenForDone(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migration stepped = v(2, "-- querybundle:step fill\nSELECT 1;");
    flyway(live, ONE, stepped).load().migrate();
    Migrator migrator = migrator(ONE, stepped, THREE);
    live.refuses(ErrorCode.STEP_MISSING, () -> migrator.takeOver(live.db));
    migrator.baseline(live.db, "2");
    assertThat(names(migrator.migrate(live.db))).containsExactly("V3__m.sql");
  }

  @ParameterizedTest
  @EnumSource
  void takesOverDieselsHistoryAndCanRevertWhatDieselApplied(Dialect dialect) throws Exception {
    Live live = diesel(dialect, "00000000000000", "202405010930000001");
    Migrator migrator =
        migrator(
            v("00000000000000", "SELECT 1"),
            v("20240501093000.0001", "CREATE TABLE a (n integer)").undoneBy(() -> "DROP TABLE a"),
            v("20240601000000", "INSERT INTO a VALUES (1)").undoneBy(() -> "DELETE FROM a"));
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.migrate(live.db));
    assertThat(migrator.takeOver(live.db)).hasSize(2).allMatch(each -> each.appliedAt() != null);
    assertThat(migrator.migrate(live.db)).hasSize(1);
    migrator.revert(live.db, 2);
    assertThat(migrator.takeOver(live.db)).isEmpty();
    assertThat(migrator.migrate(live.db)).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource
  void aSquashedDieselVersionWithACounterIsNotTakenForALaterOne(Dialect dialect) throws Exception {
    Live live = diesel(dialect, "202405010930000000", "202405020930000001");
    Migration squashed =
        Migration.baseline("20240502093000.1", "m", "B__m.sql", "any", () -> "SELECT nope");
    Migrator migrator = migrator(squashed, v("20240601000000.0000", "INSERT INTO a VALUES (1)"));
    migrator.takeOver(live.db);
    assertThat(migrator.migrate(live.db)).hasSize(1);
  }

  /** A database with the table a, and a history as Diesel keeps it. */
  private Live diesel(Dialect dialect, String... versions) throws Exception {
    Live live = open(dialect);
    live.run(
        "CREATE TABLE __diesel_schema_migrations (version VARCHAR(50) PRIMARY KEY NOT NULL,"
            + " run_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP)",
        "CREATE TABLE a (n integer)");
    for (String version : versions) {
      live.run("INSERT INTO __diesel_schema_migrations (version) VALUES ('" + version + "')");
    }
    return live;
  }
}

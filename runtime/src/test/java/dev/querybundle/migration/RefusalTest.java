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
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RefusalTest extends OnDatabase {
  private static final Migration ONE = v(1, "CREATE TABLE a (\n  n integer\n);\n");
  private static final Migration TWO = v(2, "CREATE TABLE b (n integer)");
  private static final Migration THREE = v(3, "CREATE TABLE c (n integer)");
  private static final Migration SQUASHED =
      b(2, "CREATE TABLE a (n integer); CREATE TABLE b (n integer)");

  @ParameterizedTest
  @EnumSource
  void anEditedScriptIsRefusedButLineEndsAndAMarkAreNoEdit(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(ONE).migrate(live.db);
    Migration edited = v(1, "CREATE TABLE a (n text)");
    assertThat(
            live.refuses(ErrorCode.MIGRATION_EDITED, () -> migrator(edited, TWO).migrate(live.db)))
        .hasMessageContaining("V1__m.sql");
    live.refuses(ErrorCode.MIGRATION_EDITED, () -> migrator(edited).migrate(live.db));
    Migration saved = v("01.0", "\uFEFFCREATE TABLE a (\r\n  n integer\r\n);");
    assertThat(migrator(saved, TWO).migrate(live.db)).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aNewerDatabaseIsAcceptedOnlyByChoiceAndIfItFits(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(ONE, TWO, r("seed", "INSERT INTO a VALUES (2)")).migrate(live.db);
    Migrator older =
        migrator(
            List.of(Table.of("", "a", Table.column("n", "integer"))),
            ONE,
            r("seed", "INSERT INTO a VALUES (1)"));
    live.refuses(ErrorCode.DATABASE_TOO_NEW, () -> older.migrate(live.db));
    assertThat(older.acceptingNewer().migrate(live.db)).isEmpty();
    assertThat(live.rows("SELECT n FROM a")).containsExactly("2");

    live.run("ALTER TABLE a RENAME COLUMN n TO m");
    assertThat(
            live.refuses(ErrorCode.DATABASE_TOO_NEW, () -> older.acceptingNewer().migrate(live.db)))
        .hasMessageContaining("a.n is missing");
  }

  @ParameterizedTest
  @EnumSource
  void aDatabaseOlderThanTheOldestScriptIsRefused(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(ONE).migrate(live.db);
    live.refuses(ErrorCode.DATABASE_TOO_OLD, () -> migrator(SQUASHED, THREE).migrate(live.db));
    live.refuses(ErrorCode.DATABASE_TOO_OLD, () -> migrator(THREE).migrate(live.db));
    migrator(ONE, TWO).migrate(live.db);
    assertThat(names(migrator(SQUASHED, THREE).migrate(live.db))).containsExactly("V3__m.sql");
  }

  @ParameterizedTest
  @EnumSource
  void aBaselineScriptServesOnlyAnEmptyDatabase(Dialect dialect) throws Exception {
    Migrator all = migrator(ONE, TWO, SQUASHED, THREE);
    Live empty = open(dialect);
    assertThat(names(all.migrate(empty.db))).containsExactly("B2__m.sql", "V3__m.sql");
    assertThat(all.verify(empty.db).fits()).isTrue();
    Live old = open(dialect);
    assertThat(names(all.upTo("1").migrate(old.db))).containsExactly("V1__m.sql");
    assertThat(names(all.migrate(old.db))).containsExactly("V2__m.sql", "V3__m.sql");
  }

  @ParameterizedTest
  @EnumSource
  void aPendingVersionBelowAnAppliedOneIsRefused(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(ONE, THREE).migrate(live.db);
    live.refuses(
        ErrorCode.MIGRATION_OUT_OF_ORDER, () -> migrator(ONE, TWO, THREE).migrate(live.db));
    Migrator branch = migrator(ONE, TWO).acceptingNewer();
    live.refuses(ErrorCode.DATABASE_TOO_NEW, () -> branch.migrate(live.db));
  }

  @ParameterizedTest
  @EnumSource
  void tablesWithNoHistoryNeedABaseline(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator = migrator(ONE, TWO);
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.baseline(live.db, "1"));
    live.run("CREATE TABLE a (n integer)", "INSERT INTO a VALUES (5)");
    assertThat(live.refuses(ErrorCode.HISTORY_MISSING, () -> migrator.migrate(live.db)))
        .hasMessageContaining("baseline");
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.baseline(live.db, "7"));
    live.refuses(ErrorCode.INVALID_OPTIONS, () -> migrator.baseline(live.db, "one"));

    assertThat(names(migrator.baseline(live.db, "1"))).containsExactly("V1__m.sql");
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.baseline(live.db, "2"));
    assertThat(names(migrator.migrate(live.db))).containsExactly("V2__m.sql");
    assertThat(migrator.baseline(live.db, "1")).isEmpty();
    assertThat(live.rows("SELECT n FROM a")).containsExactly("5");
  }

  @ParameterizedTest
  @EnumSource
  void baselineZeroRunsEverythingBesideOthersTables(Dialect dialect) throws Exception {
    Live live = open(dialect);
    live.run("CREATE TABLE theirs (n integer)");
    assertThat(migrator(ONE, TWO).baseline(live.db, "0")).isEmpty();
    assertThat(migrator(ONE, TWO).migrate(live.db)).hasSize(2);
  }

  @Test
  void compiledTablesInAnotherSchemaNeedABaselineToo() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    live.run("CREATE SCHEMA app", "CREATE TABLE app.t AS SELECT 1 AS n");
    Migrator migrator =
        migrator(
            List.of(Table.of("app", "t")),
            v(1, "DROP SCHEMA IF EXISTS app CASCADE; CREATE SCHEMA app; CREATE TABLE app.t ()"));
    live.refuses(ErrorCode.HISTORY_MISSING, () -> migrator.migrate(live.db));
    migrator.baseline(live.db, "1");
    assertThat(migrator.migrate(live.db)).isEmpty();
    assertThat(live.rows("SELECT n FROM app.t")).containsExactly("1");
  }

  @ParameterizedTest
  @EnumSource
  void aHistoryOfALaterFormatOrWithADamagedRowIsRefused(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(ONE).migrate(live.db);
    live.run("UPDATE querybundle_history SET format = 2");
    assertThat(live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator(ONE, TWO).migrate(live.db)))
        .hasMessageContaining("format 2");
    live.run("UPDATE querybundle_history SET format = 1, state = 'odd'");
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator(ONE, TWO).migrate(live.db));
  }

  @ParameterizedTest
  @EnumSource
  void anEarlierBaselineScriptDoesNotHideThatLaterScriptsAreGone(Dialect dialect) throws Exception {
    Migration first = b(1, "CREATE TABLE a (n integer)");
    Migration second = b(3, "SELECT 1");
    Migration four = v(4, "CREATE TABLE d (n integer)");
    Migrator squashedTwice = migrator(first, second, four);
    Live live = open(dialect);
    migrator(first).migrate(live.db);
    live.refuses(ErrorCode.DATABASE_TOO_OLD, () -> squashedTwice.migrate(live.db));
    migrator(first, TWO, THREE, second).upTo("2").migrate(live.db);
    assertThat(live.refuses(ErrorCode.DATABASE_TOO_OLD, () -> squashedTwice.migrate(live.db)))
        .hasMessageContainingAll("at version 2", "kept is 3");
    assertThat(migrator(first, second).verify(live.db).toString()).contains("at version 2");
    migrator(first, TWO, THREE, second).migrate(live.db);
    assertThat(names(squashedTwice.migrate(live.db))).containsExactly("V4__m.sql");
  }

  @Test
  void aUserWhoMayNotWriteTheHistoryIsToldSo() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    live.run("REVOKE CREATE ON SCHEMA public FROM PUBLIC", "SET ROLE pg_monitor");
    assertThat(live.fails(ErrorCode.MIGRATION_REFUSED, () -> migrator(ONE).migrate(live.db)))
        .hasMessageContainingAll("history", "permission denied for schema public");
  }
}

package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.names;
import static dev.querybundle.migration.Scripts.r;
import static dev.querybundle.migration.Scripts.states;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RevertTest extends OnDatabase {
  private static Migration table(int version, String name) {
    return v(version, "CREATE TABLE " + name + " (n integer)").undoneBy(() -> "DROP TABLE " + name);
  }

  @ParameterizedTest
  @EnumSource
  void revertsNewestFirstAndCanMigrateAgain(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator = migrator(table(1, "a"), table(2, "b"), table(10, "c"));
    assertThat(migrator.revert(live.db, 1)).isEmpty();
    migrator.migrate(live.db);
    assertThat(names(migrator.revert(live.db, 2))).containsExactly("V10__m.sql", "V2__m.sql");
    assertThat(live.tables()).containsExactly("a", "querybundle_history");
    assertThat(migrator.revert(live.db, Integer.MAX_VALUE)).hasSize(1);
    assertThat(migrator.migrate(live.db)).hasSize(3);
  }

  @ParameterizedTest
  @EnumSource
  void revertsNothingUnlessEachHasADownScript(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator = migrator(v(1, "CREATE TABLE a (n integer)"), table(2, "b"));
    migrator.migrate(live.db);
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator.revert(live.db, 2));
    live.refuses(ErrorCode.DATABASE_TOO_NEW, () -> migrator(table(1, "a")).revert(live.db, 1));
  }

  @ParameterizedTest
  @EnumSource
  void aFailedDownScriptLeavesTheMigrationApplied(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator =
        migrator(table(1, "a").undoneBy(() -> "DROP TABLE a; SELECT nope"), r("seed", "SELECT 1"));
    migrator.migrate(live.db);
    live.refuses(ErrorCode.MIGRATION_FAILED, () -> migrator.revert(live.db, 1));
  }

  @ParameterizedTest
  @EnumSource
  void redoRunsAnEditedScriptAndNothingLater(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(table(1, "a"), table(2, "b")).migrate(live.db);
    Migration edited = v(2, "CREATE TABLE b (m integer)").undoneBy(() -> "DROP TABLE b");
    Migrator migrator = migrator(table(1, "a"), edited, table(3, "c"));
    assertThat(names(migrator.redo(live.db, 1))).containsExactly("V2__m.sql");
    assertThat(live.rows("SELECT count(m) FROM b")).containsExactly("0");
    assertThat(states(migrator.status(live.db)))
        .containsExactly(State.APPLIED, State.APPLIED, State.PENDING);
  }

  @ParameterizedTest
  @EnumSource
  void redoRevertsNothingThatItCouldNotApplyAgain(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migration stepped =
        v(2, "CREATE TABLE b (n integer);\n-- querybundle:step fill")
            .undoneBy(() -> "DROP TABLE b");
    migrator(table(1, "a"), stepped).step("fill", db -> {}).migrate(live.db);
    live.refuses(ErrorCode.STEP_MISSING, () -> migrator(table(1, "a"), stepped).redo(live.db, 1));
    Migrator editedEarlier = migrator(table(1, "z"), stepped).step("fill", db -> {});
    live.refuses(ErrorCode.MIGRATION_EDITED, () -> editedEarlier.redo(live.db, 1));
  }

  @ParameterizedTest
  @EnumSource
  void repeatableScriptsRunAgainAfterARevert(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator = migrator(table(1, "a"), r("seed", "INSERT INTO a VALUES (1)"));
    migrator.migrate(live.db);
    migrator.redo(live.db, 1);
    assertThat(live.rows("SELECT n FROM a")).containsExactly("1");
  }

  @ParameterizedTest
  @EnumSource
  void aRevertThatStoppedHalfwayMustBeFinished(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator =
        migrator(table(1, "a").undoneBy(() -> "DROP TABLE a; VACUUM; DROP TABLE later"));
    migrator.migrate(live.db);
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator.revert(live.db, 1));
    live.refuses(ErrorCode.MIGRATION_INTERRUPTED, () -> migrator.migrate(live.db));
    live.run("CREATE TABLE later (n integer)");
    migrator.revert(live.db, 1);
    assertThat(live.tables()).containsExactly("querybundle_history");
  }
}

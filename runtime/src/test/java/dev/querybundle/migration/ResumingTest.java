package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.states;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Scripts of several transactions that stop between two of them. */
class ResumingTest extends OnDatabase {
  private static final Migration ONE = v(1, "CREATE TABLE t (n integer); INSERT INTO t VALUES (1)");
  private static final String FAULTY =
      """
      INSERT INTO t VALUES (2);
      DO $$ BEGIN INSERT INTO t VALUES (3); COMMIT; PERFORM 1 / 0; END $$;
      INSERT INTO t VALUES (4);
      """;

  private Live inDoubt() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator(ONE, v(2, FAULTY)).migrate(live.db));
    return live;
  }

  private static List<String> numbers(Live live) throws Exception {
    return live.rows("SELECT n FROM t ORDER BY n");
  }

  @Test
  void aStatementThatMayBePartlyDoneWaitsForARepair() throws Exception {
    Live live = inDoubt();
    Migrator migrator = migrator(ONE, v(2, FAULTY));
    assertThat(live.refuses(ErrorCode.MIGRATION_INTERRUPTED, () -> migrator.migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql:2", "SKIP_STATEMENT", "RETRY_STATEMENT");
    for (Repair again : List.of(Repair.RETRY_STATEMENT, Repair.START_OVER)) {
      live.run("DELETE FROM t WHERE n > " + (again == Repair.START_OVER ? 1 : 2));
      assertThat(migrator.repair(live.db, again)).hasSize(1);
      live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator.migrate(live.db));
    }
    migrator.repair(live.db, Repair.SKIP_STATEMENT);
    migrator.migrate(live.db);
    assertThat(numbers(live)).containsExactly("1", "2", "3", "4");
    assertThat(migrator.repair(live.db, Repair.START_OVER)).isEmpty();
  }

  @Test
  void aDoubtfulStatementThatHasBeenMendedCanBeRetriedButNotSkipped() throws Exception {
    Live live = inDoubt();
    Migrator mended = migrator(ONE, v(2, FAULTY.replace("1 / 0", "1")));
    assertThat(live.refuses(ErrorCode.MIGRATION_INTERRUPTED, () -> mended.migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql:2", "RETRY_STATEMENT");
    live.refuses(
        ErrorCode.MIGRATION_INTERRUPTED, () -> mended.repair(live.db, Repair.SKIP_STATEMENT));
    Migrator rewritten = migrator(ONE, v(2, FAULTY.replace("(2)", "(9)")));
    live.refuses(
        ErrorCode.MIGRATION_INTERRUPTED, () -> rewritten.repair(live.db, Repair.RETRY_STATEMENT));

    live.run("DELETE FROM t WHERE n = 3");
    mended.repair(live.db, Repair.RETRY_STATEMENT);
    mended.migrate(live.db);
    assertThat(numbers(live)).containsExactly("1", "2", "3", "4");
  }

  @Test
  void aDoubtfulLastStatementMayBeDeleted() throws Exception {
    Live live = inDoubt();
    Migrator shortened = migrator(ONE, v(2, "INSERT INTO t VALUES (2)"));
    live.refuses(ErrorCode.MIGRATION_INTERRUPTED, () -> shortened.migrate(live.db));
    shortened.repair(live.db, Repair.RETRY_STATEMENT);
    assertThat(shortened.migrate(live.db)).hasSize(1);
    assertThat(numbers(live)).containsExactly("1", "2", "3");
  }

  @Test
  void anInterruptBeforeAStatementLeavesNoDoubtAboutIt() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    Migrator migrator =
        migrator(ONE, v(2, "INSERT INTO t VALUES (2); CREATE INDEX CONCURRENTLY ON t (n)"));
    migrator.upTo("1").migrate(live.db);
    Migrator interrupted = migrator.onProgress(each -> Thread.currentThread().interrupt());
    live.fails(
        ErrorCode.CANCELLED,
        () -> {
          try {
            interrupted.migrate(live.db);
          } finally {
            assertThat(Thread.interrupted()).isTrue();
          }
        });
    assertThat(migrator.migrate(live.db)).hasSize(1);
    assertThat(numbers(live)).containsExactly("1", "2");
  }

  @Test
  void aTemporaryTableLastsThroughCommitsThatTheServerTurnsOutToNeed() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    String script =
        """
        CREATE TEMP TABLE saved AS SELECT n FROM t; DELETE FROM t;
        ALTER TYPE mood ADD VALUE 'glad'; SELECT 'glad'::mood;
        ALTER TYPE mood ADD VALUE 'calm'; SELECT 'calm'::mood;
        INSERT INTO t SELECT n FROM saved;
        """;
    migrator(ONE, v(2, "CREATE TYPE mood AS ENUM ('sad')"), v(3, script)).migrate(live.db);
    assertThat(numbers(live)).containsExactly("1");
  }

  @Test
  void aSettingThatTheScriptRolledBackIsNotMadeAgain() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    String script = "BEGIN; SET search_path = nowhere; ROLLBACK; VACUUM; INSERT INTO t VALUES (2)";
    migrator(ONE, v(2, script)).migrate(live.db);
    assertThat(numbers(live)).containsExactly("1", "2");
  }

  @Test
  void aLocalSettingLastsThroughACutAndEndsAtTheScriptsCommit() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    String script =
        """
        CREATE SCHEMA app; CREATE TABLE app.t (n integer);
        BEGIN; SET LOCAL search_path = app; INSERT INTO t VALUES (7); COMMIT;
        INSERT INTO t VALUES (2);
        SET LOCAL search_path = app; ALTER TYPE public.mood ADD VALUE 'glad';
        INSERT INTO t SELECT 8 WHERE 'glad'::public.mood IS NOT NULL;
        CREATE INDEX CONCURRENTLY i ON t (n);
        """;
    migrator(ONE, v(2, "CREATE TYPE mood AS ENUM ('sad')"), v(3, script)).migrate(live.db);
    assertThat(numbers(live)).containsExactly("1", "2");
    assertThat(live.rows("SELECT n FROM app.t")).containsExactly("7", "8");
    assertThat(live.rows("SELECT schemaname FROM pg_indexes WHERE indexname = 'i'"))
        .containsExactly("app");
  }

  @ParameterizedTest
  @EnumSource
  void upToLeavesALaterInterruptedMigrationAlone(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator = migrator(ONE, v(2, "INSERT INTO t VALUES (2); VACUUM; DROP TABLE later"));
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator.migrate(live.db));
    live.run("CREATE TABLE later (n integer)");
    assertThat(migrator.upTo("1").migrate(live.db)).isEmpty();
    assertThat(states(migrator.status(live.db))).containsExactly(State.APPLIED, State.INTERRUPTED);
  }
}

package dev.querybundle.migration;

import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.names;
import static dev.querybundle.migration.Scripts.r;
import static dev.querybundle.migration.Scripts.states;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.SchemaDefinition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MigrateTest extends OnDatabase {
  private static final Migration CREATE = v(1, "CREATE TABLE t (n integer);");
  private static final Migration FILL = v(2, "INSERT INTO t VALUES (1);\nINSERT INTO t VALUES (2)");
  private static final Migration WITH_STEP =
      v(2, "INSERT INTO t VALUES (1);\n-- querybundle:step double\nUPDATE t SET n = n + 1;");

  @ParameterizedTest
  @EnumSource
  void appliesEachPendingMigrationOnce(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migrator migrator = migrator(CREATE, FILL, v(10, "-- nothing yet"));
    assertThat(names(migrator.upTo("1").migrate(live.db))).containsExactly("V1__m.sql");
    assertThat(states(migrator.status(live.db)))
        .containsExactly(State.APPLIED, State.PENDING, State.PENDING);
    assertThat(names(migrator.migrate(live.db))).containsExactly("V2__m.sql", "V10__m.sql");
    assertThat(migrator.migrate(live.db)).isEmpty();
    assertThat(live.rows("SELECT n FROM t")).containsExactly("1", "2");
    assertThat(migrator.status(live.db)).allMatch(status -> status.appliedAt() != null);
  }

  @ParameterizedTest
  @EnumSource
  void anAppliedScriptIsNotLoadedAgain(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(CREATE).migrate(live.db);
    Migration unloadable =
        Migration.versioned(
            "1",
            "m",
            "x",
            CREATE.checksum(),
            () -> {
              throw new AssertionError("loaded");
            });
    assertThat(migrator(unloadable, FILL).migrate(live.db)).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aFailedMigrationLeavesNothingAndNamesItsLine(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(CREATE).migrate(live.db);
    Migration bad = v(2, "CREATE TABLE u (n integer);\nINSERT INTO t VALUES (1);\n\nSELECT nope");
    assertThat(
            live.refuses(ErrorCode.MIGRATION_FAILED, () -> migrator(CREATE, bad).migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql:4", "nope", "nothing of the script was kept");
    assertThat(migrator(CREATE, FILL).migrate(live.db)).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aScriptsOwnCommitDoesNotEndTheMigrationsTransaction(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migration bad = v(1, "BEGIN; CREATE TABLE t (n integer); COMMIT; SELECT nope;");
    live.refuses(ErrorCode.MIGRATION_FAILED, () -> migrator(bad).migrate(live.db));
  }

  @ParameterizedTest
  @EnumSource
  void aScriptsOwnRollbackUndoesJustItsBlock(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(
            CREATE,
            FILL,
            v(
                3,
                "INSERT INTO t VALUES (3); BEGIN; DELETE FROM t; ROLLBACK; BEGIN;"
                    + " SAVEPOINT s; DELETE FROM t; ROLLBACK TO s; INSERT INTO t VALUES (4); END"))
        .migrate(live.db);
    assertThat(live.rows("SELECT n FROM t")).containsExactly("1", "2", "3", "4");
    Live other = open(dialect);
    other.refuses(
        ErrorCode.MIGRATION_REFUSED,
        () -> migrator(CREATE, v(2, "DELETE FROM t; ROLLBACK")).migrate(other.db));
  }

  @ParameterizedTest
  @EnumSource
  void aStepRunsAtItsLineInsideTheTransaction(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(CREATE).migrate(live.db);
    DataStep twice = db -> db.useTransaction(tx -> Live.run(tx, "UPDATE t SET n = n * 10"));
    IOException cause = new IOException("no file");
    Migrator failing =
        migrator(CREATE, WITH_STEP)
            .step(
                "double",
                db -> {
                  twice.run(db);
                  throw cause;
                });
    assertThat(live.refuses(ErrorCode.MIGRATION_FAILED, () -> failing.migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql:2", "double", "no file")
        .hasCause(cause);
    migrator(CREATE, WITH_STEP).step("double", twice).migrate(live.db);
    assertThat(live.rows("SELECT n FROM t")).containsExactly("11");
  }

  @ParameterizedTest
  @EnumSource
  void aStepThatEndsTheTransactionFailsTheMigrationAndIsToldSo(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(CREATE).migrate(live.db);
    Migrator migrator = migrator(CREATE, WITH_STEP);
    Migrator undoing = migrator.step("double", db -> Live.run(db, "ROLLBACK"));
    live.refuses(ErrorCode.MIGRATION_FAILED, () -> undoing.migrate(live.db));
    Migrator committing = migrator.step("double", db -> Live.run(db, "COMMIT"));
    assertThat(live.fails(ErrorCode.MIGRATION_FAILED, () -> committing.migrate(live.db)))
        .hasMessageContainingAll("double", "ended the migration's transaction", "by hand")
        .hasMessageNotContaining("nothing of the script was kept");
  }

  @Test
  void aStepThatSwallowsAnErrorOfPostgresIsToldSo() throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    Migrator migrator =
        migrator(CREATE, WITH_STEP)
            .step(
                "double",
                db -> assertFails(ErrorCode.DATABASE_ERROR, () -> Live.run(db, "SELECT nope")));
    migrator.upTo("1").migrate(live.db);
    assertThat(live.refuses(ErrorCode.MIGRATION_FAILED, () -> migrator.migrate(live.db)))
        .hasMessageContainingAll("double", "db.transaction", "nothing of the script was kept");
  }

  @ParameterizedTest
  @EnumSource
  void aMissingStepIsRefusedBeforeEvenEarlierMigrationsRun(Dialect dialect) throws Exception {
    Live live = open(dialect);
    assertThat(
            live.refuses(ErrorCode.STEP_MISSING, () -> migrator(CREATE, WITH_STEP).migrate(live.db))
                .metadata())
        .containsEntry("step", "double");
  }

  @ParameterizedTest
  @EnumSource
  void aRepeatableScriptRunsLastAndWheneverItHasChanged(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Migration first = r("seed", "INSERT INTO t VALUES (7)");
    assertThat(migrator(CREATE, FILL, first).upTo("1").migrate(live.db)).hasSize(1);
    assertThat(migrator(CREATE, FILL, first).migrate(live.db)).hasSize(2);
    assertThat(migrator(CREATE, FILL, first).migrate(live.db)).isEmpty();
    migrator(CREATE, FILL, r("seed", "INSERT INTO t VALUES (8)")).migrate(live.db);
    assertThat(live.rows("SELECT n FROM t")).containsExactly("1", "2", "7", "8");
    assertThat(migrator(CREATE, FILL).migrate(live.db)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aCallersTransactionIsNeitherJoinedNorEnded(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(CREATE).migrate(live.db);
    live.connection.setAutoCommit(false);
    live.run("INSERT INTO t VALUES (9)");
    assertThat(migrator(CREATE).migrate(live.db)).isEmpty();
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator(CREATE, FILL).migrate(live.db));
    live.connection.rollback();
    live.connection.setAutoCommit(true);

    live.run("BEGIN", "INSERT INTO t VALUES (9)");
    live.refuses(ErrorCode.MIGRATION_REFUSED, () -> migrator(CREATE, FILL).migrate(live.db));
    live.run("ROLLBACK");

    live.refuses(
        ErrorCode.MIGRATION_REFUSED, () -> live.db.transaction(migrator(CREATE, FILL)::migrate));
    assertThat(live.rows("SELECT n FROM t")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void migratesThroughAPoolOfOneWithoutAutocommit(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Db pooled = Db.of(databases.pool(false, 1));
    migrator(CREATE, WITH_STEP, v(3, "VACUUM"))
        .step("double", db -> Live.run(db, "UPDATE t SET n = 20"))
        .migrate(pooled);
    assertThat(live.rows("SELECT n FROM t")).containsExactly("21");
  }

  @ParameterizedTest
  @EnumSource
  void aScriptsTemporaryTablesDoNotOutliveIt(Dialect dialect) throws Exception {
    Live live = open(dialect);
    live.run("CREATE TEMP TABLE callers AS SELECT 5 AS n");
    String temporary =
        "CREATE TEMP TABLE t (other serial); CREATE TEMP VIEW w AS SELECT * FROM t;"
            + (dialect == Dialect.SQLITE
                ? ""
                : "CREATE FUNCTION pg_temp.f(t) RETURNS integer RETURN 1;"
                    + " CREATE DOMAIN pg_temp.d AS integer;");
    Migration failing = v(5, temporary + "VACUUM nope");
    live.fails(
        ErrorCode.MIGRATION_FAILED,
        () -> migrator(CREATE, FILL, v(3, temporary), v(4, temporary), failing).migrate(live.db));
    assertThat(live.rows("SELECT id FROM querybundle_history")).contains("V4");
    assertThat(live.rows("SELECT n FROM t UNION ALL SELECT n FROM callers")).hasSize(3);
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptUndoesTheMigration(Dialect dialect) throws Exception {
    Live live = open(dialect);
    migrator(CREATE).migrate(live.db);
    Migrator migrator =
        migrator(CREATE, FILL).onProgress(each -> Thread.currentThread().interrupt());
    live.refuses(
        ErrorCode.CANCELLED,
        () -> {
          try {
            migrator.migrate(live.db);
          } finally {
            assertThat(Thread.interrupted()).isTrue();
          }
        });
  }

  @Test
  void reportsProgressStatementByStatement() throws Exception {
    List<String> seen = new ArrayList<>();
    migrator(CREATE, FILL)
        .onProgress(each -> seen.add(each.phase() + " " + each.done() + "/" + each.total()))
        .migrate(open(Dialect.SQLITE).db);
    assertThat(seen)
        .containsExactly(
            "APPLYING 0/1", "APPLIED 1/1", "APPLYING 0/2", "APPLYING 1/2", "APPLIED 2/2");
  }

  @Test
  void refusesADialectThatTheSchemaLacks() throws Exception {
    Live live = open(Dialect.SQLITE);
    Migrator migrator =
        Migrator.of(new SchemaDefinition(Dialect.POSTGRESQL, List.of(CREATE), List::of));
    live.refuses(ErrorCode.WRONG_DIALECT, () -> migrator.migrate(live.db));
  }

  @ParameterizedTest
  @EnumSource
  void aStatementThatAStepLeavesOpenFailsTheTest(Dialect dialect) throws Exception {
    DatabaseFixture leaky = new DatabaseFixture().useUrl(open(dialect).url);
    migrator(CREATE, WITH_STEP)
        .step(
            "double",
            db ->
                db.withConnection(
                    connection -> connection.createStatement().getConnection().createStatement()))
        .migrate(leaky.db());
    assertThatThrownBy(() -> leaky.afterEach(null))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("a plain statement");
  }

  @ParameterizedTest
  @EnumSource
  void migratesThroughAnOpenedDbAndLeavesItsConnectionFit(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Db opened = databases.open(DbOptions.defaults());
    Migration failing = v(3, "INSERT INTO t VALUES (3); VACUUM; DELETE FROM t; SELECT nope");
    live.fails(ErrorCode.MIGRATION_FAILED, () -> migrator(CREATE, FILL, failing).migrate(opened));
    opened.useTransaction(tx -> Live.run(tx, "INSERT INTO t VALUES (4)"));
    assertThat(live.rows("SELECT n FROM t ORDER BY n")).containsExactly("1", "2", "3", "4");
  }
}

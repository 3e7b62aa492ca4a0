package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.ErrorCode;
import dev.querybundle.PgBouncer;
import dev.querybundle.spi.Migration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PoolerTest extends OnDatabase {
  private static final Migration CREATE = v(1, "CREATE TABLE t (n integer)");
  private static final Migration INDEX = v(2, "CREATE INDEX CONCURRENTLY i ON t (n)");
  private PgBouncer pooler;

  private Live pooled(String mode) throws Exception {
    pooler = new PgBouncer(folder, mode, 1);
    return connect(pooler.url() + "&prepareThreshold=0");
  }

  @AfterEach
  void stopPooler() {
    if (pooler != null) {
      pooler.close();
    }
  }

  @Test
  void inTransactionModeOrdinaryMigrationsWorkAndLeaveTheServerSessionClean() throws Exception {
    Live live = pooled("transaction");
    List<String> path = live.rows("SHOW search_path");
    Migrator migrator =
        migrator(CREATE, v(2, "-- querybundle:step fill\nSET search_path = ''"))
            .step("fill", db -> Live.run(db, "INSERT INTO t VALUES (1)"));
    assertThat(migrator.migrate(live.db)).hasSize(2);
    assertThat(migrator.verify(live.db).fits()).isTrue();
    assertThat(live.rows("SHOW search_path")).isEqualTo(path);
    assertThat(live.rows("SELECT n FROM t")).containsExactly("1");
  }

  @Test
  void inTransactionModeAMigrationOfSeveralTransactionsIsRefusedBeforeAnyRuns() throws Exception {
    Live live = pooled("transaction");
    assertThat(
            live.refuses(
                ErrorCode.MIGRATION_REFUSED, () -> migrator(CREATE, INDEX).migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql", "PgBouncer");
  }

  @Test
  void inTransactionModeAScriptThatTurnsOutToNeedSeveralIsRefusedWhenReached() throws Exception {
    Live live = pooled("transaction");
    Migrator migrator = migrator(CREATE, v(2, "INSERT INTO t VALUES (1); DO 'BEGIN COMMIT; END'"));
    assertThat(live.fails(ErrorCode.MIGRATION_REFUSED, () -> migrator.migrate(live.db)))
        .hasMessageContainingAll("V2__m.sql", "PgBouncer");
    assertThat(live.rows("SELECT id, (SELECT count(*) FROM t) FROM querybundle_history"))
        .containsExactly("V1|0");
  }

  @Test
  void inSessionModeItRunsOnTheUsersWord() throws Exception {
    assertThat(migrator(CREATE, INDEX).assumingOwnSession().migrate(pooled("session").db))
        .hasSize(2);
  }
}

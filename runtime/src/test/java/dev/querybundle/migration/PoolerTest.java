package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TestDatabases;
import dev.querybundle.spi.Migration;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PoolerTest extends OnDatabase {
  private static final String HOW_TO_INSTALL =
      "PgBouncer is not installed (apt-get install pgbouncer)";
  private static final Migration CREATE = v(1, "CREATE TABLE t (n integer)");
  private static final Migration INDEX = v(2, "CREATE INDEX CONCURRENTLY i ON t (n)");
  private Process pooler;

  /** A connection through a PgBouncer of this test's own, which has one server connection. */
  private Live pooled(String mode) throws Exception {
    Optional<Path> program =
        Stream.of(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator, -1))
            .map(directory -> Path.of(directory, "pgbouncer"))
            .filter(Files::isExecutable)
            .findFirst();
    if (program.isEmpty()) {
      System.err.println("Skipped: " + HOW_TO_INSTALL);
    }
    assumeTrue(program.isPresent(), HOW_TO_INSTALL);
    ThrowawayPostgres server = TestDatabases.postgres();
    String[] names =
        open(Dialect.POSTGRESQL)
            .rows("SELECT current_database(), current_user")
            .get(0)
            .split("\\|", -1);
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path settings =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
            """
            [databases]
            app = host=127.0.0.1 port=%s dbname=%s user=%s password=%s
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = %s
            unix_socket_dir =
            auth_type = any
            pool_mode = %s
            default_pool_size = 1
            ignore_startup_parameters = extra_float_digits
            """
                .formatted(server.port(), names[0], names[1], server.password(), port, mode));
    List<String> command = new ArrayList<>(List.of(program.get().toString(), settings.toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(1, List.of("--user", "nobody"));
    }
    Path log = folder.resolve("pgbouncer.log");
    pooler =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    String url = "jdbc:postgresql://127.0.0.1:" + port + "/app?user=app&prepareThreshold=0";
    while (true) {
      try {
        return connect(url);
      } catch (SQLException notYet) {
        assertThat(pooler.isAlive()).as(Files.readString(log)).isTrue();
        Thread.sleep(20);
      }
    }
  }

  @AfterEach
  void stopPooler() throws InterruptedException {
    if (pooler != null) {
      pooler.destroyForcibly().waitFor();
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

package dev.querybundle.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

// Reading from a child or a socket ignores the interrupt that a timeout on the same thread sends.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProcessesTest extends OnDatabase {
  private final List<Process> started = new CopyOnWriteArrayList<>();

  private Process start(Live live, int pauseAt) throws IOException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dorg.sqlite.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                MigratingProcess.class.getName(),
                live.url,
                Integer.toString(pauseAt))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    started.add(process);
    return process;
  }

  @AfterEach
  void stopProcesses() throws InterruptedException {
    for (Process process : started) {
      kill(process);
    }
  }

  private static void kill(Process process) throws InterruptedException {
    assertThat(process.destroyForcibly().waitFor(30, TimeUnit.SECONDS)).as("killed").isTrue();
  }

  private static void awaitPause(Process process) throws IOException {
    assertThat(process.inputReader().readLine()).isEqualTo("paused");
  }

  private static void resume(Process process) throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
  }

  private static void assertEachStatementRanOnce(Live live) throws SQLException {
    assertThat(live.rows("SELECT n FROM log ORDER BY n")).containsExactly("1", "2", "3", "4", "5");
    assertThat(MigratingProcess.migrator(live.url).verify(live.db).differences()).isEmpty();
    if (live.dialect == Dialect.POSTGRESQL) {
      assertThat(live.rows("SELECT indisvalid FROM pg_index WHERE indrelid = 'log'::regclass"))
          .containsExactly("t");
    }
  }

  @ParameterizedTest
  @EnumSource
  void racingProcessesAllSucceedAndEachScriptRunsOnce(Dialect dialect) throws Exception {
    Live live = open(dialect);
    List<Process> racers = List.of(start(live, 0), start(live, 0), start(live, 0), start(live, 0));
    for (Process racer : racers) {
      awaitPause(racer);
    }
    for (Process racer : racers) {
      resume(racer);
    }
    List<String> applied = new ArrayList<>();
    for (Process racer : racers) {
      applied.addAll(racer.inputReader().lines().toList());
      assertThat(racer.waitFor()).isZero();
    }
    assertThat(applied).containsExactlyInAnyOrder("V1__m.sql", "V2__m.sql", "V3__m.sql");
    assertEachStatementRanOnce(live);
  }

  @ParameterizedTest
  @EnumSource
  void racingThreadsAllSucceedWhateverTheirIsolation(Dialect dialect) throws Exception {
    String url = open(dialect).url;
    CountDownLatch go = new CountDownLatch(1);
    List<FutureTask<Integer>> racers = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      Live own = connect(url);
      own.connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
      racers.add(
          new FutureTask<>(
              () -> {
                go.await();
                return MigratingProcess.migrator(url).migrate(own.db).size();
              }));
      new Thread(racers.get(i)).start();
    }
    go.countDown();
    int applied = 0;
    for (FutureTask<Integer> racer : racers) {
      applied += racer.get();
    }
    assertThat(applied).isEqualTo(3);
    assertEachStatementRanOnce(connect(url));
  }

  @ParameterizedTest
  @EnumSource
  void afterAKillBeforeAnyStatementTheNextStartFinishes(Dialect dialect) throws Exception {
    List<Progress> reports = new ArrayList<>();
    Live counted = open(dialect);
    MigratingProcess.migrator(counted.url).onProgress(reports::add).migrate(counted.db);
    assertThat(reports).hasSizeGreaterThan(9);
    for (int point = 1; point <= reports.size(); point++) {
      if (reports.get(point - 1).phase() == Progress.Phase.APPLYING) {
        Live live = open(dialect);
        Process victim = start(live, point);
        awaitPause(victim);
        kill(victim);
        MigratingProcess.migrator(live.url).migrate(live.db);
        assertEachStatementRanOnce(live);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLiveMigratorBetweenTwoTransactionsIsWaitedFor(Dialect dialect) throws Exception {
    Live live = open(dialect);
    MigratingProcess.migrator(live.url).upTo("2").migrate(live.db);
    Process first = start(live, 2);
    awaitPause(first);
    Migrator impatient = MigratingProcess.migrator(live.url).lockTimeout(Duration.ofMillis(50));
    live.refuses(ErrorCode.BUSY, () -> impatient.migrate(live.db));
    live.refuses(ErrorCode.BUSY, () -> impatient.repair(live.db, Repair.START_OVER));
    resume(first);
    assertThat(MigratingProcess.migrator(live.url).migrate(live.db)).isEmpty();
    assertEachStatementRanOnce(live);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aKillDuringAConcurrentIndexIsMendedWhetherOrNotTheServerFinishes(boolean serverFinishes)
      throws Exception {
    Live live = open(Dialect.POSTGRESQL);
    MigratingProcess.migrator(live.url).upTo("2").migrate(live.db);
    // The build waits for this writer, with its index already in the catalog.
    Live writer = connect(live.url);
    writer.run("BEGIN", "LOCK TABLE log IN ROW EXCLUSIVE MODE");
    Process victim = start(live, -1);
    while (live.rows("SELECT 1 FROM pg_index WHERE NOT indisvalid").isEmpty()) {
      assertThat(victim.isAlive()).isTrue();
      Thread.sleep(10);
    }
    kill(victim);
    if (!serverFinishes) {
      assertThat(
              live.rows(
                  "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_progress_create_index"
                      + " WHERE datname = current_database()"))
          .containsExactly("t");
    }
    writer.run("COMMIT");
    assertThat(MigratingProcess.migrator(live.url).migrate(live.db)).hasSize(1);
    assertEachStatementRanOnce(live);
  }
}

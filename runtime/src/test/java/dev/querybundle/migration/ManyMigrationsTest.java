package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.migrator;
import static dev.querybundle.migration.Scripts.names;
import static dev.querybundle.migration.Scripts.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Migration;
import java.io.File;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One plan serves a run of migrations, unless a rival takes its turn between two of them. */
class ManyMigrationsTest extends OnDatabase {
  private static final Migration CREATE = v(1, "CREATE TABLE log (n integer)");

  private static Migration logs(int version) {
    return v(version, "INSERT INTO log VALUES (" + version + ")")
        .undoneBy(() -> "DELETE FROM log WHERE n = " + version);
  }

  private static Migrator upTo(int last) {
    return migrator(
        IntStream.rangeClosed(1, last)
            .mapToObj(version -> version == 1 ? CREATE : logs(version))
            .toArray(Migration[]::new));
  }

  /** A migrator of four versions, which lets a rival run once after the second. */
  private static Migrator yieldingTo(Runnable rival) {
    AtomicBoolean yielded = new AtomicBoolean();
    return upTo(4)
        .onProgress(
            progress -> {
              if (progress.phase() == Progress.Phase.APPLIED
                  && progress.script().equals("V2__m.sql")
                  && !yielded.getAndSet(true)) {
                rival.run();
              }
            });
  }

  @ParameterizedTest
  @EnumSource
  void theWholeHistoryIsNotReadForEachMigration(Dialect dialect) throws Exception {
    assertThat(upTo(50).migrate(open(dialect).db)).hasSize(50);
    assertThat(databases.census().prepared())
        .filteredOn(sql -> sql.matches("SELECT \\* FROM .*querybundle_history"))
        .hasSizeLessThan(3);
  }

  /** Were it kept, its holder and a rival inside a transaction could wait for each other. */
  @Test
  void theLockOfAScriptOfSeveralTransactionsEndsWithThatScript() throws Exception {
    Live live = open(Dialect.SQLITE);
    File lock = new File(live.url.replace("jdbc:sqlite:", "") + "-migrating");
    Map<String, Boolean> held = new TreeMap<>();
    migrator(v(1, "CREATE TABLE log (n integer); VACUUM"), logs(2))
        .onProgress(progress -> held.put(progress.script(), lock.exists()))
        .migrate(live.db);
    assertThat(held).isEqualTo(Map.of("V1__m.sql", true, "V2__m.sql", false));
  }

  @ParameterizedTest
  @EnumSource
  void whatARivalHasAppliedMeanwhileIsNotAppliedAgain(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Live rival = connect(live.url);
    assertThat(names(yieldingTo(() -> upTo(3).migrate(rival.db)).migrate(live.db)))
        .containsExactly("V1__m.sql", "V2__m.sql", "V4__m.sql");
    assertThat(live.rows("SELECT n FROM log ORDER BY n")).containsExactly("2", "3", "4");
  }

  @ParameterizedTest
  @EnumSource
  void whatARivalHasRevertedMeanwhileIsNotLeftOut(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Live rival = connect(live.url);
    yieldingTo(() -> upTo(4).revert(rival.db, 1)).migrate(live.db);
    assertThat(live.rows("SELECT n FROM log ORDER BY n")).containsExactly("2", "3", "4");
  }

  @ParameterizedTest
  @EnumSource
  void aRivalThatSwapsTheLastMigrationForItsOwnIsNoticed(Dialect dialect) throws Exception {
    Live live = open(dialect);
    Live rival = connect(live.url);
    Migrator ours =
        yieldingTo(
            () -> {
              upTo(2).revert(rival.db, 1);
              migrator(CREATE, logs(9)).migrate(rival.db);
            });
    live.fails(ErrorCode.DATABASE_TOO_NEW, () -> ours.migrate(live.db));
    assertThat(live.rows("SELECT n FROM log")).containsExactly("9");
  }
}

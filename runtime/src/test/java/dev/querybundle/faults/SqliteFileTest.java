package dev.querybundle.faults;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
final class SqliteFileTest {
  private static final String FIRST_JAR = "INSERT INTO jar VALUES (0, 'first')";

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private Path file() {
    return Path.of(database.url().replaceAll("jdbc:sqlite:|\\?.*", ""));
  }

  @Test
  void twoProcessesOnOneFileLoseNoUpdate() throws Exception {
    Db db = database.create(SQLITE, JAR, FIRST_JAR).db(Via.OPEN);
    try (ChildJvm child = new ChildJvm(ChildJvm.Job.COUNT_UP, database.url())) {
      Patience.until(() -> !IDS.one(db, NONE).equals(0L));
      ChildJvm.countUp(db);
      child.expect("counted");
    }
    assertThat(IDS.one(db, NONE)).isEqualTo(2L * ChildJvm.INCREMENTS);
  }

  @Test
  void aProcessKilledInMidBatchLeavesNoneOfIt() throws Exception {
    database.create(SQLITE, JAR, FIRST_JAR);
    try (ChildJvm child = new ChildJvm(ChildJvm.Job.STALL_IN_BATCH, database.url())) {
      child.expect("stalled");
      assertThat(Files.size(Path.of(file() + "-wal"))).as("spilled").isGreaterThan(1 << 20);
    }
    ADD.execute(database.db(Via.OPEN), jar(1));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("0", "1");
    assertThat(database.committed("PRAGMA integrity_check")).containsExactly("ok");
  }

  @ParameterizedTest
  @EnumSource
  void aFullDatabaseRefusesTheWholeWriteAndGoesOn(Via via) throws Exception {
    database.create(SQLITE, JAR, FIRST_JAR).useUrl(database.url() + "&max_page_count=20");
    Db db = database.db(via);
    List<Object> huge = args(2L, "x".repeat(200_000));
    List<List<Object>> many = LongStream.range(1, 20_000).mapToObj(id -> jar(id)).toList();
    assertFails(ErrorCode.DATABASE_FULL, () -> ADD.batch(db, many));
    assertFails(ErrorCode.DATABASE_FULL, () -> ADD.execute(db, huge));
    assertFails(
        ErrorCode.TRANSACTION_ABORTED,
        () ->
            db.useTransaction(
                tx -> {
                  ADD.execute(tx, jar(1));
                  assertFails(ErrorCode.DATABASE_FULL, () -> ADD.execute(tx, huge));
                }));
    ADD.execute(db, jar(3));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("0", "3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jars.db", "."})
  @DisabledOnOs(OS.WINDOWS)
  void aFileOrFolderWithoutWritePermissionIsReadAndRefusesWrites(
      String locked, @TempDir Path folder) throws Exception {
    database.useUrl("jdbc:sqlite:" + folder.resolve("jars.db")).run(JAR, FIRST_JAR);
    assertThat(folder.resolve(locked).toFile().setWritable(false, false)).isTrue();
    try (ChildJvm child = ChildJvm.boundByFileModes(ChildJvm.Job.READ_AND_WRITE, database.url())) {
      child.expect("[0] READ_ONLY");
    } finally {
      folder.resolve(locked).toFile().setWritable(true);
    }
  }

  /** SQLite writes to no file of a later format, which binds root too. */
  @ParameterizedTest
  @EnumSource
  void aReadOnlyFileIsReadAndRefusesEveryWrite(Via via) throws Exception {
    database.create(SQLITE, JAR, FIRST_JAR);
    byte[] content = Files.readAllBytes(file());
    content[18] = 3;
    Files.write(file(), content);
    checkReadOnly(database.db(via));
    assertThat(file()).hasBinaryContent(content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mode=ro", "immutable=1", "open_mode=1"})
  void aUrlMayAskForReadOnly(String setting) throws Exception {
    database.create(SQLITE, JAR, FIRST_JAR).useUrl("jdbc:sqlite:file:" + file() + "?" + setting);
    checkReadOnly(database.db(Via.OPEN));
  }

  private static void checkReadOnly(Db db) {
    assertFails(ErrorCode.READ_ONLY, () -> ADD.execute(db, jar(1)));
    assertFails(ErrorCode.READ_ONLY, () -> ADD.batch(db, List.of(jar(1))));
    assertFails(ErrorCode.READ_ONLY, () -> db.useTransaction(tx -> ADD.execute(tx, jar(1))));
    assertThat(IDS.list(db, NONE)).containsExactly(0L);
    db.useTransaction(tx -> assertThat(IDS.list(tx, NONE)).containsExactly(0L));
  }

  @Test
  void aFileThatIsNoDatabaseOrASettingThatIsNoNumberIsACodedError() throws Exception {
    database.create(SQLITE);
    assertFails(ErrorCode.CONNECTION_FAILED, () -> Db.open(database.url() + "&busy_timeout=soon"));
    Files.writeString(file(), "Not a database. ".repeat(100));
    assertThat(assertFails(ErrorCode.CONNECTION_FAILED, () -> database.db(Via.OPEN)))
        .hasMessageContaining("not a database");
  }
}

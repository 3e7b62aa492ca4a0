package dev.querybundle.faults;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Type;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** That {@code Db.open} has several connections, and that SQLite may end a transaction itself. */
@Timeout(120)
final class SqliteConnectionsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static void command(Db db, String sql) {
    write(query(Effect.COMMAND, sql)).execute(db, NONE);
  }

  @Test
  void readsSeeTemporaryAndAttachedTables() throws Exception {
    Db db = database.create(SQLITE, JAR, "INSERT INTO jar VALUES (1, 'a')").db(Via.OPEN);
    db.useTransaction(tx -> command(tx, "CREATE TEMP TABLE Jar (id, name)"));
    ADD.execute(db, jar(2));
    assertThat(IDS.stream(db, NONE)).containsExactly(2L);
    command(db, "DROP TABLE temp.jar");
    db.withConnection(
        connection -> {
          try (java.sql.Statement statement = connection.createStatement()) {
            return statement.execute("ATTACH ':memory:' AS cellar");
          }
        });
    command(db, "CREATE TABLE cellar.shelf AS SELECT 7 AS v");
    assertThat(select(Type.INTEGER, "SELECT v FROM shelf").one(db, NONE)).isEqualTo(7L);
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(3));
          assertThat(IDS.list(db, NONE)).as("still read beside the writer").containsExactly(1L);
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file::memory:",
        "file::memory:?cache=shared",
        "file:/connections?vfs=memdb",
        "FILE?locking_mode=EXCLUSIVE",
        "file:FILE?cache=shared"
      })
  void aDatabaseThatReadersCannotShareHasOneConnection(String place, @TempDir Path folder)
      throws Exception {
    String url = "jdbc:sqlite:" + place.replace("FILE", folder.resolve("a.db").toString());
    try (Db db = database.useUrl(url).db(Via.OPEN)) {
      command(db, JAR);
      ADD.execute(db, jar(1));
      assertThat(IDS.list(db, NONE)).containsExactly(1L);
      assertThat(database.census().openConnections()).isOne();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theCallersLostTransactionTakesNoMoreWorkUntilItIsEnded(boolean commit) throws Exception {
    Connection connection = database.create(SQLITE, JAR).connection();
    connection.setAutoCommit(false);
    ADD.execute(Db.of(connection), jar(1));
    var fatal = write("INSERT OR ROLLBACK INTO jar VALUES (1, 'again')");
    assertFails(ErrorCode.UNIQUE_VIOLATION, () -> fatal.execute(Db.of(connection), NONE));
    assertFails(ErrorCode.TRANSACTION_ABORTED, () -> ADD.execute(Db.of(connection), jar(2)));
    assertFails(ErrorCode.TRANSACTION_ABORTED, () -> IDS.list(Db.of(connection), NONE));
    if (commit) {
      connection.commit();
    } else {
      connection.rollback();
    }
    ADD.execute(Db.of(connection), jar(3));
    connection.setAutoCommit(true);
    assertThat(database.committed("SELECT id FROM jar")).containsExactly("3");
  }

  @Test
  void aTimedOutWriteBesideAnOpenStreamIsSeenToEndTheCallersTransaction() throws Exception {
    Connection connection =
        database.create(SQLITE, JAR, "INSERT INTO jar VALUES (1, 'a')").connection();
    Db db = Db.of(connection);
    var endless =
        write(
            "INSERT INTO jar WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*), 'b' FROM n");
    connection.setAutoCommit(false);
    try (Stream<Object> open = IDS.stream(db, NONE)) {
      assertThat(open.iterator().next()).isEqualTo(1L);
      // On a slow machine the time may run out before the statement starts.
      Db hasty = db.withTimeout(Duration.ofMillis(300));
      Patience.until(
          () ->
              assertFails(ErrorCode.TIMEOUT, () -> endless.execute(hasty, NONE)).getCause()
                  != null);
    }
    assertFails(ErrorCode.TRANSACTION_ABORTED, () -> ADD.execute(db, jar(3)));
    connection.setAutoCommit(true);
  }

  @Test
  void aTimeoutBesideAnOpenStreamLeavesNoTransactionToSwallowLaterWrites() throws Exception {
    Db db = database.create(SQLITE, JAR, "INSERT INTO jar VALUES (1, 'a')").db();
    var endless =
        select(
            Type.ANY,
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) AS v FROM n");
    try (Stream<Object> open = IDS.stream(db, NONE)) {
      assertThat(open.iterator().next()).isEqualTo(1L);
      Db hasty = db.withTimeout(Duration.ofMillis(300));
      assertFails(
          ErrorCode.TIMEOUT,
          () ->
              hasty.useTransaction(
                  tx -> {
                    ADD.execute(tx, jar(2));
                    endless.one(tx, NONE);
                  }));
    }
    ADD.execute(db, jar(3));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "3");
  }
}

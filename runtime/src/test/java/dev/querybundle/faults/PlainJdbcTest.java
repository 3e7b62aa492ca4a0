package dev.querybundle.faults;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.ConflictException;
import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TimedOutException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A connection that the application's code has touched comes back clean. */
@Timeout(120)
final class PlainJdbcTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static boolean run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aStatementLeftOpenCostsNoWrite(Via via) throws Exception {
    Db db = database.create(SQLITE, "PRAGMA journal_mode = WAL", JAR).db(via);
    db.withConnection(connection -> connection.createStatement().execute("PRAGMA wal_checkpoint"));
    ADD.execute(db, jar(1));
    ADD.execute(db.withTimeout(Duration.ofMinutes(1)), jar(2));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "2");
  }

  @Test
  void whatAHookLeavesOpenNeitherCostsAWriteNorFreezesAReader() throws Exception {
    database.create(SQLITE, JAR, "INSERT INTO jar VALUES (1, 'a')");
    Db db =
        database.open(
            DbOptions.defaults()
                .onConnect(
                    connection -> {
                      connection.createStatement().execute("PRAGMA wal_checkpoint");
                      connection.prepareStatement("SELECT * FROM jar").executeQuery();
                    }));
    assertThat(IDS.list(db, NONE)).containsExactly(1L);
    ADD.execute(db, jar(2));
    assertThat(IDS.list(db, NONE)).containsExactlyInAnyOrder(1L, 2L);
  }

  @Test
  void aWriteIsRefusedWhileTheCallersOwnStatementKeepsItFromCommitting() throws Exception {
    Connection connection = database.create(SQLITE, JAR).connection();
    try (Statement unfinished = connection.createStatement()) {
      unfinished.execute("INSERT INTO jar VALUES (1, 'a') RETURNING id");
      assertThat(assertFails(ErrorCode.BUSY, () -> ADD.execute(Db.of(connection), jar(2))))
          .hasMessageContaining("close it");
    }
    ADD.execute(Db.of(connection), jar(3));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "3");
  }

  @ParameterizedTest
  @EnumSource
  void postgresSettingsArePutBack(Via via) throws Exception {
    Db db = database.create(POSTGRESQL, JAR).db(via);
    var settings =
        select(
            Type.STRING,
            "SELECT concat_ws(' ', current_user, current_setting('search_path'), current_setting('TimeZone'), current_setting('transaction_isolation')) AS v");
    Object found = settings.one(db, NONE);
    Db.ConnectionWork<Boolean> change =
        connection ->
            run(
                connection,
                "SET TimeZone = 'Asia/Tokyo'; SET search_path = ''; SET ROLE pg_monitor");
    db.withConnection(
        connection -> {
          connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
          connection.setReadOnly(true);
          return change.run(connection);
        });
    assertThat(settings.one(db, NONE)).isEqualTo(found);
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(1));
          tx.withConnection(change);
          assertThat((String) settings.one(tx, NONE)).startsWith("pg_monitor");
        });
    assertThat(settings.one(db, NONE)).isEqualTo(found);
  }

  @ParameterizedTest
  @EnumSource
  void sqlitePragmasArePutBack(Via via) throws Exception {
    Db db = database.create(SQLITE, JAR, "CREATE TABLE lid (jar INTEGER REFERENCES jar)").db(via);
    db.withConnection(
        connection ->
            List.of(
                run(connection, "PRAGMA foreign_keys = OFF"),
                run(connection, "PRAGMA query_only = ON")));
    assertFails(
        ErrorCode.FOREIGN_KEY_VIOLATION,
        () -> write("INSERT INTO lid VALUES (1)").execute(db, NONE));
  }

  @ParameterizedTest
  @EnumSource
  void endingTheTransactionAroundItIsReported(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db(Via.OPEN);
    QueryException failure =
        assertThrows(
            QueryException.class,
            () ->
                db.useTransaction(
                    tx -> {
                      ADD.execute(tx, jar(1));
                      tx.withConnection(
                          connection -> {
                            connection.rollback();
                            return true;
                          });
                    }));
    assertThat(failure.errorCode())
        .isEqualTo(dialect == SQLITE ? ErrorCode.TRANSACTION_ABORTED : ErrorCode.COMMIT_UNKNOWN);
    ADD.execute(db, jar(2));
    assertThat(IDS.list(db, NONE)).containsExactly(2L);
  }

  @ParameterizedTest
  @EnumSource
  void aCommitByPlainJdbcIsNeitherRetriedNorReportedAsUndone(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db(Via.OPEN);
    assertFails(
        ErrorCode.COMMIT_UNKNOWN,
        () ->
            db.useTransaction(
                TransactionOptions.defaults().retries(2),
                tx -> {
                  ADD.execute(tx, jar(1));
                  try {
                    tx.withConnection(
                        connection -> {
                          connection.commit();
                          return run(connection, "SELECT missing");
                        });
                  } catch (QueryException e) {
                    throw new ConflictException(ErrorCode.BUSY, "again", e);
                  }
                }));
    assertThat(IDS.list(db, NONE)).containsExactly(1L);
  }

  @ParameterizedTest
  @EnumSource
  void plainJdbcCannotWriteOnceItsTransactionHasTimedOut(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    Db other =
        database.useUrl(database.url() + (dialect == SQLITE ? "&busy_timeout=600000" : "")).db();
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            db.withTimeout(Duration.ofMillis(300))
                .useTransaction(
                    tx -> {
                      ADD.execute(tx, jar(1));
                      tx.withConnection(
                          connection -> {
                            ADD.execute(other, jar(1));
                            run(connection, "INSERT INTO jar VALUES (2, 'late')");
                            connection.commit();
                            return true;
                          });
                    }));
    assertThat(IDS.list(db, NONE)).containsExactly(1L);
  }

  @Test
  void anUnfinishedWriteThatCannotCommitIsReported() throws Exception {
    database.create(
        SQLITE, JAR, "CREATE TABLE lid (jar INTEGER REFERENCES jar DEFERRABLE INITIALLY DEFERRED)");
    try (Db db = Db.open(database.url())) {
      assertFails(
          ErrorCode.FOREIGN_KEY_VIOLATION,
          () ->
              db.withConnection(
                  connection ->
                      connection
                          .createStatement()
                          .execute("INSERT INTO lid VALUES (1) RETURNING jar")));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDeadlineThatRacesPlainJdbcTellsTheTruthAndSparesTheConnection(Via via) throws Exception {
    Db db = database.create(SQLITE, JAR).db(via);
    Set<Long> stopped = new HashSet<>();
    for (long id = 0; id < 600; id++) {
      String sql = "insert into jar values (" + id + ", " + id + ")";
      try {
        db.withTimeout(Duration.ofNanos(20_000 + 2_000 * id))
            .withConnection(connection -> run(connection, sql));
        assertThat(IDS.list(db, NONE)).contains(id);
      } catch (TimedOutException e) {
        stopped.add(id);
      } catch (QueryException e) {
        assertThat(e.errorCode()).isEqualTo(ErrorCode.COMMIT_UNKNOWN);
      }
    }
    assertThat(IDS.list(db, NONE)).noneMatch(stopped::contains);
  }

  @Test
  void theDriversFailureOnAStatementThatWasClosedUnderItIsTheTimeout() throws Exception {
    Db db = database.create(SQLITE, JAR).db(Via.OPEN);
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            db.withTimeout(Duration.ofMillis(200))
                .withConnection(
                    connection -> {
                      Statement statement = connection.createStatement();
                      while (!statement.isClosed()) {
                        Thread.onSpinWait();
                      }
                      throw new NullPointerException();
                    }));
  }

  @Test
  void aStoppedBodysStatementCannotReachTheNextWritersTransaction() throws Exception {
    Db db = database.create(SQLITE, JAR).db(Via.OPEN);
    assertFails(
        ErrorCode.TIMEOUT,
        () ->
            db.withTimeout(Duration.ofMillis(300))
                .withConnection(
                    connection -> {
                      Statement statement = connection.createStatement();
                      db.async(
                              tx -> {
                                ADD.execute(tx, jar(1));
                                return assertThrows(
                                    SQLException.class,
                                    () -> statement.execute("INSERT INTO jar VALUES (2, 'late')"));
                              })
                          .join();
                      return statement.execute("SELECT 1");
                    }));
    assertThat(IDS.list(db, NONE)).containsExactly(1L);
  }
}

package dev.querybundle.internal.run;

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
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TransactionOptions;
import dev.querybundle.TransactionOptions.Isolation;
import dev.querybundle.ViolationException;
import dev.querybundle.spi.Type;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionTemplate;

@Timeout(120)
final class TransactionsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  private static final TransactionOptions PLAIN = TransactionOptions.defaults();

  private List<String> kept() throws SQLException {
    return database.committed("SELECT id FROM jar ORDER BY id");
  }

  private static void send(Connection connection, String sql) throws SQLException {
    try (var statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @OnEveryDb
  void aBodyCommitsOnReturnRollsBackOnAThrowAndNestsBySavepoint(Dialect dialect, Via via)
      throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    assertThatThrownBy(
            () ->
                db.useTransaction(
                    tx -> {
                      ADD.execute(tx, jar(9));
                      throw new IOException("mine");
                    }))
        .isInstanceOf(IOException.class);
    long added =
        db.transaction(
            tx -> {
              ADD.execute(tx, jar(1));
              assertFails(
                  ErrorCode.UNIQUE_VIOLATION,
                  () ->
                      tx.useTransaction(
                          in -> {
                            in.useTransaction(deep -> ADD.execute(deep, jar(2)));
                            ADD.execute(in, jar(1));
                          }));
              return tx.transaction(in -> ADD.execute(in, jar(3)));
            });
    assertThat(added).isEqualTo(1);
    assertThat(kept()).containsExactly("1", "3");
  }

  @OnBoth
  void theCallersTransactionIsJoinedAndNeverEnded(Dialect dialect) throws Exception {
    Connection connection = database.create(dialect, JAR).connection();
    Db.VoidWork<RuntimeException> work =
        db -> {
          db.useTransaction(tx -> ADD.execute(tx, jar(1)));
          ADD.executeOne(db, jar(2));
          ADD.batch(db, List.of(jar(3)));
          assertThat(IDS.stream(db, NONE)).hasSize(3);
          assertFails(
              ErrorCode.INVALID_OPTIONS, () -> db.useTransaction(PLAIN.retries(1), tx -> {}));
        };
    connection.setAutoCommit(false);
    work.run(Db.of(connection));
    connection.rollback();
    connection.setAutoCommit(true);
    send(connection, "BEGIN");
    work.run(Db.of(connection));
    send(connection, "ROLLBACK");
    assertThat(kept()).isEmpty();
  }

  @OnBoth
  void aTransactionsDbEndsWithItsBody(Dialect dialect) throws Exception {
    Db db = database.create(dialect, JAR).db();
    Db escaped = db.transaction(tx -> tx);
    assertFails(ErrorCode.CLOSED, () -> ADD.execute(escaped, jar(1)));
    Stream<Object> rows = db.transaction(tx -> IDS.stream(tx, NONE));
    assertFails(ErrorCode.CLOSED, rows::toList);
  }

  @ParameterizedTest
  @CsvSource({"CONNECTION", "POOL", "OPEN"})
  void aSwallowedFailureOnPostgresDoesNotSeemToCommit(Via via) throws Exception {
    Db db = database.create(POSTGRESQL, JAR).db(via);
    Db.VoidWork<RuntimeException> swallow =
        tx -> {
          ADD.execute(tx, jar(1));
          assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(tx, jar(1)));
        };
    assertThat(assertFails(ErrorCode.TRANSACTION_ABORTED, () -> db.useTransaction(swallow)))
        .hasCauseInstanceOf(ViolationException.class);
    assertFails(
        ErrorCode.TRANSACTION_ABORTED,
        () ->
            db.useTransaction(
                tx ->
                    tx.withConnection(
                        connection -> assertThatThrownBy(() -> send(connection, "SELECT 1 / 0")))));
    db.useTransaction(
        tx -> {
          assertFails(ErrorCode.TRANSACTION_ABORTED, () -> tx.useTransaction(swallow));
          ADD.execute(tx, jar(2));
        });
    assertThat(kept()).containsExactly("2");
  }

  @Test
  void aFailureThatTheDriverUndidByItselfStillCommits() throws Exception {
    database.create(POSTGRESQL, JAR);
    Db db = database.useUrl(database.url() + "&autosave=always&cleanupSavepoints=true").db();
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(1));
          assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(tx, jar(1)));
        });
    assertThat(kept()).containsExactly("1");
  }

  @ParameterizedTest
  @CsvSource({"CONNECTION", "POOL", "OPEN"})
  void sqlitesOwnRollbackEndsTheWholeTransaction(Via via) throws Exception {
    Db db = database.create(SQLITE, JAR).db(via);
    var fatal = write("INSERT OR ROLLBACK INTO jar VALUES (1, 'again')");
    assertFails(
        ErrorCode.TRANSACTION_ABORTED,
        () ->
            db.useTransaction(
                tx -> {
                  ADD.execute(tx, jar(1));
                  assertFails(
                      ErrorCode.UNIQUE_VIOLATION,
                      () -> tx.useTransaction(in -> fatal.execute(in, NONE)));
                  assertFails(ErrorCode.TRANSACTION_ABORTED, () -> ADD.execute(tx, jar(2)));
                }));
    db.useTransaction(
        tx -> {
          ADD.execute(tx, jar(3));
          assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(tx, jar(3)));
        });
    assertThat(kept()).containsExactly("3");
  }

  @OnEveryDb
  void aViolationAtCommitIsReportedAndUndone(Dialect dialect, Via via) throws Exception {
    Db db =
        database
            .create(
                dialect,
                JAR,
                "CREATE TABLE lid (jar int REFERENCES jar DEFERRABLE INITIALLY DEFERRED)")
            .db(via);
    assertFails(
        ErrorCode.FOREIGN_KEY_VIOLATION,
        () ->
            db.useTransaction(
                tx -> {
                  ADD.execute(tx, jar(1));
                  write("INSERT INTO lid VALUES (7)").execute(tx, NONE);
                }));
    ADD.execute(db, jar(2));
    assertThat(kept()).containsExactly("2");
  }

  @OnEveryDb
  void readOnlyRefusesWritesAndEndsWithItsTransaction(Dialect dialect, Via via) throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    assertFails(
        ErrorCode.READ_ONLY,
        () -> db.useTransaction(PLAIN.readOnly(), tx -> ADD.execute(tx, jar(1))));
    db.useTransaction(
        tx -> {
          tx.useTransaction(
              PLAIN.readOnly(),
              in -> assertFails(ErrorCode.READ_ONLY, () -> ADD.executeOne(in, jar(1))));
          ADD.execute(tx, jar(2));
        });
    assertThat(kept()).containsExactly("2");
  }

  @Test
  void theIsolationLevelLastsOneTransaction() throws Exception {
    Db db = database.create(POSTGRESQL).db();
    var level = select(Type.STRING, "SELECT current_setting('transaction_isolation') AS v");
    Object inside =
        db.transaction(
            PLAIN.isolation(Isolation.SERIALIZABLE).readOnly(), tx -> level.one(tx, NONE));
    assertThat(inside).isEqualTo("serializable");
    assertThat(level.one(db, NONE)).isEqualTo("read committed");
  }

  @Test
  void onlyConflictsAreRetriedAndOnlyOnRequest() throws Exception {
    Db db = database.create(POSTGRESQL, JAR, "INSERT INTO jar VALUES (1, 'a')").db(Via.OPEN);
    var rename = write("UPDATE jar SET name = name || 'x'");
    AtomicInteger runs = new AtomicInteger();
    Db.VoidWork<RuntimeException> raced =
        tx -> {
          IDS.list(tx, NONE);
          if (runs.incrementAndGet() < 4) {
            rename.execute(db, NONE);
          }
          rename.execute(tx, NONE);
        };
    TransactionOptions snapshot = PLAIN.isolation(Isolation.REPEATABLE_READ);
    assertFails(ErrorCode.SERIALIZATION_FAILURE, () -> db.useTransaction(snapshot, raced));
    db.useTransaction(snapshot.retries(5), raced);
    assertFails(
        ErrorCode.UNIQUE_VIOLATION,
        () ->
            db.useTransaction(
                PLAIN.retries(5), tx -> ADD.execute(tx, jar(runs.incrementAndGet() - 4))));
    assertThat(runs).hasValue(5);
  }

  @Test
  void sqliteTakesTheWriteLockFirstAndRetriesBusy() throws Exception {
    database.create(SQLITE, JAR).useUrl(database.url() + "&busy_timeout=1");
    Db one = database.db();
    Db other = database.db();
    CompletableFuture<Long> waiting =
        one.transaction(
            tx -> {
              assertFails(ErrorCode.BUSY, () -> other.useTransaction(second -> {}));
              return other.async(PLAIN.retries(1000), second -> ADD.execute(second, jar(1)));
            });
    assertThat(waiting.get()).isEqualTo(1);
  }

  @Test
  void aCommitThatLosesItsConnectionIsUnknownAndNotRetried() throws Exception {
    Db db =
        database
            .create(
                POSTGRESQL,
                JAR,
                "CREATE FUNCTION quit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(9); RETURN NULL; END $$",
                "CREATE CONSTRAINT TRIGGER quit AFTER INSERT ON jar INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION quit()")
            .db(Via.OPEN);
    AtomicInteger runs = new AtomicInteger();
    assertFails(
        ErrorCode.COMMIT_UNKNOWN,
        () ->
            db.useTransaction(
                PLAIN.retries(3), tx -> ADD.execute(tx, jar(runs.incrementAndGet()))));
    assertFails(ErrorCode.COMMIT_UNKNOWN, () -> ADD.execute(db, jar(5)));
    var quit = select(Type.ANY, "SELECT pg_terminate_backend(pg_backend_pid()) AS v, pg_sleep(9)");
    assertFails(ErrorCode.CONNECTION_FAILED, () -> db.useTransaction(tx -> quit.one(tx, NONE)));
    assertThat(runs).hasValue(1);
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"SQLITE, true", "SQLITE, false", "POSTGRESQL, true", "POSTGRESQL, false"})
  void joiningSharesSpringsTransactionAndCommitsOutsideOne(Dialect dialect, boolean autoCommit)
      throws Exception {
    DataSource pool = database.create(dialect, JAR).pool(autoCommit, 1);
    Db db = Db.joining(new TransactionAwareDataSourceProxy(pool));
    TransactionTemplate spring = new TransactionTemplate(new DataSourceTransactionManager(pool));
    spring.executeWithoutResult(
        status -> {
          ADD.execute(db, jar(1));
          db.useTransaction(tx -> ADD.execute(tx, jar(2)));
          status.setRollbackOnly();
        });
    spring.executeWithoutResult(status -> ADD.executeOne(db, jar(3)));
    ADD.execute(db, jar(4));
    ADD.execute(Db.joining(pool), jar(5));
    assertThat(kept()).containsExactly("3", "4", "5");
  }

  @OnEveryDb
  void plainJdbcSharesTheTransactionAndItsFailuresAreTranslated(Dialect dialect, Via via)
      throws Exception {
    Db db = database.create(dialect, JAR).db(via);
    Db.ConnectionWork<Boolean> add =
        connection -> {
          send(connection, "INSERT INTO jar VALUES (1, 'a')");
          return connection.getAutoCommit();
        };
    assertFails(
        ErrorCode.UNIQUE_VIOLATION,
        () ->
            db.useTransaction(
                tx -> {
                  assertThat(tx.withConnection(add)).isFalse();
                  tx.withConnection(add);
                }));
    assertThat(db.withConnection(add)).isTrue();
    if (via != Via.CONNECTION) {
      db.withConnection(
          connection -> {
            send(connection, "BEGIN");
            send(connection, "DELETE FROM jar");
            return null;
          });
    }
    ADD.execute(db, jar(2));
    assertThat(kept()).containsExactly("1", "2");
  }
}

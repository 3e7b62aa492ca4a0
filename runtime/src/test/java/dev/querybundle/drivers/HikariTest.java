package dev.querybundle.drivers;

import static dev.querybundle.Dialect.POSTGRESQL;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What HikariCP does that the runtime must allow for. */
@Timeout(120)
final class HikariTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void aStarOutlivesANewColumnThoughThePoolDropsConnectionsForThatError() throws Exception {
    database.create(POSTGRESQL, JAR, "CREATE TABLE log (id int)");
    Db db = Db.of(database.pool(true, 1));
    var read = select(Type.INTEGER, "SELECT *, id AS v FROM jar WHERE id = ?", ID);
    var add =
        scalars(
            Type.INTEGER,
            query(Effect.WRITE, "INSERT INTO jar VALUES (?, ?) RETURNING *, id AS v", ID, NAME));
    for (long id = 0; id < 16; id++) {
      if (id % 8 == 7) {
        database.run("ALTER TABLE jar ADD c" + id + " int");
      }
      long next = id;
      db.useTransaction(
          tx -> {
            write("INSERT INTO log VALUES (?)", ID).execute(tx, args(next));
            assertThat(next < 8 ? read.list(tx, args(next)) : NONE).isEmpty();
            assertThat(add.one(tx, jar(next))).isEqualTo(next);
          });
    }
    assertThat(database.committed("SELECT count(*) FROM log")).containsExactly("16");
  }

  @Test
  void thePoolStillEndsAnAbandonedTransactionInWhichOnlyAStarRan() throws Exception {
    HikariDataSource pool = database.create(POSTGRESQL, JAR).pool(false, 1);
    Connection connection = pool.getConnection();
    Db db = Db.of(connection);
    connection.commit();
    select(Type.INTEGER, "SELECT *, id AS v FROM jar").list(db, NONE);
    connection.close();
    database.run("BEGIN; LOCK jar NOWAIT; COMMIT");
  }

  @Test
  void thePoolsSchemaHoldsWithAutocommitOff() throws Exception {
    database.create(POSTGRESQL, JAR, "CREATE SCHEMA pooled", "CREATE TABLE pooled.jar (LIKE jar)");
    ADD.execute(Db.of(database.pool(false, 1, config -> config.setSchema("pooled"))), jar(1));
    assertThat(database.committed("SELECT id FROM pooled.jar")).containsExactly("1");
  }

  @ParameterizedTest
  @CsvSource({
    "POSTGRESQL, true, readOnlyMode=transaction",
    "POSTGRESQL, false, readOnlyMode=transaction",
    "POSTGRESQL, false, readOnlyMode=always",
    "SQLITE, true, jdbc.explicit_readonly=true",
    "SQLITE, false, jdbc.explicit_readonly=true"
  })
  void aReadOnlyPoolRefusesEveryWrite(Dialect dialect, boolean autoCommit, String setting)
      throws Exception {
    database.create(dialect, JAR).useUrl(database.url() + "&" + setting);
    Db db = Db.of(database.pool(autoCommit, 1, config -> config.setReadOnly(true)));
    var returning =
        scalars(
            Type.INTEGER, query(Effect.WRITE, "INSERT INTO jar VALUES (1, 'a') RETURNING id AS v"));
    assertFails(ErrorCode.READ_ONLY, () -> ADD.execute(db, jar(1)));
    assertFails(ErrorCode.READ_ONLY, () -> ADD.batch(db, List.of(jar(1))));
    assertFails(ErrorCode.READ_ONLY, () -> returning.stream(db, NONE));
    assertFails(ErrorCode.READ_ONLY, () -> db.useTransaction(tx -> ADD.execute(tx, jar(1))));
    db.useTransaction(tx -> assertThat(IDS.list(tx, NONE)).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void thePoolsIsolationHoldsUnlessATransactionSetsItsOwn(boolean autoCommit) throws Exception {
    HikariDataSource pool =
        database
            .create(POSTGRESQL)
            .pool(
                autoCommit,
                1,
                config -> {
                  config.setTransactionIsolation("TRANSACTION_REPEATABLE_READ");
                  config.setIsolateInternalQueries(true);
                  config.setConnectionTestQuery("SELECT 1");
                });
    Db db = Db.of(pool);
    var level = select(Type.STRING, "SELECT current_setting('transaction_isolation') AS v");
    TransactionOptions own =
        TransactionOptions.defaults().isolation(TransactionOptions.Isolation.SERIALIZABLE);
    db.useTransaction(own, tx -> assertThat(level.one(tx, NONE)).isEqualTo("serializable"));
    db.useTransaction(tx -> assertThat(level.one(tx, NONE)).isEqualTo("repeatable read"));
    assertThat(level.one(db, NONE)).isEqualTo("repeatable read");
  }

  /** A connection that outlives maxLifetime is retired in this way. */
  @ParameterizedTest
  @EnumSource
  void aConnectionThatIsRetiredInUseFinishesItsWorkAndTakesItsStatementsAlong(Dialect dialect)
      throws Exception {
    HikariDataSource pool = database.create(dialect, JAR).pool(true, 1);
    Db db = Db.of(pool);
    for (long id = 0; id < 3; id++) {
      long next = id;
      db.useTransaction(
          tx -> {
            pool.getHikariPoolMXBean().softEvictConnections();
            ADD.execute(tx, jar(next));
          });
    }
    assertThat(IDS.list(db, NONE)).containsExactly(0L, 1L, 2L);
  }
}

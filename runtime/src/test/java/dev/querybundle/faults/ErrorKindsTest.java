package dev.querybundle.faults;

import static dev.querybundle.Dialect.POSTGRESQL;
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
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.querybundle.ConflictException;
import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.NoRowException;
import dev.querybundle.QueryException;
import dev.querybundle.TimedOutException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.sqlite.SqliteVersion;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.PGProperty;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionTemplate;

@Timeout(120)
final class ErrorKindsTest {
  private static final RowQuery<List<?>, Object> NAP = select(Type.ANY, "SELECT pg_sleep(20) AS v");

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void theServersLimitIsATimeout() throws Exception {
    Db db =
        database
            .create(POSTGRESQL)
            .useUrl(database.url() + "&options=-cstatement_timeout=200")
            .db();
    assertThat(assertThrows(TimedOutException.class, () -> NAP.list(db, NONE)).code())
        .isEqualTo(3300);
  }

  @Test
  void theDriversLimitIsATimeoutOrIsRefusedByAnOldDriver() throws Exception {
    database.create(POSTGRESQL).useUrl(database.url() + "&queryTimeout=1");
    if (PGProperty.forName("queryTimeout") == null) {
      assertThat(assertFails(ErrorCode.CONNECTION_FAILED, () -> database.db(Via.OPEN)))
          .hasMessageContaining("too old");
    } else {
      assertFails(ErrorCode.TIMEOUT, () -> NAP.list(database.db(Via.OPEN), NONE));
    }
  }

  @Test
  void springsTimeoutIsOneToo() throws Exception {
    DataSource pool = database.create(POSTGRESQL).pool(true, 1);
    TransactionTemplate spring = new TransactionTemplate(new DataSourceTransactionManager(pool));
    spring.setTimeout(1);
    Db db = Db.joining(new TransactionAwareDataSourceProxy(pool));
    assertThrows(TimedOutException.class, () -> spring.execute(status -> NAP.list(db, NONE)));
  }

  @Test
  void anotherServersConnectionFailureSparesOurs() throws Exception {
    Db db = database.create(POSTGRESQL, JAR).db(Via.OPEN);
    var remote =
        write(query(Effect.CALL, "DO $$ BEGIN RAISE 'no route' USING ERRCODE = '08001'; END $$"));
    assertFails(ErrorCode.DATABASE_ERROR, () -> remote.execute(db, NONE));
    db.useTransaction(
        tx -> {
          assertFails(
              ErrorCode.DATABASE_ERROR,
              () -> tx.useTransaction(inner -> remote.execute(inner, NONE)));
          ADD.execute(tx, jar(1));
        });
    assertThat(IDS.list(db, NONE)).containsExactly(1L);
  }

  @Test
  void conflictsAndMissingRowsHaveClassesOfTheirOwn() throws Exception {
    Db db = database.create(SQLITE, JAR).db(Via.OPEN);
    assertThrows(NoRowException.class, () -> IDS.one(db, NONE));
    assertThrows(NoRowException.class, () -> write("DELETE FROM jar").executeOne(db, NONE));
    assertThrows(ConflictException.class, () -> db.useTransaction(tx -> ADD.execute(db, jar(1))));
  }

  @Test
  void sqlThatAnOlderSqliteRefusesSaysSo() throws Exception {
    Connection connection = database.create(SQLITE).connection();
    boolean older =
        !connection
            .getMetaData()
            .getDatabaseProductVersion()
            .startsWith(SqliteVersion.OF_BUILD + ".");
    assertThat(older)
        .as("OF_BUILD names the pinned driver")
        .isEqualTo(System.getProperty("sqlite-jdbc.version") != null);
    QueryException failure =
        assertFails(
            ErrorCode.DATABASE_ERROR,
            () -> select(Type.ANY, "SELECT novel(1) AS v").list(Db.of(connection), NONE));
    assertThat(failure.getMessage().contains("older than the build's")).isEqualTo(older);
    assertThat(assertFails(ErrorCode.DATABASE_ERROR, () -> IDS.list(Db.of(connection), NONE)))
        .hasMessageNotContaining("older");
  }

  @ParameterizedTest
  @EnumSource
  void aReadOnlyTransactionRefusesWritesWhateverTheDriversAutosave(Handle kind) throws Exception {
    Connection real =
        database
            .create(POSTGRESQL, JAR)
            .useUrl(database.url() + "&autosave=always&cleanupSavepoints=true")
            .connection();
    Db db = Db.of(kind.around(real, () -> {}));
    QueryException failure =
        assertThrows(
            QueryException.class,
            () ->
                db.useTransaction(
                    TransactionOptions.defaults().readOnly(), tx -> ADD.execute(tx, jar(1))));
    assertThat(failure.errorCode())
        .isIn(
            ErrorCode.READ_ONLY,
            kind == Handle.OPAQUE ? ErrorCode.INVALID_OPTIONS : ErrorCode.READ_ONLY);
    assertThat(IDS.list(db, NONE)).isEmpty();
  }
}

package dev.querybundle.internal.run;

import static dev.querybundle.Dialect.SQLITE;
import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NAME;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.JdbcCensus;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Type;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
final class StatementCacheTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void aStatementIsPreparedOnceThroughAPoolAndAcrossDbs() throws Exception {
    DataSource pool = database.create(SQLITE, JAR).pool(true, 1);
    for (long id = 0; id < 3; id++) {
      ADD.executeOne(Db.of(pool), jar(id));
      try (Connection connection = pool.getConnection()) {
        ADD.executeOne(Db.of(connection), jar(id + 10));
      }
    }
    assertThat(database.census().prepared())
        .filteredOn(sql -> sql.matches("(INSERT|BEGIN IMMEDIATE|COMMIT|SELECT last).*"))
        .hasSize(3);
  }

  @Test
  void theCacheIsBoundedAndSparesAStatementInUse() throws Exception {
    Db db = database.create(SQLITE, JAR, "INSERT INTO jar VALUES (1, 'a'), (2, 'b')").db();
    Iterator<Object> open = IDS.stream(db, NONE).iterator();
    for (long i = 0; i < 600; i++) {
      assertThat(select(Type.INTEGER, "SELECT " + i + " AS v").one(db, NONE)).isEqualTo(i);
    }
    assertThat(open).toIterable().containsExactly(1L, 2L);
  }

  @Test
  void aStatementThatFailedIsReplaced() throws Exception {
    Db db = database.create(SQLITE).db();
    var parse = select(Type.STRING, "SELECT json(?) AS v", NAME);
    assertFails(ErrorCode.DATABASE_ERROR, () -> parse.one(db, args("{")));
    assertThat(parse.one(db, args("{}"))).isEqualTo("{}");
  }

  @OnBoth
  void aStarSurvivesASchemaChangeUnderItsCachedStatement(Dialect dialect) throws Exception {
    Db db =
        database
            .create(dialect, "CREATE TABLE t (a int, v text)", "INSERT INTO t VALUES (1, 'kept')")
            .db();
    var star = select(Type.STRING, "SELECT * FROM t");
    for (String change :
        List.of("ALTER TABLE t ADD b int", "ALTER TABLE t DROP a", "ALTER TABLE t DROP b")) {
      for (int run = 0; run < 7; run++) {
        db.useTransaction(tx -> assertThat(star.one(tx, NONE)).isEqualTo("kept"));
        assertThat(star.one(db, NONE)).isEqualTo("kept");
      }
      database.run(change);
    }
  }

  @OnBoth
  void aPoolRollsBackAnAbandonedTransaction(Dialect dialect) throws Exception {
    DataSource pool = database.create(dialect, JAR).pool(true, 1);
    ADD.execute(Db.of(pool), jar(1));
    Db stale;
    try (Connection connection = pool.getConnection()) {
      stale = Db.of(connection);
      connection.setAutoCommit(false);
      ADD.execute(stale, jar(2));
    }
    assertFails(ErrorCode.CLOSED, () -> ADD.execute(stale, jar(3)));
    assertThat(IDS.list(Db.of(pool), NONE)).containsExactly(1L);
  }

  @Test
  void aStatementIsCachedInsideTheTransactionOfAPooledConnectionsOwner() throws Exception {
    DataSource pool = database.create(SQLITE, JAR).pool(false, 1);
    try (Connection connection = pool.getConnection()) {
      ADD.execute(Db.of(connection), jar(1));
      connection.commit();
      ADD.execute(Db.of(connection), jar(2));
    }
    assertThat(IDS.list(Db.of(pool), NONE)).containsExactly(1L);
    assertThat(database.census().prepared()).filteredOn(sql -> sql.startsWith("INSERT")).hasSize(1);
  }

  @Test
  void textIsRightInADatabaseThatTurnsUtf16AfterItsFirstRead() throws Exception {
    Db db = database.useUrl("jdbc:sqlite::memory:").db();
    assertThat(select(Type.STRING, "SELECT 'é' AS v").one(db, NONE)).isEqualTo("é");
    write(query(Effect.COMMAND, "PRAGMA encoding = 'UTF-16le'")).execute(db, NONE);
    write(query(Effect.COMMAND, JAR)).execute(db, NONE);
    ADD.execute(db, args(1L, "größe 🍯"));
    assertThat(select(Type.STRING, "SELECT name AS v FROM jar").one(db, NONE))
        .isEqualTo("größe 🍯");
  }

  @Test
  void theCallerStillGetsGeneratedKeys() throws Exception {
    Connection connection = database.create(SQLITE, JAR).connection();
    ADD.execute(Db.of(connection), jar(4));
    try (var statement = connection.prepareStatement("insert into jar (name) values ('next')")) {
      statement.executeUpdate();
      try (ResultSet keys = statement.getGeneratedKeys()) {
        assertThat(keys.next() ? keys.getLong(1) : 0).isEqualTo(5);
      }
    }
  }

  @Test
  void theCacheDoesNotKeepAClosedConnectionAlive() throws Exception {
    WeakReference<Connection> closed = usedAndClosed();
    for (int attempt = 0; attempt < 20 && closed.get() != null; attempt++) {
      System.gc();
    }
    assertThat(closed.get()).isNull();
  }

  private static WeakReference<Connection> usedAndClosed() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite::memory:")) {
      select(Type.INTEGER, "SELECT 1 AS v").one(Db.of(connection), NONE);
      return new WeakReference<>(connection);
    }
  }

  @OnBoth
  void aWrapperThatWillNotUnwrapTakesThePlainPath(Dialect dialect) throws Exception {
    Connection opaque =
        JdbcCensus.proxy(
            Connection.class,
            database.create(dialect, JAR).connection(),
            (method, arguments, result) -> method.equals("isWrapperFor") ? (Object) false : result);
    Db db = Db.of(opaque);
    db.useTransaction(
        tx -> ADD.batch(tx, LongStream.range(0, 300).mapToObj(id -> jar(id)).toList()));
    assertFails(ErrorCode.TOO_MANY_ROWS, () -> write("DELETE FROM jar").executeOne(db, NONE));
    assertThat(IDS.stream(db, NONE)).hasSize(300);
  }
}

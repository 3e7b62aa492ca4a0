package dev.querybundle.faults;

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

import dev.querybundle.DatabaseFixture;
import dev.querybundle.DatabaseFixture.Via;
import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.TestQueries;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.RowQuery;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The fixture counts what each test leaves open. */
@Timeout(300)
final class FailurePathsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  /** A pool would reset what we left changed, so this data source looks as each one comes back. */
  @ParameterizedTest
  @CsvSource({"SQLITE, true", "SQLITE, false", "POSTGRESQL, true", "POSTGRESQL, false"})
  void aBorrowedConnectionReturnsAsItCameAfterEveryFailure(Dialect dialect, boolean autoCommit)
      throws Exception {
    Connection real = database.create(dialect, JAR, "INSERT INTO jar VALUES (0, 'a')").connection();
    real.setAutoCommit(autoCommit);
    String found = settingsOf(real, dialect);
    AtomicInteger loans = new AtomicInteger();
    Db db =
        Db.of(
            Handle.handingOut(
                () -> {
                  loans.incrementAndGet();
                  return Handle.TRANSPARENT.around(real, loans::decrementAndGet);
                }));
    for (Map.Entry<String, Runnable> path : failures(db).entrySet()) {
      path.getValue().run();
      assertThat(loans).as(path.getKey()).hasValue(0);
      assertThat(database.census().leaks()).as(path.getKey()).isEmpty();
      assertThat(settingsOf(real, dialect)).as(path.getKey()).isEqualTo(found);
      assertThat(IDS.list(db, NONE)).as(path.getKey()).containsExactly(0L);
    }
    real.setAutoCommit(true);
    Patience.untilNoThreadIsLeft();
  }

  @ParameterizedTest
  @EnumSource
  void aPoolOfOneIsFitAfterEveryFailure(Dialect dialect) throws Exception {
    database.create(dialect, JAR, "INSERT INTO jar VALUES (0, 'a')");
    Db db = database.open(DbOptions.defaults().poolSize(1).maxWait(Duration.ZERO));
    failures(db).values().forEach(Runnable::run);
    ADD.execute(db, jar(1));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("0", "1");
  }

  @ParameterizedTest
  @EnumSource
  void plainJdbcBehindAWrapperThatWillNotUnwrapReturnsInAutocommit(Dialect dialect)
      throws Exception {
    Connection real = database.create(dialect, JAR).connection();
    Db db = Db.of(Handle.handingOut(() -> Handle.OPAQUE.around(real, () -> {})));
    db.withConnection(
        connection -> {
          connection.setAutoCommit(false);
          return ADD.execute(Db.of(connection), jar(1));
        });
    assertThat(real.getAutoCommit()).isTrue();
    assertThat(IDS.list(db, NONE)).isEmpty();
  }

  @Test
  void aRefusalThatMakesHikariDropTheConnectionIsNotAnUnknownCommit() throws Exception {
    Db db = database.create(Dialect.POSTGRESQL, JAR).db(Via.POOL);
    var unsupported = write("DELETE FROM jar WHERE id = (SELECT max(id) FROM jar FOR UPDATE)");
    assertThat(assertFails(ErrorCode.DATABASE_ERROR, () -> unsupported.execute(db, NONE)))
        .hasMessageContaining("0A000");
  }

  private static Map<String, Runnable> failures(Db db) {
    TransactionOptions strict =
        TransactionOptions.defaults()
            .isolation(TransactionOptions.Isolation.SERIALIZABLE)
            .readOnly();
    var endless =
        select(
            Type.ANY,
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n WHERE i > 0) SELECT i AS v FROM n WHERE i = 0");
    RowQuery<List<?>, Object> badMapper =
        RowQuery.of(
            query(Effect.WRITE, "UPDATE jar SET id = 9 RETURNING id")
                .columns(Column.of("id", Type.INTEGER))
                .build(),
            TestQueries::bind,
            row -> crash());
    Iterable<List<Object>> badItems =
        () ->
            LongStream.range(1, 20_000)
                .mapToObj(id -> id < 17_000 ? jar(id) : List.of(crash()))
                .iterator();
    Map<String, Runnable> paths = new LinkedHashMap<>();
    paths.put("violation", fails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(db, jar(0))));
    paths.put(
        "violation in a batch",
        fails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.batch(db, List.of(jar(1), jar(0)))));
    paths.put(
        "bad SQL",
        fails(
            ErrorCode.DATABASE_ERROR,
            () -> select(Type.ANY, "SELECT v FROM missing").stream(db, NONE)));
    paths.put(
        "read-only",
        fails(ErrorCode.READ_ONLY, () -> db.useTransaction(strict, tx -> ADD.execute(tx, jar(1)))));
    paths.put(
        "timeout",
        fails(ErrorCode.TIMEOUT, () -> endless.list(db.withTimeout(Duration.ofMillis(50)), NONE)));
    paths.put("mapper", crashes(() -> badMapper.list(db, NONE)));
    paths.put("iterable", crashes(() -> ADD.batch(db, badItems)));
    paths.put("stream's consumer", crashes(() -> IDS.stream(db, NONE).forEach(id -> crash())));
    paths.put(
        "body with a stream open",
        crashes(
            () ->
                db.useTransaction(
                    tx -> {
                      ADD.execute(tx, jar(1));
                      assertThat(IDS.stream(tx, NONE).findFirst()).contains(0L);
                      crash();
                    })));
    paths.put(
        "plain JDBC",
        crashes(
            () ->
                db.withConnection(
                    connection -> {
                      connection.setAutoCommit(false);
                      ADD.execute(Db.of(connection), jar(1));
                      return crash();
                    })));
    return paths;
  }

  private static Object crash() {
    throw new StackOverflowError("the application's own");
  }

  private static Runnable fails(ErrorCode code, Executable call) {
    return () -> assertFails(code, call);
  }

  private static Runnable crashes(Executable call) {
    return () -> assertThrows(StackOverflowError.class, call);
  }

  private static String settingsOf(Connection connection, Dialect dialect) throws SQLException {
    String sql =
        dialect == Dialect.SQLITE
            ? "SELECT query_only || ' ' || timeout FROM pragma_query_only, pragma_busy_timeout"
            : "SELECT string_agg(setting, ' ') FROM pg_settings WHERE name ~ 'transaction|timeout'";
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      assertThat(row.next()).isTrue();
      return row.getString(1) + " " + connection.getAutoCommit() + " " + connection.isReadOnly();
    }
  }
}

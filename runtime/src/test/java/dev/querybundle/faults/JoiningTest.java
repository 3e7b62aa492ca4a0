package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.JAR;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.jar;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.JdbcCensus;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqlite.SQLiteDataSource;

@Timeout(120)
final class JoiningTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  /** What a handle lets its holder see of the connection behind it. */
  enum Handle {
    TRANSPARENT,
    OWN_METADATA,
    OPAQUE
  }

  /** Frameworks and pools as they differ in the wild, around real connections. */
  private static Connection handle(Connection real, Handle kind, Runnable onClose) {
    AtomicBoolean closed = new AtomicBoolean();
    InvocationHandler handler =
        (self, method, arguments) -> {
          String name = method.getName();
          if (name.equals("close")) {
            if (!closed.getAndSet(true)) {
              onClose.run();
            }
            return null;
          }
          if (name.equals("isClosed") || (name.equals("isWrapperFor") && kind == Handle.OPAQUE)) {
            return name.equals("isClosed") && closed.get();
          }
          if (name.equals("getMetaData") && kind != Handle.TRANSPARENT) {
            return JdbcCensus.proxy(
                DatabaseMetaData.class,
                real.getMetaData(),
                (called, unused, result) -> called.equals("getConnection") ? self : result);
          }
          try {
            return method.invoke(real, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Connection)
        Proxy.newProxyInstance(
            JoiningTest.class.getClassLoader(), new Class<?>[] {Connection.class}, handler);
  }

  private static DataSource handingOut(Supplier<Connection> connections) {
    return new SQLiteDataSource() {
      @Override
      public Connection getConnection() {
        return connections.get();
      }
    };
  }

  static Stream<Object[]> handles() {
    return Stream.of(Dialect.values())
        .flatMap(dialect -> Stream.of(Handle.values()).map(kind -> new Object[] {dialect, kind}));
  }

  @ParameterizedTest
  @MethodSource("handles")
  void aBoundTransactionIsJoinedAndNotCommitted(Dialect dialect, Handle kind) throws Exception {
    Connection bound = database.create(dialect, JAR).connection();
    Db db = Db.joining(handingOut(() -> handle(bound, kind, () -> {})));
    bound.setAutoCommit(false);
    ADD.execute(db, jar(1));
    db.useTransaction(tx -> ADD.execute(tx, jar(2)));
    assertThat(IDS.stream(db, NONE)).containsExactly(1L, 2L);
    assertFails(ErrorCode.UNIQUE_VIOLATION, () -> ADD.execute(db, jar(1)));
    if (dialect == Dialect.POSTGRESQL) {
      assertFails(ErrorCode.TRANSACTION_ABORTED, () -> ADD.execute(db, jar(5)));
    }
    bound.rollback();
    ADD.execute(db, jar(3));
    bound.setAutoCommit(true);
    assertThat(database.committed("SELECT id FROM jar")).containsExactly("3");
  }

  @ParameterizedTest
  @EnumSource
  void aTransactionBegunBySqlOutlivesPlainJdbc(Dialect dialect) throws Exception {
    Connection bound = database.create(dialect, JAR).connection();
    Db db = Db.joining(handingOut(() -> handle(bound, Handle.TRANSPARENT, () -> {})));
    try (java.sql.Statement framework = bound.createStatement()) {
      framework.execute("BEGIN");
      ADD.execute(db, jar(1));
      db.withConnection(Connection::getCatalog);
      assertThat(database.committed("SELECT id FROM jar")).isEmpty();
      framework.execute("COMMIT");
    }
    assertThat(database.committed("SELECT id FROM jar")).containsExactly("1");
  }

  @ParameterizedTest
  @MethodSource("handles")
  void aPoolThatNeitherCommitsNorRollsBackLosesNoWrite(Dialect dialect, Handle kind)
      throws Exception {
    database.create(dialect, JAR);
    Deque<Connection> idle =
        new ArrayDeque<>(List.of(database.connection(), database.connection()));
    for (Connection connection : idle) {
      connection.setAutoCommit(false);
    }
    Db db =
        Db.joining(
            handingOut(
                () -> {
                  Connection real = idle.pop();
                  return handle(real, kind, () -> idle.push(real));
                }));
    ADD.execute(db, jar(1));
    db.useTransaction(tx -> ADD.execute(tx, jar(2)));
    assertThat(database.committed("SELECT id FROM jar ORDER BY id")).containsExactly("1", "2");
    assertThat(idle).hasSize(2);
    for (Connection connection : idle) {
      assertThat(connection.getAutoCommit()).isFalse();
      connection.setAutoCommit(true);
    }
  }
}

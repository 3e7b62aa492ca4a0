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
import dev.querybundle.TestQueries;
import dev.querybundle.spi.Type;
import java.sql.Connection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

@Timeout(120)
final class JoiningTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  static Stream<Object[]> handles() {
    return Stream.of(Dialect.values())
        .flatMap(dialect -> Stream.of(Handle.values()).map(kind -> new Object[] {dialect, kind}));
  }

  @ParameterizedTest
  @MethodSource("handles")
  void aBoundTransactionIsJoinedAndNotCommitted(Dialect dialect, Handle kind) throws Exception {
    Connection bound = database.create(dialect, JAR).connection();
    Db db = Db.joining(Handle.handingOut(() -> kind.around(bound, () -> {})));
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
    Db db = Db.joining(Handle.handingOut(() -> Handle.TRANSPARENT.around(bound, () -> {})));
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
            Handle.handingOut(
                () -> {
                  Connection real = idle.pop();
                  return kind.around(real, () -> idle.push(real));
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

  @Test
  void aReadInsideTheFrameworksTransactionPassesOverTheReplicas() throws Exception {
    DataSource pool = database.create(Dialect.POSTGRESQL, JAR).pool(true, 2);
    DataSource proxy = new TransactionAwareDataSourceProxy(pool);
    Db replica = Db.of(database.connection());
    var backend = TestQueries.select(Type.INTEGER, "SELECT pg_backend_pid() AS v");
    for (Db primary :
        List.of(
            Db.joining(proxy),
            Db.managed(proxy, TransactionSynchronizationManager::isActualTransactionActive))) {
      Db db = primary.withReplicas(replica);
      new TransactionTemplate(new DataSourceTransactionManager(pool))
          .executeWithoutResult(
              status -> {
                ADD.execute(db, jar(1));
                assertThat(IDS.list(db, NONE)).containsExactly(1L);
                status.setRollbackOnly();
              });
      assertThat(backend.one(db, NONE)).isEqualTo(backend.one(replica, NONE));
    }
  }

  @Test
  void aFrameworkWhoseConnectionIsNotHandedOutIsRefused() throws Exception {
    Db db = Db.managed(database.create(Dialect.POSTGRESQL, JAR).pool(false, 2), () -> true);
    assertFails(ErrorCode.INVALID_OPTIONS, () -> ADD.execute(db, jar(1)));
  }

  @ParameterizedTest
  @MethodSource("handles")
  void aPoolThatLendsInAnyOrderLosesNoWrite(Dialect dialect, Handle kind) throws Exception {
    database.create(dialect, JAR);
    List<Connection> idle =
        new ArrayList<>(
            List.of(database.connection(), database.connection(), database.connection()));
    for (Connection connection : idle) {
      connection.setAutoCommit(false);
    }
    Random random = new Random(1);
    Db db =
        Db.joining(
            Handle.handingOut(
                () -> {
                  Connection real = idle.remove(random.nextInt(idle.size()));
                  return kind.around(real, () -> idle.add(real));
                }));
    for (int id = 0; id < 100; id++) {
      ADD.execute(db, jar(id));
    }
    assertThat(database.committed("SELECT id FROM jar")).hasSize(100);
    for (Connection connection : idle) {
      connection.setAutoCommit(true);
    }
  }
}

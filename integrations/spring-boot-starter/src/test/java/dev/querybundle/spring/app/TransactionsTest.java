package dev.querybundle.spring.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.ViolationException;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

@ParameterizedClass(name = "{0}, autocommit {1}, JPA {2}")
@CsvSource({
  "SQLITE,true,false",
  "SQLITE,false,false",
  "POSTGRESQL,true,false",
  "POSTGRESQL,false,false",
  "POSTGRESQL,true,true"
})
final class TransactionsTest {
  private static final AccountId ANN = new AccountId(1);

  @TempDir static Path folder;
  private static ConfigurableApplicationContext application;

  /** Connections of its own, which see only what is committed. */
  private static JdbcTemplate outsider;

  private final Dialect dialect;
  private final Db db = application.getBean(Db.class);
  private final Ledger ledger = application.getBean(Ledger.class);
  private final JdbcTemplate jdbc = application.getBean(JdbcTemplate.class);
  private final TransactionTemplate spring =
      new TransactionTemplate(application.getBean(PlatformTransactionManager.class));

  TransactionsTest(Dialect dialect, boolean autoCommit, boolean jpa) {
    this.dialect = dialect;
    assertThat(application.getBean(HikariDataSource.class).isAutoCommit()).isEqualTo(autoCommit);
    assertThat(spring.getTransactionManager() instanceof DataSourceTransactionManager)
        .isEqualTo(!jpa);
  }

  @BeforeParameterizedClassInvocation
  static void start(Dialect dialect, boolean autoCommit, boolean jpa) throws Exception {
    String url = Application.newDatabase(dialect, folder);
    outsider = new JdbcTemplate(new DriverManagerDataSource(url));
    application =
        Application.start(
            url,
            List.of(),
            "spring.datasource.hikari.auto-commit=" + autoCommit,
            jpa ? "spring.autoconfigure.exclude=" : "spring.jpa.open-in-view=false");
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (application != null) {
      application.close();
    }
  }

  @BeforeEach
  void openOneAccount() {
    outsider.update("DELETE FROM account");
    ledger.openAccount(ANN, "ann", 10);
  }

  @AfterEach
  void nothingIsLeftOpen() {
    assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
    assertThat(
            application
                .getBean(HikariDataSource.class)
                .getHikariPoolMXBean()
                .getActiveConnections())
        .isZero();
  }

  @Test
  void callsCommitAndRollBackWithSpring() {
    inSpring(() -> ledger.deposit(ANN, 1));
    spring.executeWithoutResult(
        status -> {
          jdbc.update("UPDATE account SET balance = 50");
          db.useTransaction(tx -> Deposit.execute(tx, ANN, 1));
          assertThat(ledger.getBalance(ANN)).contains(51L);
          status.setRollbackOnly();
        });

    assertThat(committed()).isEqualTo(11);
  }

  @Test
  void springsWorkInsideOurTransactionIsUndoneWithIt() {
    List<Integer> outcomes = new ArrayList<>();
    assertThatThrownBy(
            () ->
                db.useTransaction(
                    tx -> {
                      depositInEveryWay(tx);
                      afterCompletion(outcomes::add);
                      throw new IOException("the body's own");
                    }))
        .isInstanceOf(IOException.class);

    assertThat(committed()).isEqualTo(10);
    assertThat(outcomes).containsExactly(TransactionSynchronization.STATUS_ROLLED_BACK);
  }

  @Test
  void springsWorkInsideOurTransactionCommitsWithIt() throws Exception {
    db.useTransaction(
        tx -> {
          depositInEveryWay(tx);
          assertThat(committed()).isEqualTo(10);
        });
    db.withTimeout(Duration.ofSeconds(30)).async(this::depositInEveryWay).get();

    assertThat(committed()).isEqualTo(16);
  }

  @Test
  void springsWorkInsideAnAsyncTransactionIsUndoneWithIt() {
    assertThatThrownBy(
            () ->
                db.async(tx -> depositInEveryWay(tx) + OpenAccount.execute(tx, ANN, "bo", 0)).get())
        .hasCauseInstanceOf(DuplicateKeyException.class);

    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void aBeanThatAskedForARollbackFailsOurTransaction() {
    assertThatThrownBy(
            () ->
                db.useTransaction(
                    tx -> {
                      Deposit.execute(tx, ANN, 1);
                      spring.executeWithoutResult(status -> status.setRollbackOnly());
                    }))
        .isInstanceOf(UnexpectedRollbackException.class);

    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void aRetryBeginsSpringsTransactionAnew() {
    AtomicInteger attempts = new AtomicInteger();
    db.useTransaction(
        TransactionOptions.defaults()
            .isolation(TransactionOptions.Isolation.REPEATABLE_READ)
            .retries(1),
        tx -> {
          GetBalance.one(tx, ANN);
          if (attempts.incrementAndGet() == 1) {
            if (dialect == Dialect.SQLITE) {
              depositInEveryWay(tx);
              throw new QueryException(ErrorCode.BUSY, "as from another database");
            }
            outsider.update("UPDATE account SET name = 'anne'");
          }
          jdbc.update("UPDATE account SET balance = balance + 1");
        });

    assertThat(attempts).hasValue(2);
    assertThat(committed()).isEqualTo(11);
  }

  @Test
  void aConflictInACallbackAfterTheCommitIsNotRetried() {
    assertThatThrownBy(
            () ->
                db.useTransaction(
                    TransactionOptions.defaults().retries(3),
                    tx -> {
                      Deposit.execute(tx, ANN, 1);
                      afterCommit(
                          () -> {
                            throw new QueryException(ErrorCode.DEADLOCK, "in the callback");
                          });
                    }))
        .isInstanceOf(ConcurrencyFailureException.class);

    assertThat(committed()).isEqualTo(11);
  }

  @Test
  void ourTransactionLocksSqliteAtOnceAndPostgresNot() {
    Runnable rival = () -> outsider.update("UPDATE account SET balance = 0");
    db.useTransaction(
        tx -> assertThat(catchThrowable(rival::run) != null).isEqualTo(dialect == Dialect.SQLITE));
  }

  @Test
  void aCaughtFailureThatUndidTheTransactionFailsItsCommit() {
    assertThatThrownBy(() -> inSpring(this::depositAndSwallowAFailure))
        .isInstanceOf(DataAccessException.class)
        .cause()
        .hasMessageContaining("3510")
        .hasCauseInstanceOf(ViolationException.class);

    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void soDoesOneInACallbackJustBeforeTheCommit() {
    TransactionSynchronization late =
        new TransactionSynchronization() {
          @Override
          public void beforeCommit(boolean readOnly) {
            depositAndSwallowAFailure();
          }
        };

    assertThatThrownBy(
            () -> inSpring(() -> TransactionSynchronizationManager.registerSynchronization(late)))
        .hasMessageContaining("3510");
    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void soDoesOneUnderAManagerThatIsNoBean() {
    spring.setTransactionManager(
        new DataSourceTransactionManager(application.getBean(DataSource.class)));

    assertThatThrownBy(() -> inSpring(this::depositAndSwallowAFailure))
        .hasMessageContaining("3510");
    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void aCaughtFailureOfSpringsOwnJdbcFailsTheCommitWhereItUndidOurWrite() {
    Throwable thrown =
        catchThrowable(
            () ->
                inSpring(
                    () -> {
                      ledger.deposit(ANN, 1);
                      assertThatThrownBy(() -> jdbc.update("UPDATE account SET balance = -1"))
                          .isInstanceOf(DataAccessException.class);
                    }));

    assertThat(thrown != null).isEqualTo(dialect == Dialect.POSTGRESQL);
    assertThat(committed()).isEqualTo(thrown == null ? 11 : 10);
  }

  @Test
  void aFailureCaughtAroundASavepointLetsTheRestCommit() {
    inSpring(
        () -> {
          ledger.deposit(ANN, 1);
          assertThatThrownBy(() -> db.useTransaction(tx -> Deposit.execute(tx, ANN, -99)))
              .isInstanceOf(DataIntegrityViolationException.class);
          assertThatThrownBy(() -> GetBalance.one(db, new AccountId(9)))
              .isInstanceOf(EmptyResultDataAccessException.class);
          ledger.deposit(ANN, 1);
        });

    assertThat(committed()).isEqualTo(12);
  }

  @Test
  void otherWritesFallOnTheirOwnSideOfASavepoint() {
    LongConsumer add =
        application.getBeanProvider(EntityManager.class).stream()
            .findFirst()
            .<LongConsumer>map(entities -> id -> entities.persist(new Account(id)))
            .orElse(id -> jdbc.update("INSERT INTO account VALUES (?, ?, 0)", id, "row " + id));
    inSpring(
        () -> {
          add.accept(2);
          assertThatThrownBy(
                  () ->
                      db.useTransaction(
                          tx -> {
                            add.accept(3);
                            throw new IOException("the body's own");
                          }))
              .isInstanceOf(IOException.class);
          add.accept(4);
        });

    assertThat(outsider.queryForList("SELECT id FROM account ORDER BY id", Long.class))
        .containsExactly(1L, 2L, 4L);
  }

  @Test
  void aCommitThatFailsLeavesThePoolClean() {
    outsider.execute(
        "CREATE TABLE card (owner BIGINT REFERENCES account DEFERRABLE INITIALLY DEFERRED)");
    assertThatThrownBy(
            () ->
                db.useTransaction(
                    tx -> {
                      Deposit.execute(tx, ANN, 5);
                      jdbc.update("INSERT INTO card VALUES (99)");
                    }))
        .rootCause()
        .isInstanceOf(SQLException.class);
    ledger.deposit(ANN, 1);
    outsider.execute("DROP TABLE card");

    assertThat(committed()).isEqualTo(11);
  }

  @Test
  void aWriteIsRefusedOnceAFailureOfSpringsOwnJdbcHasUndoneTheTransaction() {
    String undoing =
        "UPDATE " + (dialect == Dialect.SQLITE ? "OR ROLLBACK " : "") + "account SET balance = -1";
    assertThatThrownBy(
            () ->
                inSpring(
                    () -> {
                      assertThatThrownBy(() -> jdbc.update(undoing))
                          .isInstanceOf(DataAccessException.class);
                      ledger.deposit(ANN, 1);
                    }))
        .hasMessageContaining("3510");

    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void ourOptionsHoldForAnInjectedInterface() {
    assertThatThrownBy(
            () ->
                inSpring(
                    () ->
                        db.useTransaction(
                            TransactionOptions.defaults().readOnly(),
                            tx -> ledger.deposit(ANN, 1))))
        .hasMessageContaining("3420");
    assertThatThrownBy(
            () ->
                db.withTimeout(Duration.ofMillis(200)).useTransaction(tx -> ledger.countForEver()))
        .isInstanceOf(QueryTimeoutException.class);
    ledger.deposit(ANN, 2);

    assertThat(committed()).isEqualTo(12);
  }

  @Test
  void writesFromCallbacksAfterTheEndAreKept() {
    inSpring(
        () -> {
          afterCommit(() -> ledger.deposit(ANN, 1));
          afterCompletion(outcome -> db.useTransaction(tx -> Deposit.execute(tx, ANN, 100)));
        });
    spring.executeWithoutResult(
        status -> {
          ledger.deposit(ANN, 5);
          afterCompletion(outcome -> ledger.deposit(ANN, 1000));
          status.setRollbackOnly();
        });

    assertThat(committed()).isEqualTo(1111);
  }

  @Test
  void writesAreKeptWhereSpringBindsAConnectionAndHasNoTransactionOnIt() {
    Runnable twice = () -> List.of(1, 2).forEach(amount -> ledger.deposit(ANN, amount));
    spring.setPropagationBehavior(TransactionDefinition.PROPAGATION_SUPPORTS);
    inSpring(twice);
    anotherDatabases().executeWithoutResult(status -> twice.run());

    assertThat(committed()).isEqualTo(16);
  }

  @Test
  void theEndOfAnotherDatabasesTransactionIsNotTheEndOfOurs() {
    spring.executeWithoutResult(
        status -> {
          anotherDatabases()
              .executeWithoutResult(inner -> afterCompletion(outcome -> ledger.deposit(ANN, 1)));
          ledger.deposit(ANN, 1);
          assertThat(ledger.getBalance(ANN)).contains(12L);
          status.setRollbackOnly();
        });

    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void aReadOnlyTransactionRefusesEveryWriteAndLeavesThePoolWritable() {
    spring.setReadOnly(true);
    Stream.<Runnable>of(
            () -> inSpring(() -> ledger.deposit(ANN, 1)),
            () -> inSpring(() -> Deposit.batch(db, List.of(new Deposit.Params(ANN, 1)))),
            () -> inSpring(() -> db.useTransaction(tx -> Deposit.execute(tx, ANN, 1))),
            () ->
                inSpring(
                    () ->
                        db.withConnection(
                            connection ->
                                connection.createStatement().execute("DELETE FROM account"))),
            () ->
                db.useTransaction(
                    TransactionOptions.defaults().readOnly(), tx -> ledger.deposit(ANN, 1)))
        .forEach(write -> assertThatThrownBy(write::run).hasMessageContaining("3420"));
    inSpring(() -> assertThat(ledger.getBalance(ANN)).contains(10L));
    ledger.deposit(ANN, 2);

    assertThat(committed()).isEqualTo(12);
  }

  @Test
  void springsTimeoutStopsAQueryAndThoseAfterIt() {
    spring.setTimeout(1);

    assertThatThrownBy(
            () ->
                inSpring(
                    () -> {
                      ledger.deposit(ANN, 1);
                      assertThatThrownBy(ledger::countForEver)
                          .isInstanceOf(QueryTimeoutException.class);
                      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
                      ledger.deposit(ANN, 1);
                    }))
        .isInstanceOf(TransactionTimedOutException.class);
    assertThat(committed()).isEqualTo(10);
  }

  @Test
  void failuresAreSpringsWithOursAsTheCause() {
    ledger.openAccount(new AccountId(2), "bo", 0);

    assertThatThrownBy(() -> ledger.openAccount(ANN, "cy", 0))
        .isInstanceOf(DuplicateKeyException.class)
        .hasCauseInstanceOf(ViolationException.class);
    assertThatThrownBy(() -> Names.one(db))
        .isInstanceOf(IncorrectResultSizeDataAccessException.class);
    assertThatThrownBy(() -> CountForEver.stream(db.withTimeout(Duration.ofMillis(50))).toList())
        .isInstanceOf(QueryTimeoutException.class);
    assertThatThrownBy(
            () -> db.withConnection(connection -> connection.createStatement().execute("NONSENSE")))
        .isInstanceOf(DataAccessException.class)
        .hasCauseInstanceOf(QueryException.class);
  }

  private long depositInEveryWay(Db tx) {
    inSpring(() -> ledger.deposit(ANN, 1));
    jdbc.update("UPDATE account SET balance = balance + 1");
    return Deposit.execute(tx, ANN, 1);
  }

  private void depositAndSwallowAFailure() {
    ledger.deposit(ANN, 1);
    assertThatThrownBy(() -> ledger.openOrUndoAll(new AccountId(2)))
        .isInstanceOf(DuplicateKeyException.class);
    if (dialect == Dialect.SQLITE) {
      jdbc.update("UPDATE account SET balance = 0");
    }
  }

  private void inSpring(Runnable work) {
    spring.executeWithoutResult(status -> work.run());
  }

  private static TransactionTemplate anotherDatabases() {
    return new TransactionTemplate(
        new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:sqlite::memory:")));
  }

  private static void afterCommit(Runnable callback) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            callback.run();
          }
        });
  }

  private static void afterCompletion(IntConsumer callback) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCompletion(int outcome) {
            callback.accept(outcome);
          }
        });
  }

  private static Long committed() {
    return outsider.queryForObject("SELECT balance FROM account WHERE id = 1", Long.class);
  }
}

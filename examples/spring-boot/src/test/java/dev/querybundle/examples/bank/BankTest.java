package dev.querybundle.examples.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.ViolationException;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

@ParameterizedClass(name = "{0}, autocommit {1}")
@CsvSource({"SQLITE,true", "SQLITE,false", "POSTGRESQL,true", "POSTGRESQL,false"})
final class BankTest {
  @TempDir static Path folder;
  private static ThrowawayPostgres postgres;
  private static ConfigurableApplicationContext application;

  /** Connections of its own, which see only what is committed. */
  private static JdbcTemplate outsider;

  private final Dialect dialect;
  private final Accounts accounts = application.getBean(Accounts.class);
  private final Db db = application.getBean(Db.class);
  private final TransactionTemplate transactions =
      new TransactionTemplate(application.getBean(PlatformTransactionManager.class));

  BankTest(Dialect dialect, boolean autoCommit) {
    this.dialect = dialect;
    assertThat(application.getBean(HikariDataSource.class).isAutoCommit()).isEqualTo(autoCommit);
  }

  @BeforeParameterizedClassInvocation
  static void start(Dialect dialect, boolean autoCommit) throws IOException, SQLException {
    String url =
        dialect == Dialect.SQLITE
            ? "jdbc:sqlite:" + Files.createTempFile(folder, "bank", ".db") + "?journal_mode=WAL"
            : postgres().newDatabase();
    outsider = new JdbcTemplate(new DriverManagerDataSource(url));
    application =
        SpringApplication.run(
            BankApplication.class,
            "--spring.datasource.url=" + url,
            "--spring.datasource.hikari.auto-commit=" + autoCommit,
            "--spring.main.banner-mode=off",
            "--logging.level.root=warn");
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (application != null) {
      application.close();
    }
  }

  @AfterAll
  static void stopPostgres() {
    if (postgres != null) {
      postgres.close();
    }
  }

  @BeforeEach
  void openTwoAccounts() {
    outsider.update("DELETE FROM attempt");
    outsider.update("DELETE FROM account");
    accounts.open("a", 10);
    accounts.open("b", 0);
  }

  @Test
  void aCallOutsideATransactionCommitsItsOwnWork() {
    assertThat(committedBalances()).containsExactly(10L, 0L);
  }

  @Test
  void callsCommitWithTheTransaction() {
    accounts.transfer("a", "b", 3);

    assertThat(committedBalances()).containsExactly(7L, 3L);
  }

  @Test
  void aFailureRollsBackEarlierCallsButNotThoseThatRequireANewTransaction() {
    assertThatThrownBy(() -> accounts.transfer("a", "b", 11))
        .isInstanceOf(ViolationException.class);

    assertThat(committedBalances()).containsExactly(10L, 0L);
    assertThat(outsider.queryForList("SELECT amount FROM attempt", Long.class))
        .containsExactly(11L);
  }

  @Test
  void callsShareTheTransactionOfSpringsOwnJdbc() {
    transactions.executeWithoutResult(
        status -> {
          application.getBean(JdbcTemplate.class).update("UPDATE account SET balance = 5");
          db.useTransaction(tx -> Ledger.on(tx).addToBalance("a", 1));

          assertThat(accounts.balance("a")).isEqualTo(6);
          assertThat(committedBalances()).containsExactly(10L, 0L);
          status.setRollbackOnly();
        });

    assertThat(committedBalances()).containsExactly(10L, 0L);
  }

  @Test
  void aReadOnlyTransactionReadsAndLeavesThePoolWritable() {
    assertThat(accounts.balance("a")).isEqualTo(10);

    accounts.open("c", 1);
    assertThat(committedBalances()).containsExactly(10L, 0L, 1L);
  }

  @Test
  void onlyPostgresRefusesAWriteInAReadOnlyTransaction() {
    transactions.setReadOnly(true);
    Runnable write = () -> transactions.executeWithoutResult(status -> accounts.open("c", 1));

    if (dialect == Dialect.POSTGRESQL) {
      assertThatThrownBy(write::run).isInstanceOf(QueryException.class);
      assertThat(committedBalances()).hasSize(2);
    } else {
      write.run();
      assertThat(committedBalances()).hasSize(3);
    }
  }

  private static List<Long> committedBalances() {
    return outsider.queryForList("SELECT balance FROM account ORDER BY name", Long.class);
  }

  private static ThrowawayPostgres postgres() throws IOException {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    if (postgres == null) {
      postgres = ThrowawayPostgres.start();
    }
    return postgres;
  }
}

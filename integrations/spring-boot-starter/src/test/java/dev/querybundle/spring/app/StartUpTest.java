package dev.querybundle.spring.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ViolationException;
import dev.querybundle.spring.MigratorCustomizer;
import dev.querybundle.spring.stepped.Notes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

final class StartUpTest {
  private static final String SCHEMA_SQL =
      "spring.sql.init.mode=always spring.sql.init.schema-locations=classpath:db/migration/V1__accounts.sql";
  private static final String LIQUIBASE =
      "spring.liquibase.enabled=true spring.liquibase.change-log=classpath:other/changelog.xml";
  private static final String FLYWAY = "spring.flyway.enabled=true";

  private final String url;

  StartUpTest(@TempDir Path folder) throws Exception {
    url = Application.newDatabase(Dialect.SQLITE, folder);
  }

  /** Queries while it is being made, as early as a bean can. */
  static final class EarlyReader {
    final List<String> names;

    EarlyReader(Ledger ledger) {
      names = ledger.names();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {FLYWAY, LIQUIBASE, SCHEMA_SQL})
  void theDbIsReadyOnlyAfterAnotherToolHasRun(String tool) {
    try (ConfigurableApplicationContext application =
        start(tool + " querybundle.schema=none", EarlyReader.class)) {
      assertThat(application.getBean(EarlyReader.class).names).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {FLYWAY, LIQUIBASE, SCHEMA_SQL, "spring.jpa.hibernate.ddl-auto=update"})
  void migratingBesideAnotherToolIsRefusedBeforeEitherHasRun(String tool) {
    assertThatThrownBy(() -> start(tool)).hasMessageContaining("changes the schema too");

    assertThat(outsider().queryForList("SELECT name FROM sqlite_master")).isEmpty();
  }

  @Test
  void verifyingWaitsForFlywayAndFailsOnAMisfit() {
    String verifying = FLYWAY + " querybundle.schema=verify spring.main.lazy-initialization=true";
    start(verifying).close();
    outsider().execute("ALTER TABLE account RENAME balance TO total");

    assertThatThrownBy(() -> start(verifying)).rootCause().hasMessageContaining("account.balance");
  }

  @Test
  void compatibleAcceptsWhatNoQueryNeedsAndAsksForNoSteps() {
    String stepped = "querybundle.packages=dev.querybundle.spring.stepped";
    start(stepped, Steps.class).close();
    outsider().execute("ALTER TABLE note ADD author TEXT");
    outsider().execute("ALTER TABLE note DROP spare");

    start(stepped + " querybundle.schema=compatible").close();
    assertThatThrownBy(() -> start(stepped + " querybundle.schema=verify"))
        .rootCause()
        .hasMessageContaining("note.spare");
  }

  @Test
  void migratingComesBeforeDataScriptsAndQueries() {
    try (ConfigurableApplicationContext application =
        start(
            "spring.sql.init.mode=always spring.sql.init.data-locations=classpath:other/data.sql",
            EarlyReader.class)) {
      assertThat(application.getBean(EarlyReader.class).names).containsExactly("seeded");
    }
  }

  static final class Steps {
    final List<String> progress = new ArrayList<>();

    @Bean
    dev.querybundle.spring.stepped.Schema.Steps steps() {
      return db ->
          db.withConnection(
              connection ->
                  connection.createStatement().execute("INSERT INTO note (body) VALUES ('first')"));
    }

    @Bean
    MigratorCustomizer reporting() {
      return migrator -> migrator.onProgress(step -> progress.add(step.toString()));
    }
  }

  @Test
  void aBundleElsewhereIsMigratedWithTheApplicationsStepsAndOptions() {
    try (ConfigurableApplicationContext application =
        start("querybundle.packages=dev.querybundle.spring.stepped", Steps.class)) {
      assertThat(Notes.list(application.getBean(Db.class))).containsExactly("first");
      assertThat(application.getBean(Steps.class).progress).isNotEmpty();
    }
  }

  @Test
  void interfacesOfOneNameAreBothBeans() {
    try (ConfigurableApplicationContext application =
        start("querybundle.packages=dev.querybundle.spring querybundle.schema=none")) {
      assertThat(application.getBeanNamesForType(Ledger.class)).hasSize(1);
      assertThat(application.getBeanNamesForType(dev.querybundle.spring.stepped.Ledger.class))
          .hasSize(1);
    }
  }

  @Test
  void aSchemaThatIsNotFoundIsAnError() {
    assertThatThrownBy(() -> start("querybundle.packages=no.such"))
        .rootCause()
        .hasMessageContaining("no bundle with a schema");
  }

  static final class OwnBeans {
    @Bean
    Db own(javax.sql.DataSource dataSource) {
      return Db.of(dataSource);
    }

    @Bean
    Ledger accounts(Db own) {
      return Ledger.on(own);
    }
  }

  @Test
  void theApplicationsOwnBeansTakeThePlaceOfOurs() {
    try (ConfigurableApplicationContext application =
        start("querybundle.schema=migrate", OwnBeans.class)) {
      assertThat(application.getBeanNamesForType(Db.class)).containsExactly("own");
      assertThat(application.getBeanNamesForType(Ledger.class)).containsExactly("accounts");
    }
  }

  @Test
  void translationCanBeTurnedOff() {
    try (ConfigurableApplicationContext application =
        start("querybundle.translate-exceptions=false")) {
      assertThatThrownBy(
              () -> application.getBean(Ledger.class).openAccount(new AccountId(1), "ann", -1))
          .isInstanceOf(ViolationException.class);
    }
  }

  @Test
  void editorsAreToldOfEachProperty() throws Exception {
    Path classes =
        Path.of(
            MigratorCustomizer.class.getProtectionDomain().getCodeSource().getLocation().toURI());

    assertThat(classes.resolve("META-INF/spring-configuration-metadata.json"))
        .content()
        .contains(
            "querybundle.schema",
            "querybundle.translate-exceptions",
            "querybundle.packages",
            "at start-up",
            "management.health.querybundle.enabled");
  }

  private ConfigurableApplicationContext start(String properties, Class<?>... more) {
    return Application.start(url, List.of(more), properties.split(" "));
  }

  private JdbcTemplate outsider() {
    return new JdbcTemplate(new DriverManagerDataSource(url));
  }
}

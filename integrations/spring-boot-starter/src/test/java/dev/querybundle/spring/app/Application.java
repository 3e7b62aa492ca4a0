package dev.querybundle.spring.app;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Dialect;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
class Application {
  private static ThrowawayPostgres postgres;

  /**
   * Starts on this database, with more configurations and with properties as {@code name=value}.
   */
  static ConfigurableApplicationContext start(
      String url, List<Class<?>> more, String... properties) {
    return new SpringApplicationBuilder(Application.class)
        .sources(more.toArray(Class<?>[]::new))
        .run(
            Stream.concat(Stream.of("spring.datasource.url=" + url), Stream.of(properties))
                .map(property -> "--" + property)
                .toArray(String[]::new));
  }

  static String newDatabase(Dialect dialect, Path folder) throws IOException, SQLException {
    if (dialect == Dialect.SQLITE) {
      return "jdbc:sqlite:"
          + Files.createTempFile(folder, "app", ".db")
          + "?journal_mode=WAL&busy_timeout=300&foreign_keys=true";
    }
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    if (postgres == null) {
      postgres = ThrowawayPostgres.start();
    }
    return postgres.newDatabase();
  }
}

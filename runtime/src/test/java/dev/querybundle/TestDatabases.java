package dev.querybundle;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;

/** Fresh, real databases for tests. One PostgreSQL serves the whole JVM and stops at its exit. */
public final class TestDatabases {
  private static ThrowawayPostgres postgres;

  private TestDatabases() {}

  /** The shared server. Skips the test if PostgreSQL is not installed. */
  public static synchronized ThrowawayPostgres postgres() throws IOException {
    if (postgres == null) {
      postgres = ThrowawayPostgres.start(programs().folder());
    }
    return postgres;
  }

  /** The server's programs. Skips the test if PostgreSQL is not installed. */
  public static PostgresPrograms programs() {
    Optional<PostgresPrograms> programs = PostgresPrograms.find();
    if (programs.isEmpty()) {
      System.err.println("Skipped: " + PostgresPrograms.HOW_TO_INSTALL);
    }
    assumeTrue(programs.isPresent(), PostgresPrograms.HOW_TO_INSTALL);
    return programs.get();
  }

  /** The JDBC URL of an empty database; SQLite's is a file in this folder. */
  public static String newUrl(Dialect dialect, Path folder) throws IOException, SQLException {
    return dialect == Dialect.SQLITE
        ? "jdbc:sqlite:" + Files.createTempFile(folder, "test", ".db")
        : postgres().newDatabase();
  }
}

package dev.querybundle;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;

/**
 * Fresh, real databases for the tests of the runtime and the processor. One PostgreSQL serves the
 * whole JVM and stops at its exit.
 */
public final class TestDatabases {
  private static ThrowawayPostgres postgres;
  private static String sharedUrl;
  private static Connection shared;
  private static int schemas;

  private TestDatabases() {}

  /** The shared server. Skips the test if PostgreSQL is not installed. */
  public static synchronized ThrowawayPostgres postgres() {
    if (postgres == null) {
      try {
        postgres = ThrowawayPostgres.start(programs().folder());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return postgres;
  }

  /** Skips the test now, for one that would later catch the skip along with a failure. */
  public static void assumeInstalledFor(Dialect dialect) {
    if (dialect == Dialect.POSTGRESQL) {
      postgres();
    }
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
    return switch (dialect) {
      case SQLITE -> "jdbc:sqlite:" + Files.createTempFile(folder, "test", ".db");
      case POSTGRESQL -> postgres().newDatabase();
    };
  }

  /** The JDBC URL of an empty PostgreSQL schema, which is far quicker to make than a database. */
  public static synchronized String newSchemaUrl() throws SQLException {
    if (shared == null) {
      sharedUrl = postgres().newDatabase();
      shared = DriverManager.getConnection(sharedUrl);
    }
    String schema = "test" + ++schemas;
    try (Statement statement = shared.createStatement()) {
      statement.execute("CREATE SCHEMA " + schema);
    }
    return sharedUrl + "&currentSchema=" + schema;
  }
}

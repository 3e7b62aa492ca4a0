package dev.querybundle.processor;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Dialect;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;

/** One PostgreSQL for all the tests of a JVM, stopped at its exit. */
public final class TestPostgres {
  private static ThrowawayPostgres server;

  private TestPostgres() {}

  /** Skips the test now, for one that would later catch the skip along with a failure. */
  public static void assumeInstalledFor(Dialect dialect) {
    if (dialect == Dialect.POSTGRESQL) {
      server();
    }
  }

  /** The shared server. Skips the test if PostgreSQL is not installed. */
  public static synchronized ThrowawayPostgres server() {
    if (server == null) {
      boolean installed = ThrowawayPostgres.isInstalled();
      if (!installed) {
        System.err.println("Skipped: " + ThrowawayPostgres.HOW_TO_INSTALL);
      }
      assumeTrue(installed, ThrowawayPostgres.HOW_TO_INSTALL);
      try {
        server = ThrowawayPostgres.start();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return server;
  }
}

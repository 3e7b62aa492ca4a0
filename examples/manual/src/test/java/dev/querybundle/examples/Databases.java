package dev.querybundle.examples;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.sql.SQLException;

/** Empty databases for tests. */
public final class Databases {
  private static ThrowawayPostgres postgres;

  private Databases() {}

  public static synchronized Db open(Dialect dialect) throws IOException, SQLException {
    if (dialect == Dialect.SQLITE) {
      return Db.open("jdbc:sqlite::memory:");
    }
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    if (postgres == null) {
      postgres = ThrowawayPostgres.start();
    }
    return Db.open(postgres.newDatabase());
  }
}

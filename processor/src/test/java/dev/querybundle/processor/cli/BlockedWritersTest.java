package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.OneOffSql;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds vet's verdicts against what writers meet while the migrator is halfway through a table. */
@Timeout(120)
class BlockedWritersTest {
  private static final int WRITERS = 4;
  private static final int WRITES = 25;

  /** A scan that calls the function stops at one row for as long as the test holds lock 7. */
  private static final String RELEASED =
      """
      CREATE TABLE orders (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, total int);
      CREATE FUNCTION gate(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
        BEGIN IF n = 5000 THEN PERFORM pg_advisory_xact_lock_shared(7); END IF; RETURN n; END $$;
      """;

  private static final String WAITING =
      "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND wait_event = ?";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | CREATE INDEX ON orders (gate(total)) | SELECT 1
          false | CREATE INDEX CONCURRENTLY ON orders (gate(total)) | SELECT 1
          true  | ALTER TABLE orders ADD CONSTRAINT c CHECK (gate(total) > 0) NOT VALID; ALTER TABLE orders VALIDATE CONSTRAINT c | SELECT 1
          false | ALTER TABLE orders ADD CONSTRAINT c CHECK (gate(total) > 0) NOT VALID | ALTER TABLE orders VALIDATE CONSTRAINT c
          """)
  void writersWaitExactlyWhereVetReports(boolean blocks, String first, String second)
      throws Exception {
    String queries = "{\"$edition\": 2, \"one\": {\"query\": \"SELECT 1 AS one\"}}";
    new Workspace(folder.resolve("old"), Dialect.POSTGRESQL)
        .project(RELEASED)
        .write("src/main/resources/db/queries.json", queries);
    Workspace user =
        new Workspace(folder.resolve("new"), Dialect.POSTGRESQL)
            .project(RELEASED)
            .write("src/main/resources/db/queries.json", queries);
    user.ok("setup");
    user.sql("INSERT INTO orders (total) SELECT generate_series(1, 10000)");
    user.write("src/main/resources/db/migrations/V2__first.sql", first)
        .write("src/main/resources/db/migrations/V3__second.sql", second);
    user.run("vet", "--against", "../old").expect(blocks ? 1 : 0);

    ExecutorService threads = Executors.newCachedThreadPool();
    try (Connection connection = DriverManager.getConnection(user.jdbcUrl())) {
      OneOffSql server = new OneOffSql(connection);
      server.execute("SELECT pg_advisory_lock(7)");
      Future<String> migration = threads.submit(() -> user.ok("migration", "run"));
      while (!migration.isDone() && waiting(server, "advisory") == 0) {
        Thread.sleep(10);
      }
      List<Future<?>> writers = new ArrayList<>();
      for (int i = 0; i < WRITERS; i++) {
        writers.add(threads.submit(() -> write(user)));
      }
      while (!writers.stream().allMatch(Future::isDone) && waiting(server, "relation") < WRITERS) {
        Thread.sleep(10);
      }

      assertThat(waiting(server, "advisory")).as("the migration, halfway").isEqualTo(1);
      assertThat(waiting(server, "relation")).isEqualTo(blocks ? WRITERS : 0);
      assertThat(writers).allMatch(writer -> writer.isDone() != blocks);

      server.execute("SELECT pg_advisory_unlock(7)");
      migration.get();
      for (Future<?> writer : writers) {
        writer.get();
      }
      assertThat(server.text("SELECT count(*) FROM orders"))
          .isEqualTo(String.valueOf(10000 + WRITERS * WRITES));
    } finally {
      threads.shutdownNow();
    }
  }

  private static int waiting(OneOffSql server, String lock) throws SQLException {
    return Integer.parseInt(server.text(WAITING, lock));
  }

  private static int write(Workspace user) throws SQLException {
    try (Connection connection = DriverManager.getConnection(user.jdbcUrl())) {
      for (int i = 0; i < WRITES; i++) {
        new OneOffSql(connection).execute("INSERT INTO orders (total) VALUES (1)");
      }
    }
    return WRITES;
  }
}

package dev.querybundle.examples.benchmarks;

import dev.querybundle.Db;
import dev.querybundle.migration.Migrator;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.SchemaDefinition;
import dev.querybundle.testing.ThrowawayPostgres;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An empty database that is taken through many migrations, made as generated code makes them. */
enum GrowingHistory implements GrowingInput {
  MIGRATIONS_APPLIED;

  private static final int MIGRATIONS_PER_TABLE = 10;

  @Override
  public int largest() {
    return 1_000;
  }

  @Override
  public Cost cost(int size, @Nullable ThrowawayPostgres server) throws SQLException {
    List<Migration> migrations = IntStream.range(0, size).mapToObj(this::migration).toList();
    Migrator migrator =
        Migrator.of(new SchemaDefinition(GrowingInput.dialectOf(server), migrations, List::of));
    try (Db db = Db.open(server == null ? "jdbc:sqlite::memory:" : server.newDatabase())) {
      return Cost.of(
          () -> {
            if (migrator.migrate(db).size() != size) {
              throw new IllegalStateException("Not every migration was applied");
            }
          });
    }
  }

  private Migration migration(int number) {
    String table = "t" + number / MIGRATIONS_PER_TABLE;
    String sql =
        number % MIGRATIONS_PER_TABLE == 0
            ? "CREATE TABLE " + table + " (id INTEGER PRIMARY KEY, up INTEGER REFERENCES t0)"
            : "ALTER TABLE " + table + " ADD COLUMN c" + number + " TEXT";
    String version = Integer.toString(number + 1);
    return Migration.versioned(version, "step", "V" + version + "__step.sql", version, () -> sql);
  }
}

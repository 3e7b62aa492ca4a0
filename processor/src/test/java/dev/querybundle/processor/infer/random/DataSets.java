package dev.querybundle.processor.infer.random;

import dev.querybundle.TestDatabases;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteLimits;

/** One schema with many sets of data, each made when it is first asked for. */
final class DataSets implements AutoCloseable {
  private final Dice dice;
  private final RandomSchema schema;
  private final List<Connection> connections = new ArrayList<>();
  private final List<Database> databases = new ArrayList<>();

  DataSets(Dice dice, RandomSchema schema) {
    this.dice = dice;
    this.schema = schema;
  }

  /** The first set is empty. */
  Database get(int set) throws SQLException {
    while (databases.size() <= set) {
      databases.add(create(databases.size()));
    }
    return databases.get(set);
  }

  private Database create(int set) throws SQLException {
    if (connections.isEmpty() || !dice.postgres()) {
      String url =
          dice.postgres() ? TestDatabases.postgres().newDatabase() : "jdbc:sqlite::memory:";
      connections.add(DriverManager.getConnection(url));
    }
    Habit habit = new Habit(dice, set);
    Connection connection = connections.get(connections.size() - 1);
    if (connection instanceof SQLiteConnection sqlite) {
      // A drawn zeroblob(unixepoch(…)) would fill a gigabyte.
      sqlite.setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, 100_000);
      // A few drawn joins would run for hours. Such a run counts as one that fails.
      ProgressHandler.setHandler(
          sqlite,
          2_000_000,
          new ProgressHandler() {
            @Override
            protected int progress() {
              return 1;
            }
          });
    }
    List<String> script = new ArrayList<>(schema.statements);
    script.addAll(set == 0 ? List.of() : schema.rows(dice, habit));
    if (dice.postgres()) {
      script.add(0, "CREATE SCHEMA s" + set + "; SET jit = off");
      // Without statistics PostgreSQL plans for thousands of rows, which is slow.
      script.add("ANALYZE t0, t1, t2, t3");
    }
    Database database = new Database(connection, dice.postgres() ? "s" + set : null, habit);
    database.execute(String.join(";\n", script));
    return database;
  }

  @Override
  public void close() throws SQLException {
    for (Connection connection : connections) {
      connection.close();
    }
  }
}

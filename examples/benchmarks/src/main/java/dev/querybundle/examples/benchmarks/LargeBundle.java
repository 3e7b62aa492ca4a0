package dev.querybundle.examples.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/** A project with a table for every twenty queries. No two queries have the same SQL. */
final class LargeBundle {
  private static final int QUERIES_PER_TABLE = 20;

  /** THIS and PARENT stand for tables, and SERIAL for the query's number. */
  private static final List<String> SHAPES =
      List.of(
          "SELECT * FROM THIS WHERE id = @id AND amount <> SERIAL",
          "SELECT id, name FROM THIS WHERE id IN :[ids] ORDER BY name LIMIT SERIAL",
          "SELECT t.id, t.name, p.name AS parent FROM THIS t LEFT JOIN PARENT p ON p.id = t.parent_id"
              + " WHERE t.created >= @since AND t.amount > SERIAL ORDER BY t.id LIMIT @most",
          "SELECT parent_id, count(*) AS n, max(price) AS top FROM THIS GROUP BY parent_id"
              + " HAVING count(*) > @least AND min(amount) < SERIAL",
          "WITH ranked AS (SELECT id, row_number() OVER (ORDER BY price) AS place FROM THIS"
              + " WHERE name LIKE @pattern) SELECT id, place FROM ranked WHERE place <= SERIAL",
          "SELECT id, coalesce(note, name) AS label FROM THIS t WHERE EXISTS"
              + " (SELECT 1 FROM PARENT p WHERE p.id = t.parent_id AND p.amount = @amount + SERIAL)",
          "INSERT INTO THIS (id, name, note, amount, price, created)"
              + " VALUES (@id, @name, @note, SERIAL, @price, @created) RETURNING id",
          "UPDATE THIS SET name = @name, amount = amount + SERIAL WHERE id = @id",
          "DELETE FROM THIS WHERE created < @before AND amount = SERIAL",
          "SELECT id, price FROM THIS WHERE (@name IS NULL OR name = @name) AND amount < SERIAL");

  private LargeBundle() {}

  static void fill(ProjectFiles project, int size) {
    StringBuilder schema = new StringBuilder();
    for (int i = 0; i < size; i++) {
      int table = i / QUERIES_PER_TABLE;
      UnaryOperator<String> named =
          sql -> sql.replace("THIS", "t" + table).replace("PARENT", "t" + table / 2);
      if (i % QUERIES_PER_TABLE == 0) {
        schema.append(
            named.apply(
                """
                CREATE TABLE THIS (
                  id INTEGER PRIMARY KEY, parent_id INTEGER REFERENCES PARENT (id), name TEXT NOT NULL,
                  note TEXT, amount INTEGER NOT NULL, price NUMERIC(10, 2), created TIMESTAMP NOT NULL);
                """));
      }
      String sql = named.apply(SHAPES.get(i % SHAPES.size()));
      project.query(sql.replace("SERIAL", Integer.toString(i + 1)));
    }
    project.migration(schema.toString());
  }

  static void editOneQuery(Path bundle) throws IOException {
    Files.writeString(bundle, Files.readString(bundle).replaceFirst("amount <> 1", "amount > 1"));
  }
}

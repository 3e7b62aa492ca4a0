package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** Builds and runs one query, {@code q}, on two sheds and their tools. */
abstract class ShedQueries {
  static final String SCHEMA =
      """
      CREATE TABLE shed (id BIGINT PRIMARY KEY, label TEXT NOT NULL);
      CREATE TABLE tool (id BIGINT PRIMARY KEY, shed_id BIGINT, label TEXT NOT NULL, note TEXT);
      INSERT INTO shed VALUES (1, 'north'), (2, 'south');
      INSERT INTO tool VALUES (10, 1, 'axe', NULL), (11, 1, 'saw', 'sharp'), (12, NULL, 'saw', NULL);
      """;

  @TempDir Path root;

  Project project(String sql) {
    return new Project(root).schema(SCHEMA).file("q.sql", "-- name: q\n" + sql).paths("q.sql");
  }

  String run(String sql, Dialect dialect, String code) throws Exception {
    return project(sql)
        .on(dialect)
        .code(
            "Schema.migrate(db); var json = dev.querybundle.json.JsonTextApi.of(Queries.BUNDLE); "
                + code)
        .build()
        .run(dialect);
  }
}

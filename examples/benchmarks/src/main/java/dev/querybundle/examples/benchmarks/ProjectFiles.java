package dev.querybundle.examples.benchmarks;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A user's project for the processor to compile: migrations and one bundle. */
final class ProjectFiles {
  final ObjectNode bundle = JsonNodeFactory.instance.objectNode();
  private final List<String> migrations = new ArrayList<>();

  void migration(String sql) {
    migrations.add(sql);
  }

  /** Adds a query, and returns its definition. */
  ObjectNode query(String sql) {
    return bundle.putObject("query_" + bundle.size()).put("query", sql);
  }

  void write(Path folder, Dialect dialect) throws IOException {
    Path schema = Files.createDirectory(folder.resolve("schema"));
    for (int i = 0; i < migrations.size(); i++) {
      Files.writeString(schema.resolve("V" + (i + 1) + "__step.sql"), migrations.get(i));
    }
    Files.writeString(folder.resolve("queries.json"), bundle.toPrettyString());
    Files.writeString(
        folder.resolve("package-info.java"),
        """
        @dev.querybundle.QueryBundle(
            value = "queries.json", schema = "schema", dialect = dev.querybundle.Dialect.%s)
        package large;
        """
            .formatted(dialect.name()));
  }
}

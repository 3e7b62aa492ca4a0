package dev.querybundle.processor;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Builds queries against a schema, and runs Java with them on a database that has that schema. */
public final class Trial {
  private final Project project;
  private final Dialect dialect;
  private final List<String> setUp = new ArrayList<>();
  private final ObjectNode bundle = JsonNodeFactory.instance.objectNode();

  public Trial(Path folder, Dialect dialect, String schema) {
    this.project = new Project(folder).schema(schema).on(dialect);
    this.dialect = dialect;
    setUp.add(schema);
  }

  public Trial query(String name, String sql) throws IOException {
    return query(name, sql, "");
  }

  /** Adds a query with further keys, in JSON that has single quotes for double ones. */
  public Trial query(String name, String sql, String keys) throws IOException {
    bundle.set(
        name,
        ((ObjectNode) new ObjectMapper().readTree("{" + keys.replace('\'', '"') + "}"))
            .put("query", sql));
    return this;
  }

  /** Adds SQL that the database gets and the build does not. */
  public Trial then(String sql) {
    setUp.add(sql);
    return this;
  }

  /** Adds a setting, in JSON that has single quotes for double ones. */
  public Trial setting(String key, String json) throws IOException {
    bundle.set(key, new ObjectMapper().readTree(json.replace('\'', '"')));
    return this;
  }

  /** The project, for what else it needs. */
  public Project project() {
    return project;
  }

  public Trial java(String name, String declaration) {
    project.java(name, declaration);
    return this;
  }

  public Build build() {
    return project.bundle(bundle.toString()).build();
  }

  /** The value of a method's body that is given {@code Db db}, as text. */
  public String run(String code) throws ReflectiveOperationException, SQLException {
    project.code(code);
    try (Db db = Build.emptyDatabase(dialect)) {
      db.withConnection(
          connection -> {
            try (java.sql.Statement statement = connection.createStatement()) {
              return statement.executeUpdate(String.join(";\n", setUp));
            }
          });
      return build().run(db);
    }
  }
}

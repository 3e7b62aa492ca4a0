package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A user's folder, whose .env names a database that does not exist yet. */
final class Workspace {
  record Outcome(int code, String out, String err) {
    Outcome expect(int expected) {
      assertThat(code).as(out + err).isEqualTo(expected);
      assertThat(err).doesNotContain("\tat ");
      return this;
    }
  }

  private final Path folder;
  private final Dialect dialect;
  private final String jdbcUrl;
  private final Map<String, String> environment = new HashMap<>();

  Workspace(Path folder, Dialect dialect) throws IOException {
    this.folder = folder;
    this.dialect = dialect;
    if (dialect == Dialect.SQLITE) {
      jdbcUrl = "jdbc:sqlite:" + folder.resolve("data/app.db");
      write(".env", "DATABASE_URL=data/app.db\n");
    } else {
      String name = "cli-" + UUID.randomUUID();
      jdbcUrl = TestDatabases.postgres().url(name);
      write(
          ".env", "DATABASE_URL=" + postgresUrl(TestDatabases.postgres().password(), name) + "\n");
      environment.put("QUERYBUNDLE_POSTGRES_URL", TestDatabases.postgres().url("postgres"));
    }
  }

  static String postgresUrl(String password, String name) {
    return "postgres://postgres:"
        + password
        + "@127.0.0.1:"
        + TestDatabases.postgres().port()
        + "/"
        + name;
  }

  Workspace write(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), text);
    return this;
  }

  /** Lays the folder out as a Maven project with this schema. */
  Workspace project(String schema) throws IOException {
    write("src/main/resources/db/migrations/V1__start.sql", schema);
    return write(
        "src/main/java/com/acme/package-info.java",
        """
        // @QueryBundle("old.json")
        @QueryBundle(value = {"db/" + "queries.json"}, schema = "db/migrations", dialect = Dialect.%s)
        package com.acme;

        import dev.querybundle.Dialect;
        import dev.querybundle.QueryBundle;
        """
            .formatted(dialect));
  }

  /** Creates the database, and runs statements on it as another tool would. */
  Workspace migratedElsewhere(String statements) throws IOException, SQLException {
    ok("setup", "--schema", "no-migrations");
    sql("DROP TABLE IF EXISTS querybundle_history");
    for (String statement : statements.split(";", -1)) {
      if (!statement.isBlank()) {
        sql(statement);
      }
    }
    return this;
  }

  String jdbcUrl() {
    return jdbcUrl;
  }

  Outcome run(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Cli.run(
            List.of(arguments), environment, folder, new PrintWriter(out), new PrintWriter(err));
    return new Outcome(code, out.toString(), err.toString());
  }

  String ok(String... arguments) {
    return run(arguments).expect(0).out();
  }

  /** Runs a statement on the database, and gives the first column of its rows. */
  List<String> sql(String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(jdbcUrl);
        Statement statement = connection.createStatement()) {
      if (statement.execute(sql)) {
        try (ResultSet row = statement.getResultSet()) {
          while (row.next()) {
            values.add(row.getString(1));
          }
        }
      }
    }
    return values;
  }
}

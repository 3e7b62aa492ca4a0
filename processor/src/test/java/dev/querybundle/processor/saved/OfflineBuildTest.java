package dev.querybundle.processor.saved;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.TestDatabases;
import dev.querybundle.processor.apt.QueryBundleProcessor;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs javac in a process of its own, whose environment leaves no PostgreSQL to be found. */
final class OfflineBuildTest {
  private static final String SCHEMA =
      """
      CREATE TYPE mood AS ENUM ('sad', 'glad');
      CREATE DOMAIN room AS text NOT NULL;
      CREATE TABLE shelf (id serial PRIMARY KEY, label text NOT NULL, room room);
      CREATE TABLE jar (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, shelf_id int REFERENCES shelf,
        mood mood NOT NULL, price numeric(6, 2), tags text[]);
      CREATE VIEW stock AS SELECT label, price FROM shelf s LEFT JOIN jar ON shelf_id = s.id;
      """;
  private static final String QUERIES =
      """
      {
        "jars": {"query": "SELECT * FROM jar WHERE id IN :[ids] AND (@mood IS NULL OR mood = @mood)"},
        "stock": {
          "query": "SELECT * FROM stock WHERE true ?[AND price > @least] ORDER BY #[column]",
          "args": {"least": {"optional": true}, "column": {"enum": ["label", "price"]}}
        },
        "move_shelves": {"query": "UPDATE shelf SET room = @room"},
        "add_jar": {"query": "INSERT INTO jar (shelf_id, mood) VALUES (@shelf, @mood) RETURNING id"}
      }
      """;

  private record Outcome(int status, String messages, Map<Path, String> files) {}

  @TempDir Path project;

  @Test
  void aSavedAnalysisGivesTheSameClassesByteForByte() throws Exception {
    Files.writeString(project.resolve("schema.sql"), SCHEMA);
    Files.writeString(project.resolve("queries.json"), QUERIES);
    Files.writeString(
        project.resolve("package-info.java"),
        """
        @dev.querybundle.QueryBundle(
            value = "queries.json", schema = "schema.sql", dialect = dev.querybundle.Dialect.POSTGRESQL)
        package com.acme;
        """);
    String url = "-Aquerybundle.postgres.url=" + TestDatabases.postgres().url("postgres");

    assertThat(javac().messages()).contains("QB304");

    Outcome live = javac(url, "-Aquerybundle.analysis=write");
    assertThat(live.status()).as(live.messages()).isZero();
    assertThat(live.files()).containsKey(Path.of("com/acme/Jars.class"));
    assertThat(project.resolve("com.acme.analysis.json")).exists();
    assertThat(javac()).isEqualTo(live);

    Files.writeString(project.resolve("queries.json"), QUERIES.replace("RETURNING id", ""));
    Outcome stale = javac();
    assertThat(stale.status()).isNotZero();
    assertThat(stale.messages()).contains("queries.json:8:", "[QB305] add_jar", "analysis=write");
  }

  private Outcome javac(String... options) throws IOException, InterruptedException {
    Path out = Files.createTempDirectory(project, "out");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "javac").toString());
    command.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-d", out.toString()));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of("-processor", QueryBundleProcessor.class.getName()));
    command.add("-Aquerybundle.root=" + project);
    command.addAll(List.of(options));
    command.add(project.resolve("package-info.java").toString());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("QUERYBUNDLE_POSTGRES_BIN", project.toString());
    Process process = builder.start();
    String messages = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int status = process.waitFor();
    Map<Path, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(out)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(
            out.relativize(file), Base64.getEncoder().encodeToString(Files.readAllBytes(file)));
      }
    }
    return new Outcome(status, messages, files);
  }
}

package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class GradleStarterTest extends StarterTest {
  private static final String SET_UP =
      "tasks.compileJava { inputs.files(\"src/main/resources/db\") }";

  @Override
  Outcome run() throws IOException, InterruptedException {
    return project.gradle("run");
  }

  @Test
  void aMissingSetUpIsAWarningWithTheStartersLine() throws Exception {
    project.edit("build.gradle.kts", SET_UP, "// no set-up");
    assertThat(run().succeeded()).contains(ROW, "package-info.java:1:1: [QB006]", SET_UP);

    project.edit("build.gradle.kts", "// no set-up", SET_UP);
    project.write("src/main/resources/sql/names.sql", "SELECT name FROM users");
    project.edit(
        QUERIES, "\"get_user\"", "\"names\": {\"file\": \"../sql/names.sql\"}, \"get_user\"");
    assertThat(run().succeeded())
        .as("a file that the line leaves out")
        .contains("[QB006]", "inputs.files(\"src/main/resources/db\", \"src/main/resources/sql\")");
  }

  @Test
  void compilingIsIncrementalAndStillChecksTheUsersRecords() throws Exception {
    String record = "src/main/java/com/example/Person.java";
    project.write(record, "package com.example; public record Person(String name) {}");
    project.edit(
        QUERIES,
        "\"get_user\"",
        "\"people\": {\"query\": \"SELECT name FROM users\", \"row\": \"com.example.Person\"}, \"get_user\"");
    run().clean();
    project.write("src/main/resources/application.properties", "server.port=8081");
    assertThat(run().clean()).contains(":compileJava UP-TO-DATE");

    project.edit("src/main/java/com/example/shop/Main.java", "\"Ada\"", "\"Eve\"");
    assertThat(project.gradle("--info", "run").clean())
        .contains("name=Eve", "Incremental compilation of")
        .doesNotContain("Full recompilation is required");

    project.edit(record, "String name", "String title");
    assertThat(run().failed()).contains("db/queries.json:", "[QB11");
  }
}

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
    project.edit("build.gradle.kts", SET_UP, "");

    assertThat(run().succeeded()).contains(ROW, "package-info.java:1:1: [QB006]", SET_UP);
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
    assertThat(run().clean()).contains(":compileJava UP-TO-DATE");

    project.edit("src/main/java/com/example/shop/Main.java", "\"Ada\"", "\"Eve\"");
    assertThat(project.gradle("--info", "run").clean())
        .contains("name=Eve", "Incremental compilation of")
        .doesNotContain("Full recompilation is required");

    project.edit(record, "String name", "String title");
    assertThat(run().failed()).contains("db/queries.json:", "[QB11");
  }
}

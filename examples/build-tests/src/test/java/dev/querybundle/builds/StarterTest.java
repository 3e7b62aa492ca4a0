package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for the starter under every build tool. */
abstract class StarterTest {
  static final String ROW = "Row[id=1, name=Ada, email=ada@example.com]";
  static final String PACKAGE_INFO = "src/main/java/com/example/shop/package-info.java";
  static final String QUERIES = "src/main/resources/db/queries.json";

  Workspace project;

  /** Builds and runs the application. */
  abstract Outcome run() throws IOException, InterruptedException;

  @BeforeEach
  void copyTheStarter(@TempDir Path temporary) throws IOException {
    project = Workspace.starter(temporary);
  }

  @AfterEach
  void stopDaemons() throws Exception {
    project.stopGradle();
  }

  void markNonNull() throws IOException {
    project.edit(PACKAGE_INFO, "package ", "@org.jspecify.annotations.NullMarked\npackage ");
  }

  @Test
  void theNextBuildFollowsEachChangeToJsonOrSqlAlone() throws Exception {
    String extra = "src/main/resources/db/extra.json";
    String migration = "src/main/resources/db/migrations/V2__age.sql";
    markNonNull();
    project.edit(PACKAGE_INFO, "\"db/queries.json\"", "\"db\"");
    assertThat(run().clean()).contains(ROW);

    project.edit(QUERIES, "id, name, email FROM", "name FROM");
    assertThat(run().clean()).as("an edit").contains("Row[name=Ada]");

    project.write(migration, "ALTER TABLE users ADD COLUMN age INTEGER;");
    project.write(extra, "{\"ages\": {\"query\": \"SELECT age FROM users\"}}");
    run().clean();
    assertThat(project.find("Ages.class")).as("an addition").hasSize(1);

    project.delete(migration);
    assertThat(run().failed()).as("a removed migration").contains("db/extra.json:1:28: [QB201]");
    assertThat(run().failed()).as("the same again").contains("db/extra.json:1:28: [QB201]");

    project.write(migration, "ALTER TABLE users ADD COLUMN age INTEGER;");
    run().clean();
    project.delete(extra);
    run().clean();
    assertThat(project.find("Ages.class")).as("a removed query").isEmpty();
    assertThat(project.find("Ages.java")).as("a removed query").isEmpty();

    project.edit(PACKAGE_INFO, "\"db\"", "\"db/extra.json\"");
    assertThat(run().failed())
        .as("a deleted file, whose copy may remain")
        .contains("com/example/shop/package-info.java:1:1: [QB001]");
  }

  @Test
  void jdk25RunsItWithNoWarningAboutTheDriver() throws Exception {
    project = project.on(Machine.jdk25());

    assertThat(run().clean())
        .contains(ROW)
        .doesNotContain("called by org.sqlite", "called by dev.querybundle", "warning:");
  }
}

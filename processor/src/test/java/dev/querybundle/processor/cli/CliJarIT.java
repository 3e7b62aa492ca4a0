package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs after the jar is packaged. */
class CliJarIT {
  @TempDir Path folder;

  private String java(int code, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-jar", "querybundle-cli.jar"));
    command.addAll(List.of(arguments));
    Path output = folder.resolve("output");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder
        .environment()
        .keySet()
        .removeAll(List.of("DATABASE_URL", "MIGRATION_DIRECTORY", "JAVA_TOOL_OPTIONS"));
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroy();
    }
    assertThat(process.exitValue()).as(Files.readString(output)).isEqualTo(code);
    assertThat(Files.readString(output)).doesNotContain("WARNING", "SLF4J");
    return Files.readString(output);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void theJarWorksAloneInAnotherFolder(Dialect dialect) throws IOException, InterruptedException {
    Files.copy(Path.of("target/querybundle-cli.jar"), folder.resolve("querybundle-cli.jar"));
    new Workspace(folder, dialect)
        .project(
            "CREATE TABLE t (id integer PRIMARY KEY, s text); INSERT INTO t VALUES (1, 'päivä');");
    assertThat(java(0, "--version")).containsPattern("querybundle \\d");
    assertThat(java(0, "setup")).contains("Applied V1__start.sql");
    assertThat(java(0, "schema", "dump")).contains("CREATE TABLE t");
    java(0, "scaffold", "-o", "src/main/resources/db/queries.json");
    assertThat(java(0, "run", "list_t")).contains("päivä");
    assertThat(java(2, "migrate")).contains("migration");
  }
}

package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin's track goal, in a parallel build of several modules. */
class MavenTrackingTest {
  private static final Pattern COMPILING =
      Pattern.compile("Compiling \\d+ source files? with .* to (\\S+)");
  private static final String PLUGIN =
      """
      <plugin>
        <groupId>dev.querybundle</groupId>
        <artifactId>querybundle-maven-plugin</artifactId>
        <version>%s</version>
        <executions><execution><goals><goal>track</goal></goals></execution></executions>
      </plugin>
      """
          .formatted(Machine.VERSION);

  private Workspace project;

  @Test
  void exactlyWhatAChangeBearsOnIsCompiled(@TempDir Path temporary) throws Exception {
    project = Workspace.project("modules", temporary);
    project.edit("pom.xml", "</plugins>\n  </build>", PLUGIN + "</plugins></build>");
    project.edit("pom.xml", "<module>lombok</module>", "");
    project.delete("plain/src/main/java/AlwaysCompile.java");
    project.delete("modular/src/main/java/AlwaysCompile.java");
    project.write("modular/shared/V1__lid.sql", "CREATE TABLE lid (size INTEGER);");
    project.write("plain/sql/lids.json", "{\"lids\": {\"query\": \"SELECT size FROM lid\"}}");
    project.write(
        "plain/src/main/java/app/lids/package-info.java",
        "@dev.querybundle.QueryBundle(value = \"lids.json\", schema = \"../../modular/shared\") package app.lids;");
    assertThat(compiled()).hasSize(3);

    project.write("plain/sql/application.properties", "server.port=8081");
    Files.setLastModifiedTime(project.file("plain/sql/db/jars.json"), FileTime.from(Instant.now()));
    assertThat(compiled()).as("a touch, and another resource").isEmpty();

    project.editUnseen("plain/src/test/resources/counts.json", "AS jars", "AS pots");
    assertThat(compiled()).as("a test's bundle").containsExactly("target/test-classes");

    project.editUnseen("modular/shared/V1__lid.sql", "size", "side");
    assertThat(build().failed()).as("another module's folder").contains("lids.json", "[QB201]");
    assertThat(build().failed()).as("the same again").contains("lids.json", "[QB201]");
    project.editUnseen("modular/shared/V1__lid.sql", "side", "size");
    assertThat(compiled()).containsExactly("target/classes", "target/test-classes");

    assertThat(compiled("-Danalysis=read")).as("an option").hasSize(3);
    assertThat(compiled("-Danalysis=read")).isEmpty();

    assertThat(project.maven("querybundle:check").clean())
        .contains("app.counts: 1 query checked", "modular: 1 query checked");
    assertThat(project.maven("querybundle:revert").failed())
        .contains("several modules have a bundle", "plain, modular");
  }

  private Outcome build(String... flags) throws IOException, InterruptedException {
    return project.maven(
        Stream.concat(Stream.of("-T2", "test-compile"), Stream.of(flags)).toArray(String[]::new));
  }

  /** The folders that a build compiled into. */
  private List<String> compiled(String... flags) throws IOException, InterruptedException {
    String output = build(flags).clean();
    assertThat(output).doesNotContain("thread-safe");
    return COMPILING.matcher(output).results().map(line -> line.group(1)).toList();
  }
}

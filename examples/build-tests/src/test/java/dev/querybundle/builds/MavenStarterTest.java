package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class MavenStarterTest extends StarterTest {
  private static final String CLASSLESS_SOURCE = "src/main/java/AlwaysCompile.java";
  private static final String PATHS = "<annotationProcessorPaths>";

  @Override
  Outcome run() throws IOException, InterruptedException {
    return project.maven("compile", "exec:java");
  }

  @Test
  void aPluginThatNoLongerRunsIsAWarningAndASourceWithNoClassStillWorks() throws Exception {
    run().clean();
    dropThePlugin();
    project.write(CLASSLESS_SOURCE, "");
    project.edit("src/main/java/com/example/shop/Main.java", "args", "arguments");
    assertThat(run().succeeded())
        .as("Maven passes over a file of no bytes")
        .contains(ROW, "package-info.java:1:1: [QB006]", "querybundle-maven-plugin", "goal track");

    project.write(CLASSLESS_SOURCE, "// A comment.");
    assertThat(run().clean()).contains(ROW);
    project.edit(QUERIES, "id, name, email FROM", "name FROM");
    assertThat(run().clean()).contains("Row[name=Ada]");
  }

  @Test
  void aSetUpThatARuntimeAnnotationDefeatsIsAWarningOnlyThen() throws Exception {
    dropThePlugin();
    project.edit(
        "pom.xml",
        PATHS,
        "<createMissingPackageInfoClass>false</createMissingPackageInfoClass>" + PATHS);
    run().clean();

    markNonNull();
    assertThat(run().succeeded()).contains("[QB006]");
  }

  @Test
  void compilingOnlyChangedSourcesIsAWarning() throws Exception {
    project.edit(
        "pom.xml", PATHS, "<useIncrementalCompilation>false</useIncrementalCompilation>" + PATHS);

    assertThat(run().succeeded()).contains("[QB006]", "stop setting useIncrementalCompilation");
  }

  @Test
  void theAntSetUpCompilesOnlyAfterAChange() throws Exception {
    String plugin =
        Files.readString(
            Machine.CHECKOUT.resolve(
                "examples/build-tests/src/test/projects/only-after-a-change.xml"));
    String extra = "src/main/resources/db/extra.json";
    dropThePlugin();
    project.edit("pom.xml", "</plugins>", plugin + "</plugins>");
    project.edit(PACKAGE_INFO, "\"db/queries.json\"", "\"db\"");
    project.write(extra, "{\"names\": {\"query\": \"SELECT name FROM users\"}}");
    markNonNull();
    run().clean();
    assertThat(run().clean()).contains("Nothing to compile");

    project.edit(QUERIES, "id, name, email FROM", "name FROM");
    assertThat(run().clean()).contains("Row[name=Ada]");

    project.delete(extra);
    run().clean();
    assertThat(project.find("Names.class")).isEmpty();
  }

  private void dropThePlugin() throws IOException {
    project.edit("pom.xml", "<execution><goals><goal>track</goal></goals></execution>", "");
  }
}

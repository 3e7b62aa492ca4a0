package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.testing.ThrowawayPostgres;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One build whose modules each do something that real builds do; its POM says what. */
class ModulesTest {
  private static final String PRINTED = "[Row[name=jar]] [jar] Label[name=jar]";
  private static final String BY_LOMBOK = "Main.Note(row=Row[word=honey])";
  private static final List<String> CLASSES =
      List.of(
          "Beside.class", "ListJars.class", "Labels.class", "CountJars.class", "InModule.class");

  private Workspace project;

  @BeforeEach
  void copyTheProject(@TempDir Path temporary) throws IOException {
    project = Workspace.project("modules", temporary);
  }

  @AfterEach
  void stopDaemons() throws Exception {
    project.stopGradle();
  }

  @Test
  void mavenBuildsEachModuleAndTheModularOneRunsOnTheModulePath() throws Exception {
    project
        .maven("test-compile", "dependency:build-classpath", "-Dmdep.outputFile=target/path")
        .clean();

    assertAllClassesExist();
    assertThat(project.jdk("java", "-cp", pathOf("plain"), "app.Main").succeeded())
        .contains(PRINTED);
    assertThat(project.jdk("java", "-cp", pathOf("lombok"), "app.Main").succeeded())
        .contains(BY_LOMBOK);
    assertThat(
            project.jdk("java", "-p", pathOf("modular"), "-m", "modular/modular.Main").succeeded())
        .contains("dev.querybundle Row[word=honey]");
  }

  @Test
  void gradleBuildsAndRunsEachModule() throws Exception {
    assertThat(project.gradle("testClasses", "run").clean())
        .contains(PRINTED, BY_LOMBOK, "dev.querybundle Row[word=honey]");
    assertAllClassesExist();

    project.edit("plain/src/test/resources/counts.json", "FROM jar", "FROM jam");
    assertThat(project.gradle("testClasses").failed()).contains("counts.json:", "[QB2");
  }

  @Test
  void eclipsesCompilerBuildsThemAndFollowsAnEdit() throws Exception {
    project.maven("-Pecj", "-pl", "plain", "-am", "test-compile").clean();
    assertThat(project.find("CountJars.class")).hasSize(1);

    project.edit("plain/sql/db/jars.json", "SELECT name", "SELECT nmae");
    assertThat(project.maven("-Pecj", "-pl", "plain", "-am", "compile").failed())
        .contains("db/jars.json:2:34: [QB201]");
  }

  @Test
  void theCopyOfADeletedFileInACustomResourceFolderIsNotUsed() throws Exception {
    project.maven("-pl", "plain", "-am", "process-resources").succeeded();
    project.delete("plain/sql/db/jars.json");

    assertThat(project.file("plain/target/classes/db/jars.json")).exists();
    assertThat(project.maven("-pl", "plain", "-am", "compile").failed())
        .contains("app/jars/package-info.java:2:1: [QB001]");
  }

  @Test
  void theAnalysisIsSavedInTheSourceTree() throws Exception {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    project.edit(
        "plain/src/main/java/app/jars/package-info.java",
        "schema =",
        "dialect = dev.querybundle.Dialect.POSTGRESQL, schema =");

    project.maven("-pl", "plain", "-am", "-Danalysis=write", "compile").clean();

    assertThat(project.find("app.jars.analysis.json"))
        .containsExactly("plain/sql/db/app.jars.analysis.json");
  }

  private void assertAllClassesExist() throws IOException {
    for (String name : CLASSES) {
      assertThat(project.find(name)).as(name).hasSize(1);
    }
  }

  private String pathOf(String module) throws IOException {
    return module
        + "/target/classes"
        + File.pathSeparator
        + Files.readString(project.file(module + "/target/path"));
  }
}

package dev.querybundle.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.migration.Verification;
import dev.querybundle.processor.apt.QueryBundleProcessor;
import dev.querybundle.spi.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What users made with an earlier release must go on working. Each folder under {@code
 * frozen/RELEASE} is a project with the code and the saved analysis that the release wrote for it,
 * and is never edited. {@code -Dfrozen=write} writes those for a project that has none yet.
 */
class FrozenProjectsTest {
  private static final String SUFFIX = ".java.txt";

  static List<Path> projects() throws IOException {
    List<Path> projects = new ArrayList<>();
    for (Path release : filesIn(Path.of("src/test/resources/frozen"))) {
      projects.addAll(filesIn(release));
    }
    for (Path project : projects) {
      if ("write".equals(System.getProperty("frozen"))
          && !Files.exists(project.resolve("generated"))) {
        freeze(project);
      }
    }
    return projects;
  }

  @ParameterizedTest
  @MethodSource("projects")
  void itsGeneratedCodeRunsOnTodaysRuntime(Path project) throws Exception {
    checkRuns(project, asFrozen(project));
  }

  @ParameterizedTest
  @MethodSource("projects")
  void itBuildsTodayFromItsSavedAnalysisAndRuns(Path project) throws Exception {
    checkRuns(project, new Build(process(project, "-Aquerybundle.analysis=read")));
  }

  static Stream<Path> projectsWithSchema() throws IOException {
    return projects().stream()
        .filter(project -> Files.exists(project.resolve("generated/Schema" + SUFFIX)));
  }

  @ParameterizedTest
  @MethodSource("projectsWithSchema")
  void aDatabaseThatItMigratedFitsTodaysBuild(Path project) throws Exception {
    Build frozen = asFrozen(project);
    Class<?> schema = new Build(process(project, "-Aquerybundle.analysis=read")).type("Schema");
    for (Dialect dialect : dialectsOf(frozen)) {
      try (Db db = Build.emptyDatabase(dialect)) {
        frozen.run(db);
        Verification found = (Verification) schema.getMethod("verify", Db.class).invoke(null, db);
        assertThat(found.differences()).isEmpty();
      }
    }
  }

  private static void checkRuns(Path project, Build build) throws Exception {
    for (Dialect dialect : dialectsOf(build)) {
      assertThat(build.run(dialect)).isEqualTo(Files.readString(project.resolve("expected.txt")));
    }
  }

  private static List<Dialect> dialectsOf(Build build) throws ReflectiveOperationException {
    Bundle bundle = build.bundle();
    List<Plan> plans = bundle.query(bundle.names().iterator().next()).plans();
    assertThat(plans).isNotEmpty();
    return plans.stream().map(Plan::dialect).toList();
  }

  private static Build asFrozen(Path project) throws IOException {
    List<JavaFileObject> all = sourcesIn(project.resolve("sources"));
    all.addAll(sourcesIn(project.resolve("generated")));
    return new Build(Compiler.javac().withOptions("-proc:none").compile(all));
  }

  private static Compilation process(Path project, String... options) throws IOException {
    List<String> all = new ArrayList<>(List.of(options));
    all.add("-Aquerybundle.root=" + project.resolve("resources"));
    return Compiler.javac()
        .withProcessors(new QueryBundleProcessor())
        .withOptions(all)
        .compile(sourcesIn(project.resolve("sources")));
  }

  private static void freeze(Path project) throws IOException {
    Compilation compilation =
        process(
            project,
            "-Aquerybundle.analysis=write",
            "-Aquerybundle.postgres.url=" + TestDatabases.postgres().url("postgres"));
    new Build(compilation).succeeded();
    Path generated = Files.createDirectory(project.resolve("generated"));
    for (JavaFileObject source : compilation.generatedSourceFiles()) {
      String name = Path.of(source.getName()).getFileName() + ".txt";
      Files.writeString(generated.resolve(name), source.getCharContent(false));
    }
  }

  private static List<JavaFileObject> sourcesIn(Path folder) throws IOException {
    List<JavaFileObject> sources = new ArrayList<>();
    for (Path file : filesIn(folder)) {
      String name = "p." + file.getFileName().toString().replace(SUFFIX, "");
      sources.add(JavaFileObjects.forSourceString(name, Files.readString(file)));
    }
    return sources;
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}

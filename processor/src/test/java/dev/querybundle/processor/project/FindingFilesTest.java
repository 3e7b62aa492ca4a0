package dev.querybundle.processor.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.apt.QueryBundleProcessor;
import dev.querybundle.processor.cli.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command line finds what javac builds, and misses what javac misses. */
class FindingFilesTest {
  private static final String SCHEMA = "CREATE TABLE t (n integer);";
  private static final String BUNDLE = "{\"a\": {\"query\": \"SELECT n FROM t\"}}";
  private static final String ROOT_ARGUMENT =
      "<build><plugins><plugin><configuration><compilerArgs>"
          + "<arg>-Aquerybundle.root=${project.basedir}/sql</arg>"
          + "</compilerArgs></configuration></plugin></plugins></build>";

  @TempDir Path folder;

  @Test
  void aResourceFolderOfTheParentPomIsFound() throws IOException {
    write(
        "pom.xml",
        "<project><properties><db>sql</db></properties>" + resources("${db}") + "</project>");
    write("app/pom.xml", "<project><parent/></project>");
    writeFilesIn("app/sql");

    assertBothFind(annotate("app/src/main/java"), "app/target/classes");
  }

  @Test
  void aPomsResourceFolderComesBeforeTheUsualOne() throws IOException {
    write("pom.xml", "<project>" + resources("sql") + "</project>");
    writeFilesIn("sql");
    write("src/main/resources/q.json", "not JSON");

    assertBothFind(annotate("src/main/java"), "target/classes");
  }

  @ParameterizedTest
  @CsvSource({"src/test/java, target/test-classes", "java, target/classes"})
  void theMainResourcesServeOtherSourceFolders(String sources, String output) throws IOException {
    write("pom.xml", "<project/>");
    writeFilesIn("src/main/resources");

    assertBothFind(annotate(sources), output);
  }

  @Test
  void theRootThatAPomPassesIsFound() throws IOException {
    write("pom.xml", "<project>" + ROOT_ARGUMENT + "</project>");
    writeFilesIn("sql");

    assertBothFind(
        annotate("src/main/java"), "target/classes", "-Aquerybundle.root=" + folder.resolve("sql"));
  }

  @Test
  void aRootThatOnlyAProfilePassesHidesNothing() throws IOException {
    write(
        "pom.xml",
        "<project><profiles><profile>" + ROOT_ARGUMENT + "</profile></profiles></project>");
    write("sql/q.json", "not JSON");
    writeFilesIn("src/main/resources");

    assertBothFind(annotate("src/main/java"), "target/classes");
  }

  @Test
  void gradlesSourcePathIsFound() throws IOException {
    write(
        "build.gradle",
        """
        // options.sourcepath = files("old")
        tasks.compileTestJava { options.sourcepath = files("old") }
        tasks.compileJava { options.sourcepath = files("none", 'sql') }
        """);
    write("old/q.json", "not JSON");
    writeFilesIn("sql");

    assertBothFind(
        annotate("src/main/java"),
        "build/classes/java/main",
        "-sourcepath",
        folder.resolve("sql").toString());
  }

  @Test
  void aMissingFileIsReportedAtTheSameLineWithTheSamePlacesTried() throws IOException {
    write("pom.xml", "<project>" + resources("sql") + "</project>");
    write("sql/db/V1__t.sql", SCHEMA);

    List<String> built = javac(annotate("src/main/java"), "target/classes");

    assertThat(built)
        .singleElement()
        .asString()
        .contains("/src/main/java/p/package-info.java:2:1: [QB001]");
    assertThat(commandLine(1, "check")).containsIgnoringWhitespaces(built.get(0));
  }

  @Test
  void aFirstMigrationGoesToTheUsualResourcesWhateverElseThePomLists() throws IOException {
    write("pom.xml", "<project>" + resources("src/main/java") + "</project>");
    annotate("src/main/java");

    commandLine(0, "migration", "generate", "first");

    assertThat(folder.resolve("src/main/resources/db")).isNotEmptyDirectory();
  }

  private void assertBothFind(Path source, String output, String... options) throws IOException {
    assertThat(javac(source, output, options)).isEmpty();
    assertThat(commandLine(0, "check")).contains("p: 1 query checked on sqlite");
  }

  private static String resources(String directory) {
    return "<build><resources><resource><directory>%s</directory></resource></resources></build>"
        .formatted(directory);
  }

  private void writeFilesIn(String root) throws IOException {
    write(root + "/q.json", BUNDLE);
    write(root + "/db/V1__t.sql", SCHEMA);
  }

  private Path annotate(String sources) throws IOException {
    return write(
        sources + "/p/package-info.java",
        """
        // @QueryBundle("old.json")
        @dev.querybundle.QueryBundle(value = "q.json", schema = "db")
        package p;
        """);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private String commandLine(int expectedCode, String... arguments) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said);
    int code = Cli.run(List.of(arguments), Map.of(), folder, out, out);
    assertThat(code).as(said.toString()).isEqualTo(expectedCode);
    return said.toString();
  }

  private List<String> javac(Path source, String output, String... options) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("-d", Files.createDirectories(folder.resolve(output)).toString()));
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      JavaCompiler.CompilationTask task =
          javac.getTask(null, files, messages, arguments, null, files.getJavaFileObjects(source));
      task.setProcessors(List.of(new QueryBundleProcessor()));
      task.call();
    }
    return messages.getDiagnostics().stream()
        .map(message -> message.getMessage(Locale.ROOT))
        .toList();
  }
}

package dev.querybundle.processor.apt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.processor.tracking.TrackedOutput;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the processor records for a plugin, and which changes that record shows. */
class TrackingTest {
  private static final String RESOURCES = "src/main/resources/";
  private static final String USUAL =
      "value = \"queries\", schema = \"db, ../../../../other/db\", assume = \"assumed.sql\"";

  @TempDir Path temporary;
  private Path module;

  @BeforeEach
  void writeAModule() throws IOException {
    module = temporary.resolve("my Projéct");
    write("pom.xml", "<project/>");
    write(RESOURCES + "queries/q.json", "{\"a\": {\"file\": \"../sql/a.txt\"}}");
    write(RESOURCES + "sql/a.txt", "SELECT n FROM t");
    write(RESOURCES + "db/V1__t.sql", "CREATE TABLE t (n INTEGER);");
    write(RESOURCES + "assumed.sql", "CREATE TABLE u (n INTEGER);");
    write("../other/db/V2__v.sql", "CREATE TABLE v (n INTEGER);");
    assertThat(changes()).as("before the first build").isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "queries/q.json",
        "sql/a.txt",
        "db/V1__t.sql",
        "assumed.sql",
        "../../../../other/db/V2__v.sql"
      })
  void anEditThatKeepsTimeAndSizeIsAChangeAndSoIsARename(String name) throws IOException {
    Path file = module.resolve(RESOURCES + name).normalize();
    assertThat(compile(USUAL)).isEmpty();
    FileTime time = Files.getLastModifiedTime(file);
    Files.writeString(file, Files.readString(file).replaceFirst(" ", "\t"));
    Files.setLastModifiedTime(file, time);
    assertThat(changes()).singleElement().asString().endsWith("has changed");

    assertThat(compile(USUAL)).isEmpty();
    assertThat(changes()).isEmpty();
    Files.move(file, file.resolveSibling("V9" + file.getFileName()));
    assertThat(changes()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "queries/deeper/more.jsonc, true",
    "db/V3__w.SQL, true",
    "db/V1__t.sql.conf, true",
    "db/0004_x/metadata.toml, true",
    "application.properties, false",
    "static/data.json, false",
    "db/README.md, false",
    "db/.V1__t.sql, false",
    "queries/another.analysis.json, false"
  })
  void aNewFileIsAChangeOnlyIfTheBundleMayReadIt(String name, boolean counts) throws IOException {
    assertThat(compile(USUAL)).isEmpty();
    write(RESOURCES + name, "");

    assertThat(changes()).hasSize(counts ? 1 : 0);
  }

  @Test
  void aFileThatHidesTheOneThatWasFoundIsAChange() throws IOException {
    write("src/main/java/p/q.json", "{\"a\": {\"query\": \"DELETE FROM t\"}}");
    assertThat(compile("\"q.json\"")).isEmpty();
    write(RESOURCES + "q.json", "{}");

    assertThat(changes()).hasSize(1);
  }

  @Test
  void aBundleWithAnErrorIsNeverUpToDate() throws IOException {
    assertThat(compile(USUAL)).isEmpty();
    write(RESOURCES + "sql/a.txt", "SELECT m FROM t");
    assertThat(compile(USUAL)).contains("[QB201]");

    assertThat(changes()).containsExactly("the last compilation did not finish");
  }

  @Test
  void aSavedAnalysisCountsFromWhenItWasWritten() throws IOException {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    assertThat(
            compile(
                USUAL + ", dialect = dev.querybundle.Dialect.POSTGRESQL",
                "-Aquerybundle.analysis=write"))
        .isEmpty();
    assertThat(changes()).isEmpty();

    Files.delete(module.resolve(RESOURCES + "queries/p.analysis.json"));
    assertThat(changes()).singleElement().asString().contains("p.analysis.json");
  }

  @Test
  void aChangelogMayIncludeAnyResourceButSpringsSettings() throws IOException {
    write(RESOURCES + "log/all.yaml", "databaseChangeLog: [include: {file: db/V1__t.sql}]");
    assertThat(compile("value = \"queries\", schema = \"log/all.yaml\"")).isEmpty();
    write(RESOURCES + "application-dev.yml", "");
    assertThat(changes()).isEmpty();

    write(RESOURCES + "db/V1__t.sql", "CREATE TABLE t (n TEXT);");
    assertThat(changes()).hasSize(1);
  }

  @Test
  void aMovedModuleDoesNotTrustItsRecords() throws IOException {
    assertThat(compile(USUAL)).isEmpty();
    Path copy = Files.createDirectories(temporary.resolve("copy"));
    Files.move(module.resolve("target"), copy.resolve("target"));
    module = copy;

    assertThat(changes()).hasSize(1);
  }

  private List<String> changes() throws IOException {
    List<String> reasons = new ArrayList<>();
    new TrackedOutput(module.resolve("target/classes")).beginBuild("", reasons::add);
    return reasons;
  }

  private Path write(String name, String text) throws IOException {
    Path file = module.resolve(name).normalize();
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  /** Returns what javac printed. */
  private String compile(String elements, String... options) throws IOException {
    Path source =
        write(
            "src/main/java/p/package-info.java",
            "@dev.querybundle.QueryBundle(" + elements + ") package p;");
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("-proc:only", "-processor", QueryBundleProcessor.class.getName()));
    arguments.addAll(List.of("-s", Files.createTempDirectory(temporary, "generated").toString()));
    arguments.addAll(List.of("-d", module.resolve("target/classes").toString(), source.toString()));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    ToolProvider.getSystemJavaCompiler()
        .run(null, printed, printed, arguments.toArray(String[]::new));
    return printed.toString(StandardCharsets.UTF_8);
  }
}

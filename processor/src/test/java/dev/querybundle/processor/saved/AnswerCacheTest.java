package dev.querybundle.processor.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.processor.apt.QueryBundleProcessor;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.Processor;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rebuilds, with the server's own log as the witness of what it was asked. */
class AnswerCacheTest {
  private static final String CACHE = "target/querybundle-cache/classes/p.answers";
  private static final Pattern SEEN = Pattern.compile("LOG: +seen (\\w+)");

  /** Not the tests' shared server, where another test's new role would empty the cache. */
  private static ThrowawayPostgres server;

  private record Outcome(String messages, Map<Path, String> sources) {}

  @TempDir Path project;
  private Processor processor = new QueryBundleProcessor();
  private String url = server.url("postgres");
  private Set<String> asked = Set.of();

  @BeforeAll
  static void startServer() throws IOException {
    assumeTrue(ThrowawayPostgres.isInstalled(), ThrowawayPostgres.HOW_TO_INSTALL);
    server = ThrowawayPostgres.start();
  }

  @AfterAll
  static void stopServer() {
    if (server != null) {
      server.close();
    }
  }

  @BeforeEach
  void writeProject() throws IOException {
    Files.createDirectory(project.resolve("schema"));
    // The planner calls an immutable function.
    Files.writeString(
        project.resolve("schema/V1__start.sql"),
        """
        CREATE FUNCTION seen(what text) RETURNS boolean IMMUTABLE LANGUAGE plpgsql
          AS $$ BEGIN RAISE LOG 'seen %', what; RETURN true; END $$;
        SELECT seen('schema');
        CREATE TABLE jar (id int PRIMARY KEY, label text NOT NULL, size ${size}, grid int[][]);
        """);
    Files.writeString(project.resolve("schema/V2__more.sql"), "ALTER TABLE jar ADD lid text;");
    Files.writeString(project.resolve("assumed.sql"), "CREATE TABLE shelf (room text);");
    Files.writeString(
        project.resolve("queries.json"),
        """
        {
          "jars": {"query": "SELECT * FROM jar WHERE seen('jars') AND id = @id"},
          "shelves": {"query": "SELECT room FROM shelf WHERE seen('shelves')"}
        }
        """);
    Files.writeString(
        project.resolve("package-info.java"),
        """
        @dev.querybundle.QueryBundle(value = "queries.json", schema = "schema", assume = "assumed.sql",
            placeholders = "size=int", dialect = dev.querybundle.Dialect.POSTGRESQL)
        package p;
        """);
  }

  @Test
  void aRebuildAsksOnlyAboutTheQueryThatChanged() throws IOException {
    Outcome cold = build();
    assertThat(cold.messages()).isEmpty();
    assertThat(asked).containsExactlyInAnyOrder("schema", "jars", "shelves");

    assertThat(build()).isEqualTo(cold);
    assertThat(asked).isEmpty();

    edit("queries.json", "SELECT room", "SELECT rom");
    assertThat(build().messages()).contains("rom");
    edit("queries.json", "SELECT rom", "SELECT length(room) AS n");
    Outcome edited = build();
    assertThat(asked).containsExactlyInAnyOrder("schema", "shelves");
    assertThat(edited).isNotEqualTo(cold).isEqualTo(coldBuild());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          schema/V1__start.sql | label text NOT NULL | label text
          schema/V2__more.sql  | ADD lid text | DROP id
          assumed.sql          | room text | room uuid
          package-info.java    | size=int | size=date
          package-info.java    | placeholders | exclude = "V2__more.sql", placeholders
          queries.json         | @id"} | @id", "args": {"id": {"type": "decimal"}}}
          queries.json         | "jars": | "$edition": 2, "jars":
          """)
  void aChangeGivesWhatAColdBuildGives(String file, String from, String to) throws IOException {
    Outcome before = build();
    edit(file, from, to);

    assertThat(build()).isNotEqualTo(before).isEqualTo(coldBuild());
  }

  @Test
  void aChangeOnTheServerIsNoticed() throws Exception {
    execute("CREATE ROLE reader");
    build();
    execute("DROP ROLE reader");
    build();
    assertThat(asked).contains("jars", "shelves");

    execute("ALTER ROLE postgres SET transform_null_equals = on");
    build();
    assertThat(asked).contains("jars", "shelves");
  }

  @Test
  void anotherBuildOfTheProcessorAsksAgain() throws Exception {
    Path classes =
        Path.of(CacheKey.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path copy = project.resolve("processor");
    try (Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(classes.relativize(file)));
      }
    }
    build();

    buildWith(copy);
    assertThat(asked).isEmpty();
    Files.writeString(copy.resolve("patch"), "");
    buildWith(copy);
    assertThat(asked).contains("jars", "shelves");
  }

  @Test
  void aDamagedCacheIsAsGoodAsNone() throws IOException {
    Outcome cold = build();
    String whole = Files.readString(project.resolve(CACHE));

    for (String damaged :
        List.of(
            "", whole.substring(0, whole.length() / 2), whole.replace("\"label\"", "\"lapel\""))) {
      Files.writeString(project.resolve(CACHE), damaged);
      assertThat(build()).isEqualTo(cold);
      assertThat(project.resolve(CACHE)).hasContent(whole);
    }
  }

  @Test
  void theSchemasWarningsAreGivenAgain() throws IOException {
    edit("schema/V2__more.sql", ";", "; ALTER SYSTEM SET work_mem = '8MB';");
    Outcome cold = build();
    assertThat(cold.messages()).contains("ALTER SYSTEM");

    assertThat(build()).isEqualTo(cold);
    assertThat(asked).containsExactly("schema");
  }

  @Test
  void aThrowawayServerIsNotStartedIfNothingChanged() throws IOException {
    url = "";
    edit(
        "schema/V2__more.sql",
        ";",
        "; DO $$ BEGIN EXECUTE format('ALTER TABLE jar ADD %I int', 'started' || to_char(pg_postmaster_start_time(), 'MISSUS')); END $$;");
    Outcome cold = build();

    assertThat(cold.sources().get(Path.of("p/Jars.java"))).contains("started");
    assertThat(build()).isEqualTo(cold);
  }

  @ParameterizedTest
  @CsvSource({
    "build/classes/java/test, build/querybundle-cache/test/p.answers",
    "out, generated/.querybundle-cache/p.answers"
  })
  void theCacheStaysOutOfTheClasses(String classes, String cache) throws IOException {
    build(classes);

    assertThat(project.resolve(cache)).exists();
    assertThat(project.resolve(classes)).isEmptyDirectory();
  }

  private static void execute(String sql) throws SQLException {
    try (Connection admin = DriverManager.getConnection(server.url("postgres"));
        Statement statement = admin.createStatement()) {
      statement.execute(sql);
    }
  }

  private void edit(String file, String from, String to) throws IOException {
    String text = Files.readString(project.resolve(file));
    assertThat(text).contains(from);
    Files.writeString(project.resolve(file), text.replace(from, to));
  }

  private void buildWith(Path classes) throws Exception {
    List<URL> path = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      processor =
          (Processor)
              loader.loadClass(QueryBundleProcessor.class.getName()).getConstructor().newInstance();
      assertThat(build().messages()).isEmpty();
    }
  }

  private Outcome coldBuild() throws IOException {
    Files.delete(project.resolve(CACHE));
    return build();
  }

  private Outcome build() throws IOException {
    return build("target/classes");
  }

  private Outcome build(String classes) throws IOException {
    Path log = server.dataFolder().resolveSibling("log");
    int logged = Files.readString(log).length();
    Path generated = Files.createDirectories(project.resolve("generated"));
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    StringWriter messages = new StringWriter();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      List<String> options =
          List.of(
              "-proc:only",
              "-d",
              Files.createDirectories(project.resolve(classes)).toString(),
              "-s",
              generated.toString(),
              "-Aquerybundle.root=" + project,
              "-Aquerybundle.postgres.url=" + url);
      JavaCompiler.CompilationTask task =
          javac.getTask(
              messages,
              files,
              null,
              options,
              null,
              files.getJavaFileObjects(project.resolve("package-info.java")));
      task.setProcessors(List.of(processor));
      task.call();
    }
    processor = new QueryBundleProcessor();
    asked =
        SEEN.matcher(Files.readString(log).substring(logged))
            .results()
            .map(found -> found.group(1))
            .collect(Collectors.toSet());
    Map<Path, String> sources = new TreeMap<>();
    try (Stream<Path> files = Files.walk(generated)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".java")).toList()) {
        sources.put(generated.relativize(file), Files.readString(file));
        Files.delete(file);
      }
    }
    return new Outcome(messages.toString(), sources);
  }
}

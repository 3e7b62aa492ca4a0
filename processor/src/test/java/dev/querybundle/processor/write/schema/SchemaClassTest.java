package dev.querybundle.processor.write.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.migration.Verification;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.SchemaDefinition;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaClassTest {
  @TempDir Path scripts;
  @TempDir Path output;

  private SchemaScripts read() {
    return SchemaScripts.read(scripts, "db", Dialect.SQLITE, new Report()).orElseThrow();
  }

  /** Compiles the classes with the user's own, and returns what javac says. */
  private String compile(List<Relation> relations, String userCode) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-Xlint:all,-path",
                "-Werror",
                "-encoding",
                "US-ASCII",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                output.toString()));
    arguments.add(
        Files.writeString(output.resolve("App.java"), "package app; " + userCode).toString());
    for (TypeSpec type :
        SchemaClass.write(
            "app",
            Map.of(Dialect.SQLITE, read()),
            Map.of(Dialect.SQLITE, relations.stream().map(Relation::toTable).toList()))) {
      Path source = output.resolve(type.name() + ".java");
      arguments.add(
          Files.writeString(
                  source, JavaText.ascii(JavaFile.builder("app", type).build().toString()))
              .toString());
    }
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    ToolProvider.getSystemJavaCompiler()
        .run(null, messages, messages, arguments.toArray(String[]::new));
    return messages.toString(StandardCharsets.UTF_8);
  }

  private URLClassLoader loader() throws IOException {
    return new URLClassLoader(new URL[] {output.toUri().toURL()}, getClass().getClassLoader());
  }

  private static SchemaDefinition definition(ClassLoader loader) throws Exception {
    Method method = loader.loadClass("app.Schema_Sqlite").getDeclaredMethod("definition");
    method.setAccessible(true);
    return (SchemaDefinition) method.invoke(null);
  }

  private static Relation table(String name, List<String> columns) {
    return new Relation(
        "",
        name,
        Relation.Sort.TABLE,
        "",
        columns.stream()
            .map(
                column ->
                    new Relation.Attribute(
                        column, "TEXT", null, true, false, true, false, false, false))
            .toList(),
        List.of(),
        List.of(),
        false,
        false);
  }

  @Test
  void usersTextComesBackUnchangedAtAnyLength() throws Exception {
    String awkward = "*/ \\u000a $L $> \"\"\" é 😀\t \n  \\\n";
    String script = "SELECT '" + awkward.repeat(30_000) + "';\n";
    Files.writeString(scripts.resolve("V1__$L {@x} 'q'.sql"), script);
    Files.writeString(scripts.resolve("U1__x.sql"), awkward);
    String name = awkward + "\uD800";
    assertThat(compile(List.of(table(name, List.of(name))), "")).isEmpty();
    try (URLClassLoader loader = loader()) {
      SchemaDefinition schema = definition(loader);
      assertThat(schema.migrations().get(0).up().get().equals(script)).isTrue();
      assertThat(schema.migrations().get(0).down().get()).isEqualTo(awkward);
      assertThat(schema.migrations().get(0).description()).isEqualTo("$L {@x} 'q'");
      assertThat(schema.tables().get().get(0).fields().get(0).name()).isEqualTo(name);
    }
  }

  @Test
  void thousandsOfColumnsAndManyMigrationsFitInClassFiles() throws Exception {
    for (int i = 1; i <= 600; i++) {
      Files.writeString(scripts.resolve("V" + i + "__m.sql"), "SELECT " + i);
    }
    List<String> columns = IntStream.range(0, 300).mapToObj(i -> "c" + i).toList();
    assertThat(compile(IntStream.range(0, 20).mapToObj(i -> table("t" + i, columns)).toList(), ""))
        .isEmpty();
    try (URLClassLoader loader = loader()) {
      assertThat(definition(loader).migrations().get(599).up().get()).isEqualTo("SELECT 600");
      assertThat(definition(loader).tables().get()).hasSize(20);
    }
  }

  @Test
  void leavingOutAStepDoesNotCompile() throws Exception {
    Files.writeString(
        scripts.resolve("V1__a.sql"), "-- querybundle:step fill_slugs\n-- querybundle:step import");
    assertThat(compile(List.of(), "class App { void f() { Schema.migrate(null); } }"))
        .contains("Db,Steps");
    assertThat(
            compile(
                List.of(),
                "class App implements Schema.Steps { public void fillSlugs(dev.querybundle.Db db) {} }"))
        .contains("import_(Db)");
  }

  @Test
  void migratesAndVerifiesBesideQueriesNamedLikeWhatItImports() throws Exception {
    Files.writeString(
        scripts.resolve("V1__a.sql"),
        "CREATE TABLE t (c TEXT NOT NULL DEFAULT '');\n-- querybundle:step fill");
    String app =
        """
        class List {} class Table {} class Migration {} class Migrator {} class Steps {} class V1 {}
        public class App {
          private App() {}
          public static Object run(dev.querybundle.Db db) {
            Schema.migrate(db, tx -> {});
            return Schema.verify(db);
          }
        }
        """;
    assertThat(compile(List.of(table("t", List.of("c", "gone"))), app)).isEmpty();
    try (URLClassLoader loader = loader();
        Db db = Db.open("jdbc:sqlite::memory:")) {
      Verification found =
          (Verification) loader.loadClass("app.App").getMethod("run", Db.class).invoke(null, db);
      assertThat(found.differences())
          .extracting(Verification.Difference::message)
          .containsExactly("t.gone is missing");
    }
  }
}

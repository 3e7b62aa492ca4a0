package dev.querybundle.processor.apt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All that javac prints for a project on disk whose sources use each kind of generated name. */
class OneErrorTest {
  private static final String USERS = "resources/db/users.json";

  private Path folder;

  @BeforeEach
  void writeTheProject(@TempDir Path temporary) throws IOException {
    folder = temporary.resolve("my Projéct");
    write(
        "resources/schema.sql",
        "CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT);");
    write(
        "resources/db/settings.json",
        """
        {"$edition": 2, "$interface": "Shop", "$ids": {"users": "UserId"},
         "$sql": {"columns": "id, name"}, "$args": {"short": {"range": [1, 9]}},
         "$types": {"shop.Email": {"columns": ["users.email"]}},
         "$functions": {"slug": {"args": ["string"], "returns": "string"}}}
        """);
    write(
        USERS,
        """
        {"get_user": {"query": "SELECT id, name, email FROM users WHERE id = @id"},
         "rename": {"query": "UPDATE users SET name = @name", "args": {"name": {"enum": ["a", "b"]}}},
         "first": {"query": "SELECT $[columns] FROM users LIMIT 1", "row": "Person"},
         "named": {"query": "SELECT $[columns] FROM users WHERE name = @n", "row": "Person", "args": {"n": {"use": "short"}}},
         "slugs": {"query": "SELECT slug(name) AS s FROM users WHERE name = @n AND id = @id", "args": {"n": {"use": "short"}, "id": {"type": "UserId"}}}}
        """);
    write("resources/db/more.sql", "-- name: count_users\nSELECT count(*) AS n FROM users;");
    write(
        "resources/other.json",
        """
        {"$shares": "shop", "ids": {"query": "SELECT id FROM users WHERE id = @id", "args": {"id": {"type": "UserId"}}}}
        """);
    write(
        "java/shop/package-info.java",
        "@dev.querybundle.QueryBundle(value = \"db\", schema = \"schema.sql\") package shop;");
    write(
        "java/other/package-info.java",
        "@dev.querybundle.QueryBundle(value = \"other.json\", schema = \"schema.sql\") package other;");
    write("java/shop/Email.java", "package shop; public record Email(String text) {}");
    write(
        "java/shop/Beside.java",
        """
        package shop;
        abstract class Beside<T extends Person> implements Shop {
          record Pair(GetUser.Row[] rows, java.util.Map<UserId, ? super Rename.Name> names) {}
          abstract <P extends GetUser.Params> Named.Params convert(P params, other.Ids.Row row);
        }
        """);
    write(
        "java/app/Imports.java",
        """
        package app;
        import static shop.GetUser.one;
        import static shop.Queries.BUNDLE;
        import static shop.Rename.Name.*;
        import shop.GetUser.Row;
        import shop.Rename;
        import shop.Schema;
        import shop.Shop;
        class Imports {
          Row use(dev.querybundle.Db db, Shop queries, shop.UserId id, Rename.Params params) {
            Schema.migrate(db);
            Rename.execute(db, BUNDLE == null ? A : B);
            return queries == null ? null : one(db, id);
          }
        }
        """);
    write(
        "java/app/Stars.java",
        """
        package app;
        import shop.*;
        import shop.Slugs.*;
        record Stars(Row row, java.util.List<Person> people, CountUsers count, GetUser.Row user) {}
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      resources/db/users.json     | id, name, email    | id, nmae, email    | resources/db/users.json:1:36: [QB201] get_user
      resources/db/users.json     | SET name           | SET nmae           | [QB201] rename
      resources/db/users.json     | users LIMIT        | usres LIMIT        | [QB202] first
      resources/db/users.json     | "rename": {        | "rename" {         | resources/db/users.json:2:11: [QB101]
      resources/db/users.json     | "rename": {"query" | "rename": {"qeury" | rename:
      resources/db/users.json     | 1", "row": "Person | 1", "row": "a.Gone | a.Gone
      resources/db/more.sql       | FROM users         | FROM usres         | resources/db/more.sql:2:27: [QB202]
      resources/db/settings.json  | "$edition": 2,     | "$edition": 2      | resources/db/settings.json:1:16: [QB101]
      resources/db/settings.json  | id, name           | id, nmae           | [QB201]
      resources/db/settings.json  | $sql               | $sqll              | [QB104]
      resources/db/settings.json  | $args              | $arg               | [QB104]
      resources/db/settings.json  | $functions         | $function          | [QB104]
      resources/db/settings.json  | $interface         | $interfaces        | [QB104]
      resources/db/settings.json  | "Shop"             | ""                 | [QB102]
      resources/db/settings.json  | range              | rnage              | [QB104]
      resources/db/settings.json  | {"users"           | {"usres"           | [QB111]
      resources/db/settings.json  | shop.Email         | shop.Emial         | [QB113]
      resources/schema.sql        | CREATE TABLE       | CREATE TABEL       | resources/schema.sql:1:
      java/shop/package-info.java | schema.sql         | shema.sql          | java/shop/package-info.java:1:1: [QB001]
      java/shop/package-info.java | "db"               | "bd"               | java/shop/package-info.java:1:1: [QB001]
      """)
  void aMistakeIsOneErrorUntilItIsFixed(String file, String right, String wrong, String expected)
      throws IOException {
    edit(file, right, wrong);
    for (int build = 0; build < 2; build++) {
      assertThat(javac())
          .singleElement()
          .asString()
          .startsWith(folder + File.separator)
          .contains(expected);
    }
    edit(file, wrong, right);
    assertThat(javac()).isEmpty();
  }

  @Test
  void onlyTheSoundClassesAreLeft() throws IOException {
    edit(USERS, "id, name, email", "id, nmae, email");
    edit(USERS, "SET name", "SET nmae");

    assertThat(javac()).hasSize(2);
    assertThat(files("generated/shop"))
        .contains("First.java", "Person.java", "Shop.java", "UserId.java", "Schema.java")
        .doesNotContain("GetUser.java", "Rename.java")
        .noneMatch(name -> name.contains("Round"));
    assertThat(files("classes")).isEmpty();
  }

  @Test
  void aMissingClassOfAnotherPackageIsStillReported() throws IOException {
    edit(USERS, "SET name", "SET nmae");
    write("java/app/Own.java", "package app; class Own { Absent absent; }");

    assertThat(javac()).hasSize(2).anyMatch(error -> error.contains("Absent"));
  }

  @Test
  void bundlesThatLackEachOthersClassesBothSaySo() throws IOException {
    edit("resources/db/settings.json", "$edition\": 2", "$edition\": 2, \"$shares\": \"other\"");

    assertThat(javac()).hasSize(2).allMatch(error -> error.contains("QB137"));
  }

  @Test
  void aClassFromAnotherProcessorIsAwaitedAndGetsNoStandIn() throws IOException {
    Files.delete(folder.resolve("java/shop/Email.java"));
    write("java/shop/Holder.java", "package shop; record Holder(Email email) {}");
    assertThat(javac(new EmailProcessor())).isEmpty();
    assertThat(files("generated/shop")).noneMatch(name -> name.contains("Round"));

    edit(USERS, "\"rename\": {", "\"rename\" {");
    assertThat(javac(new EmailProcessor())).singleElement().asString().contains("QB101");
  }

  @SupportedAnnotationTypes("*")
  private static final class EmailProcessor extends AbstractProcessor {
    private boolean written;

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      if (!written) {
        written = true;
        try (Writer out = processingEnv.getFiler().createSourceFile("shop.Email").openWriter()) {
          out.write("package shop; public record Email(String text) {}");
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return false;
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latestSupported();
    }
  }

  /** Every error and warning. What earlier builds generated is still in place. */
  private List<String> javac(Processor... others) throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> printed = new DiagnosticCollector<>();
    try (StandardJavaFileManager files =
            javac.getStandardFileManager(printed, null, StandardCharsets.UTF_8);
        Stream<Path> sources = Files.walk(folder.resolve("java"))) {
      List<String> options =
          List.of(
              "-Xlint:all,-classfile,-path",
              "-s",
              Files.createDirectories(folder.resolve("generated")).toString(),
              "-d",
              Files.createDirectories(folder.resolve("classes")).toString());
      JavaCompiler.CompilationTask task =
          javac.getTask(
              null,
              files,
              printed,
              options,
              null,
              files.getJavaFileObjectsFromPaths(sources.filter(Files::isRegularFile).toList()));
      task.setProcessors(
          Stream.concat(Stream.of(others), Stream.of(new QueryBundleProcessor())).toList());
      assertThat(task.call())
          .as("%s", printed.getDiagnostics())
          .isEqualTo(printed.getDiagnostics().isEmpty());
    }
    return printed.getDiagnostics().stream().map(each -> each.getMessage(Locale.ROOT)).toList();
  }

  private List<String> files(String name) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(name))) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  private void edit(String name, String old, String replacement) throws IOException {
    String text = Files.readString(folder.resolve(name));
    assertThat(text).containsOnlyOnce(old);
    write(name, text.replace(old, replacement));
  }
}

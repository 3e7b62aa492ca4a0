package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.apt.QueryBundleProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QueryCommandsTest {
  private static final String BUNDLE = "src/main/resources/db/queries.json";
  private static final String AWKWARD =
      """
      CREATE TABLE "order" ("group" integer, "select" text NOT NULL, "user id" text, user_id text, "userId" integer,
        "?" text, "it's ""x"" @y" text, "1st" text, class text, "limit" integer, "päivä" date, PRIMARY KEY ("select", "group"));
      CREATE TABLE "line item" (id integer PRIMARY KEY);
      CREATE TABLE line_item (a integer, b integer, PRIMARY KEY (a, b));
      CREATE TABLE "row" (id uuid PRIMARY KEY, n numeric(6, 2) NOT NULL DEFAULT 1, j json, at timestamp, ok boolean,
        twice numeric GENERATED ALWAYS AS (n * 2) STORED);
      CREATE TABLE "create" (id text PRIMARY KEY, "*/" real);
      CREATE TABLE "%s" (note text);
      CREATE TABLE "日本" ("名前" text PRIMARY KEY, money money NOT NULL);
      CREATE VIEW v AS SELECT 1 AS one;
      """;
  private static final Map<Dialect, String> PECULIAR =
      Map.of(
          Dialect.SQLITE,
          """
          CREATE TABLE loose (k PRIMARY KEY, v, w STRING NOT NULL) WITHOUT ROWID;
          CREATE TABLE tight (Id INTEGER PRIMARY KEY AUTOINCREMENT, a ANY, b BLOB) STRICT;
          CREATE VIRTUAL TABLE search USING fts5(body);
          """,
          Dialect.POSTGRESQL,
          """
          CREATE SCHEMA audit;
          CREATE TYPE mood AS ENUM ('ok', 'not ok'); CREATE TYPE "Mood" AS ENUM ('a'); CREATE TYPE get_log AS ENUM ('b');
          CREATE DOMAIN code AS varchar(4) NOT NULL;
          CREATE TABLE log (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, m mood, n "Mood"[], g get_log, c code,
            tags text[], ip inet, p point, x xml, i interval, b bytea, r int4range, v tsvector, z timetz, bits bit(3));
          CREATE TABLE audit.log (id serial PRIMARY KEY);
          CREATE TABLE nothing ();
          """);

  @TempDir Path folder;

  private Workspace posts(Dialect dialect) throws IOException {
    return new Workspace(folder, dialect)
        .project(
            "CREATE TABLE posts (id int NOT NULL PRIMARY KEY, title text NOT NULL, price numeric(6, 2));");
  }

  private Compilation build(String... options) throws IOException {
    return Compiler.javac()
        .withProcessors(new QueryBundleProcessor())
        .withOptions(
            Stream.concat(
                    Stream.of(options),
                    Stream.of("-Aquerybundle.root=" + folder.resolve("src/main/resources")))
                .toList())
        .compile(
            JavaFileObjects.forSourceString(
                "com.acme.package-info",
                Files.readString(folder.resolve("src/main/java/com/acme/package-info.java"))));
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void scaffoldedQueriesRunWithNoFlags(Dialect dialect) throws IOException {
    Workspace user =
        posts(dialect)
            .write("second.json", "{\"id\": 2, \"title\": \"two\\nlines\", \"price\": null}");
    user.ok("setup");
    user.ok("scaffold", "-o", BUNDLE);
    assertThat(user.ok("check")).contains("com.acme: 5 queries checked on " + dialect.key());
    user.ok("run", "create_posts", "--params", "{\"id\": 1, \"title\": \"a\", \"price\": 1}");
    user.ok("run", "create_posts", "--params", "@second.json");
    assertThat(
            user.ok("run", "update_posts", "-p", "{\"id\": 1, \"title\": \"b\", \"price\": 2.5}"))
        .contains("1 row affected");
    assertThat(user.ok("run", "list_posts"))
        .isEqualToNormalizingNewlines(
            """
            id  title       price
            --  ----------  -----
            1   b           2.50
            2   two\\nlines  NULL
            (2 rows)
            """);
    assertThat(user.ok("run", "get_posts", "--json", "-p", "{\"id\": 1}").strip())
        .isEqualTo("[{\"id\":1,\"title\":\"b\",\"price\":2.50}]");
    assertThat(user.ok("run", "delete_posts", "-p", "{\"id\": 9}")).contains("0 rows affected");
    assertThat(user.run("run", "create_posts", "--params", "@second.json").expect(1).err())
        .contains("3010");
    assertThat(user.run("run", "get_posts", "-p", "{\"id\": \"x\"}").expect(2).err())
        .contains("2020");
    assertThat(user.run("run", "get_posts", "-p", "{id}").expect(2).err()).contains("2040");
    assertThat(user.run("run", "get_psots").expect(2).err())
        .contains("did you mean \"get_posts\"?");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aScaffoldBuildsWhateverTheNamesKeysAndTypes(Dialect dialect) throws IOException {
    String wide =
        IntStream.range(0, 140)
            .mapToObj(i -> "c" + i + " integer")
            .collect(Collectors.joining(", "));
    Workspace user =
        new Workspace(folder, dialect)
            .project(
                AWKWARD
                    + PECULIAR.get(dialect)
                    + "CREATE TABLE wide ("
                    + wide
                    + ", id integer PRIMARY KEY);");
    assertThat(user.run("scaffold", "-o", BUNDLE).expect(0).err())
        .contains("%s has no primary key", "wide is wider");
    assertThat(user.run("check").expect(0).err()).doesNotContain("warning");
    assertThat(build("-Aquerybundle.analysis=read").errors()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void checkSaysWhatTheBuildSays(Dialect dialect) throws IOException {
    Workspace user =
        posts(dialect).write(BUNDLE, "{\"q\": {\"query\": \"SELECT titel FROM posts\"}}");
    String server = dialect == Dialect.SQLITE ? "" : TestDatabases.postgres().url("postgres");
    String built =
        build("-Aquerybundle.postgres.url=" + server).errors().get(0).getMessage(Locale.ROOT);
    assertThat(built).contains("db/queries.json:1:25: [QB201]");
    assertThat(user.run("check").expect(1).err()).containsIgnoringWhitespaces(built);
  }

  @Test
  void checkRefreshesTheAnalysisThatTheBuildReads() throws IOException {
    Workspace user =
        posts(Dialect.POSTGRESQL).write(BUNDLE, "{\"q\": {\"query\": \"SELECT id FROM posts\"}}");
    user.ok("check");
    assertThat(folder.resolve("src/main/resources/db/com.acme.analysis.json")).exists();
    user.write(BUNDLE, "{\"q\": {\"query\": \"SELECT title FROM posts\"}}");
    assertThat(user.run("check", "--saved").expect(1).err()).contains("QB305");
    user.ok("check");
    user.ok("check", "--saved");
  }

  @Test
  void flagsStandInForAnAnnotation() throws IOException {
    Workspace user =
        new Workspace(folder, Dialect.SQLITE)
            .write("s.sql", "CREATE TABLE t (a text); INSERT INTO t VALUES ('x');")
            .write("q.json", "{\"all\": {\"query\": \"SELECT a FROM t\"}}");
    assertThat(user.run("check").expect(2).err()).contains("--queries");
    user.ok("setup", "--schema", "s.sql");
    assertThat(user.ok("run", "all", "--queries", "q.json", "--schema", "s.sql", "--json"))
        .contains("[{\"a\":\"x\"}]");
  }
}

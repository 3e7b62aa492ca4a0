package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Rows that are no records, converters that are supplied, and another package's ids. */
class ApplicationClassesTest {
  private static final String SCHEMA =
      "CREATE TABLE users (id bigint NOT NULL PRIMARY KEY, name text NOT NULL, note text)";

  @TempDir Path folder;

  private Trial trial(Dialect dialect) throws IOException {
    return new Trial(folder, dialect, SCHEMA)
        .setting("$edition", "2")
        .then("INSERT INTO users VALUES (1, 'ann', NULL)");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aRowMayBeAClassWithOnePublicConstructor(Dialect dialect) throws Exception {
    assertThat(
            trial(dialect)
                .query("get", "SELECT * FROM users", "'row': 'p.Mine'")
                .java(
                    "Mine",
                    "final class Mine { String all = \"\"; public Mine() {} public Mine(@Nullable String note, int id, String name) { all = id + name + note; } }")
                .run("return Get.one(db).all;"))
        .isEqualTo("1annnull");
  }

  @ParameterizedTest
  @CsvSource({
    "-g:none, Nullable, QB136",
    "-g, NotNull, Mine.note cannot be null",
    "-g, Nullable, ''",
    "-parameters, Nullable, ''"
  })
  void aClassFileIsReadAsKotlinWritesIt(String flag, String mark, String error) throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Mine.java"),
            "package k; public class Mine { @interface "
                + mark
                + " {} public Mine(long id, @"
                + mark
                + " String note) {} }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    flag,
                    "-proc:none",
                    "-d",
                    folder.toString(),
                    source.toString()))
        .isZero();
    Trial trial =
        trial(Dialect.SQLITE).query("get", "SELECT id, note FROM users", "'row': 'k.Mine'");
    trial.project().classPath(entry -> true, folder);
    assertThat(trial.build().errors())
        .hasSize(error.isEmpty() ? 0 : 1)
        .allMatch(message -> message.contains(error));
  }

  private Trial supplied(Dialect dialect) throws IOException {
    return trial(dialect)
        .setting(
            "$types",
            "{'p.Name': {'columns': ['users.name'], 'converter': 'p.Names', 'supplied': true}}")
        .java("Name", "record Name(String text) {}")
        .java(
            "Names",
            "record Names(String mark) implements Converter<Name, String> { public String toDatabase(Name name) { return name.text() + mark; } public Name fromDatabase(String stored) { return new Name(mark + stored); } }");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void eachDbHasItsOwnConverter(Dialect dialect) throws Exception {
    assertThat(
            supplied(dialect)
                .setting("$jackson", "true")
                .query(
                    "put", "UPDATE users SET name = @name", "'args': {'name': {'range': [1, 3]}}")
                .query(
                    "get",
                    "SELECT id, name FROM users",
                    "'key': 'id', 'nest': {'names': {'key': 'name', 'list': ['name']}}")
                .run(
                    """
        Db first = db.withConverter(new Names("1"));
        Db second = first.withConverter(new Names("2"));
        first.transaction(tx -> Put.execute(tx, new Name("bo")));
        String seen = Get.one(first).names().get(0).name() + " " + Get.one(second).names().get(0).name();
        for (Runnable call : List.<Runnable>of(() -> Get.one(db), () -> Put.execute(first, new Name("ann")))) {
          try {
            call.run();
          } catch (QueryException e) {
            seen += e.getMessage();
          }
        }
        return seen;
        """))
        .startsWith("Name[text=1bo1] Name[text=2bo1]")
        .contains("get: no p.Names was supplied", "put: parameter name must be");
  }

  @Test
  void aSuppliedConverterCannotMakeADefault() throws Exception {
    assertThat(
            supplied(Dialect.SQLITE)
                .query("put", "UPDATE users SET name = @name", "'args': {'name': {'default': 'x'}}")
                .build()
                .errors())
        .singleElement()
        .asString()
        .contains("QB138");
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void aPackageSharesAnothersIdsAndEnums(Dialect dialect) throws Exception {
    boolean enums = dialect == Dialect.POSTGRESQL;
    Trial trial =
        new Trial(
                folder,
                dialect,
                (enums ? "CREATE TYPE mood AS ENUM ('ok'); " : "")
                    + SCHEMA
                    + "; CREATE TABLE post (author bigint NOT NULL REFERENCES users, mood "
                    + (enums ? "mood" : "text")
                    + ")")
            .then("INSERT INTO users VALUES (1, 'ann', NULL); INSERT INTO post VALUES (1, 'ok')")
            .setting("$shares", "'core'")
            .query("get", "SELECT * FROM post WHERE author = @author");
    trial
        .project()
        .file(
            "core.json",
            "{\"$ids\": {\"users\": \"UserId\"}, \"all\": {\"query\": \"SELECT * FROM post\"}}")
        .source(
            "core.package-info",
            "@dev.querybundle.QueryBundle(value = \"core.json\", schema = \"schema.sql\", dialect = dev.querybundle.Dialect."
                + dialect
                + ") package core;");
    assertThat(
            trial.run(
                "core.UserId id = core.All.one(db).author(); Get.Row row = Get.one(db, id); return row.author().equals(id) + \" \" + core.All.one(db).mood().equals(row.mood());"))
        .isEqualTo("true true");
  }

  @Test
  void theSharedPackageMustExist() throws Exception {
    assertThat(trial(Dialect.SQLITE).setting("$shares", "'core'").build().errors())
        .singleElement()
        .asString()
        .contains("QB137");
  }
}

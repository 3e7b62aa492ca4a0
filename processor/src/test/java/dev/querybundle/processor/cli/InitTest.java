package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.project.SourceTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InitTest {
  private static final String USERS =
      "CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT NOT NULL);";
  private static final String PACKAGE_INFO = "src/main/java/com/acme/queries/package-info.java";

  @TempDir Path folder;

  private Workspace project(Dialect dialect) throws IOException {
    return new Workspace(folder, dialect)
        .write("src/main/java/com/acme/web/Page.java", "")
        .write("src/main/java/com/acme/mail/Sender.java", "")
        .write("src/test/resources/db/migration/V1__other.sql", "")
        .write("target/classes/db/migration/V1__copy.sql", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "src/main/resources/db/migration/2024/V1__a.sql | db/migration",
        "src/main/resources/schema.sql | schema.sql",
        "src/main/resources/db/sqlite/0001_a.up.sql | db/sqlite",
        "prisma/migrations/0_init/migration.sql | ../../../prisma/migrations",
        "migrations/2024-01-01-000000_a/up.sql | ../../../migrations"
      })
  void whatItWritesPassesTheChecks(String script, String schema) throws IOException {
    Workspace user =
        project(Dialect.SQLITE)
            .write("pom.xml", "<project/>")
            .write(script, USERS)
            .write("src/main/resources/db/mysql/V1__a.sql", "?");
    assertThat(user.ok("init"))
        .contains("<artifactId>querybundle-processor</artifactId>", "<goal>track</goal>");
    assertThat(folder.resolve(PACKAGE_INFO)).content().contains("schema = \"" + schema + "\"");
    user.ok("check");
    user.ok("setup");
    assertThat(user.ok("run", "list_users", "--json").strip()).isEqualTo("[]");
  }

  @Test
  void theDriverInTheBuildScriptGivesTheDialectAndFlagsAreKept() throws IOException {
    Workspace user =
        project(Dialect.POSTGRESQL)
            .write(".env", "")
            .write("build.gradle", "runtimeOnly 'org.postgresql:postgresql'")
            .write("sql/V1__a.sql", USERS.replace("TEXT", "${text}"))
            .write("sql/wipe.sql", "");
    assertThat(user.run("init").expect(1).err()).contains("wipe.sql");
    assertThat(folder.resolve(PACKAGE_INFO)).doesNotExist();

    assertThat(user.ok("init", "--exclude=wipe.sql", "--placeholder=text=\"text\""))
        .contains("inputs.files(\"src/main/resources/db\", \"sql\")", "annotationProcessor(");
    assertThat(folder.resolve(PACKAGE_INFO)).content().contains("Dialect.POSTGRESQL");
    user.ok("check");
  }

  @Test
  void aMasterChangelogIsTheSchema() throws IOException {
    Workspace user =
        project(Dialect.SQLITE)
            .write(
                "src/main/resources/db/all.yaml",
                "databaseChangeLog: [include: {file: db/users.yaml}]")
            .write(
                "src/main/resources/db/users.yaml",
                "databaseChangeLog: [include: {file: db/sql/001_users.sql}]")
            .write("src/main/resources/db/sql/001_users.sql", USERS);
    assertThat(user.ok("init")).contains("db/all.yaml", "liquibase-core");
    user.ok("check");
  }

  @Test
  void itAsksWhereThereAreTwoAnswers() throws IOException {
    Workspace user =
        project(Dialect.SQLITE)
            .write("a/V1__a.sql", USERS)
            .write("b/V1__b.sql", USERS)
            .write(".env", "");
    assertThat(user.run("init").expect(4).err()).contains("--schema a", "--schema b");
    assertThat(user.run("init", "--schema=a").expect(2).err()).contains("--dialect");
    user.ok("init", "--schema=a", "--dialect=sqlite", "--package=com.acme.store");
    user.ok("check");
  }

  @ParameterizedTest
  @ValueSource(strings = {PACKAGE_INFO, "src/main/resources/db/queries.json"})
  void itOverwritesNothing(String file) throws IOException {
    Workspace user =
        project(Dialect.SQLITE).write("migrations/V1__a.sql", USERS).write(file, "mine");
    List<Path> before = SourceTree.filesUnder(folder).toList();
    assertThat(user.run("init").expect(4).err()).contains(file);
    assertThat(folder.resolve(file)).hasContent("mine");
    assertThat(SourceTree.filesUnder(folder)).isEqualTo(before);
  }
}

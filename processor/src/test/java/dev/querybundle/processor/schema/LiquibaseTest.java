package dev.querybundle.processor.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Map;
import liquibase.Liquibase;
import liquibase.Scope;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.DirectoryResourceAccessor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real Liquibase, in the build and beside the application. */
class LiquibaseTest {
  private static final String MASTER =
      """
      <databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog
            http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-latest.xsd">
        <include file="db/users.yaml"/>
        <includeAll path="more" relativeToChangelogFile="true"/>
      </databaseChangeLog>
      """;
  private static final String USERS =
      """
      databaseChangeLog:
        - changeSet:
            id: 1
            author: test
            changes:
              - createTable:
                  tableName: users
                  columns:
                    - column: {name: id, type: bigint, constraints: {nullable: false}}
                    - column: {name: name, type: text}
      """;
  private static final String EMAIL =
      """
      --liquibase formatted sql
      --changeset test:2
      ALTER TABLE users ADD COLUMN email TEXT NOT NULL DEFAULT '';
      --rollback DROP TABLE users;
      """;

  @TempDir Path root;

  private Project project() {
    return new Project(root)
        .file("db/master.xml", MASTER)
        .file("db/users.yaml", USERS)
        .file("db/more/email.sql", EMAIL)
        .bundle("{\"users\": {\"query\": \"SELECT * FROM users\"}}")
        .schemaPath("db/master.xml");
  }

  @ParameterizedTest
  @EnumSource
  void itGoesOnMigratingAndVerifyComparesTheTables(Dialect dialect) throws Exception {
    Build build =
        project()
            .on(dialect)
            .code("Schema.verify(db).requireFit(); return Users.list(db);")
            .build();
    assertThat(build.components("Users.Row")).isEqualTo("long id, String? name, String email");

    String url =
        dialect == Dialect.SQLITE
            ? "jdbc:sqlite:" + root.resolve("app.db")
            : TestDatabases.postgres().newDatabase();
    try (Db db = Db.open(url)) {
      assertThatThrownBy(() -> build.run(db)).hasMessageContaining("users");
      update(url);
      assertThat(build.run(db)).isEqualTo("[]");

      db.withConnection(
          connection -> {
            new OneOffSql(connection).execute("ALTER TABLE users DROP COLUMN email");
            return true;
          });
      assertThatThrownBy(() -> build.run(db)).hasMessageContaining("email");
    }
  }

  private void update(String url) throws Exception {
    DirectoryResourceAccessor files = new DirectoryResourceAccessor(root);
    try (Connection connection = DriverManager.getConnection(url)) {
      Scope.child(
          Map.of("liquibase.analytics.enabled", false),
          () -> new Liquibase("db/master.xml", files, new JdbcConnection(connection)).update(""));
    }
  }

  @Test
  void ourMigratorLeavesItAlone() {
    Build build = project().code("return Schema.migrate(db);").build();
    assertThatThrownBy(() -> build.run(Dialect.SQLITE)).hasMessageContaining("Liquibase");
  }

  @Test
  void aFailingChangeSetIsNamed() {
    assertThat(
            project()
                .file("db/more/email.sql", EMAIL.replace("TABLE users ADD", "TABLE nobody ADD"))
                .build()
                .errors())
        .singleElement()
        .asString()
        .contains("QB301", "email.sql::2", "nobody");
  }

  @Test
  void theBuildReachesNoFileAndRunsNoProgram() {
    Path file = root.resolve("touched");
    Build build =
        project()
            .file(
                "db/more/attach.sql",
                "--liquibase formatted sql\n--changeset test:3 runInTransaction:false\nATTACH '"
                    + file
                    + "' AS other;\nCREATE TABLE other.t (n);")
            .file(
                "db/more/touch.yaml",
                "databaseChangeLog: [changeSet: {id: 4, author: test, changes: [executeCommand: {executable: touch, args: [arg: {value: '"
                    + file
                    + "'}]}]}]")
            .build();
    assertThat(build.succeeded().warnings())
        .singleElement()
        .asString()
        .contains("QB308", "touch.yaml");
    assertThat(file).doesNotExist();
  }

  @Test
  void aSavedAnalysisIsOfEveryIncludedFile() {
    project().on(Dialect.POSTGRESQL).option("-Aquerybundle.analysis=write").build().succeeded();
    project().on(Dialect.POSTGRESQL).option("-Aquerybundle.analysis=read").build().succeeded();
    Build edited =
        project()
            .file("db/more/email.sql", EMAIL.replace("email", "mail"))
            .on(Dialect.POSTGRESQL)
            .option("-Aquerybundle.analysis=read")
            .build();
    assertThat(edited.errors()).isNotEmpty().allMatch(error -> error.contains("QB305"));
  }

  @Test
  void aContextChoosesChangeSets() throws Exception {
    Build build =
        project()
            .file("db/more/email.sql", EMAIL.replace("test:2", "test:2 context:test"))
            .with("placeholders = \"liquibase.contexts=prod\"")
            .build();
    assertThat(build.components("Users.Row")).isEqualTo("long id, String? name");
  }
}

package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin's goals that run a command. */
class MavenGoalsTest {
  private static final String MIGRATIONS = "src/main/resources/db/migrations/";

  private Workspace project;

  @BeforeEach
  void copyTheStarter(@TempDir Path temporary) throws IOException {
    project = Workspace.starter(temporary);
  }

  @Test
  void theyMigrateWithTheProjectsDriverAndDataSteps() throws Exception {
    project.edit("pom.xml", "3.54.1.0", "3.45.1.0");
    project.write(".env", "DATABASE_URL=shop.db");
    project.write(MIGRATIONS + "V2__first_user.sql", "-- querybundle:step first_user\n");
    project.write(MIGRATIONS + "U2__first_user.sql", "DELETE FROM users;");
    project.write(
        "src/main/java/com/example/shop/ShopSteps.java",
        """
        package com.example.shop;

        class ShopSteps implements Schema.Steps {
          public void firstUser(dev.querybundle.Db db) {
            AddUser.one(db, AddUser.Params.builder().name(org.sqlite.SQLiteJDBCLoader.getVersion()).email(null).build());
          }
        }
        """);
    project.edit(
        "src/main/java/com/example/shop/Main.java", "migrate(db)", "migrate(db, new ShopSteps())");
    String steps = "-Dquerybundle.steps=com.example.shop.ShopSteps";

    assertThat(project.maven("querybundle:migrate", steps).failed())
        .contains("run: mvn compile querybundle:migrate");
    assertThat(
            project
                .maven(
                    "compile",
                    "querybundle:migrate",
                    "querybundle:redo",
                    "querybundle:verify",
                    steps)
                .clean())
        .containsSubsequence("Applied V2", "Reverted", "Applied V2", "The database fits");
    assertThat(
            project
                .maven(
                    "-q",
                    "querybundle:run",
                    "-Dquerybundle.args=get_user --json --params '{\"user_id\": 1}'")
                .clean())
        .contains("\"3.45.1.0\"");
  }

  @Test
  void aUrlFromAPropertyThatIsNotSetNeverMeansTheDefaultDatabase() throws Exception {
    project.write(".env", "DATABASE_URL=default.db");
    project.edit(
        "pom.xml",
        "<executions>",
        "<configuration><url>${staging}</url></configuration><executions>");

    assertThat(
            project.maven("querybundle:check", "querybundle:vet", "querybundle:migrate").failed())
        .containsSubsequence("queries checked", "No findings", "a property that is not set");
    assertThat(project.maven("querybundle:migrate", "-Dstaging=").failed()).contains("is empty");
    assertThat(project.file("default.db")).doesNotExist();
  }

  @Test
  void whatIsTypedHoldsForTheNamedGoalAndNotForAnExecutionOnTheWay() throws Exception {
    project.write(MIGRATIONS + "V2__age.sql", "ALTER TABLE users ADD age INTEGER;");
    project.edit(
        "pom.xml",
        "<executions>",
        """
        <configuration><url>test.db</url><args>--package com.example.shop</args></configuration>
        <executions>
          <execution><id>test</id><phase>validate</phase><goals><goal>migrate</goal></goals></execution>
        """);

    assertThat(
            project
                .maven(
                    "validate",
                    "querybundle:migrate",
                    "-Dquerybundle.url=shop.db",
                    "-Dquerybundle.args=--to 1")
                .clean())
        .containsSubsequence("database test.db", "Applied V2", "database shop.db", "Applied V1")
        .containsOnlyOnce("Applied V2");
  }

  @Test
  void aFailureFailsTheBuildAndShowsNoPassword() throws Exception {
    project.edit(
        StarterTest.PACKAGE_INFO,
        "schema =",
        "dialect = dev.querybundle.Dialect.POSTGRESQL, schema =");
    project.edit(
        "pom.xml",
        "<executions>",
        "<configuration><url>loses.db</url></configuration><executions>");
    try (ServerSocket server =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      String url =
          "postgres://shop:hunter2@127.0.0.1:"
              + server.getLocalPort()
              + "/shop?connectTimeout=1&socketTimeout=1&loginTimeout=1";

      assertThat(project.maven("-e", "querybundle:status", "-Dquerybundle.url=" + url).failed())
          .contains("exit code 3")
          .doesNotContain("hunter2");
    }
  }

  @Test
  void initAndCheckFindLiquibaseOnTheProcessorPath() throws Exception {
    for (String file :
        List.of(StarterTest.PACKAGE_INFO, StarterTest.QUERIES, MIGRATIONS + "V1__users.sql")) {
      project.delete(file);
    }
    project.write(
        "src/main/resources/db/all.yaml", "databaseChangeLog: [include: {file: db/users.sql}]");
    project.write(
        "src/main/resources/db/users.sql", "CREATE TABLE users (id INTEGER PRIMARY KEY);");
    project.edit(
        "pom.xml",
        "<annotationProcessorPaths>",
        "<annotationProcessorPaths><path><groupId>org.liquibase</groupId><artifactId>liquibase-core</artifactId><version>4.33.0</version></path>");

    assertThat(project.maven("querybundle:init", "querybundle:check").clean())
        .contains("<goal>track</goal>", "<version>" + Machine.VERSION, "queries checked on sqlite");
    assertThat(project.file(StarterTest.QUERIES)).content().contains("list_users");
  }
}

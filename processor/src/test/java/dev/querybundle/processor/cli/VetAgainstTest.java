package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VetAgainstTest {
  private static final String SCHEMA = "CREATE TABLE users (id int PRIMARY KEY, age int);";
  private static final String QUERIES =
      "{\"age_of\": {\"query\": \"SELECT age FROM users WHERE id = @id\"}}";
  private static final String NEXT = "src/main/resources/db/migrations/V2__next.sql";

  @TempDir Path folder;

  private Workspace project(String path, Dialect dialect) throws IOException {
    return new Workspace(folder.resolve(path), dialect)
        .project(SCHEMA)
        .write("src/main/resources/db/queries.json", QUERIES);
  }

  private String git(String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("git", "-c", "user.name=t", "-c", "user.email=t@example.com"));
    command.addAll(List.of(arguments));
    Process git =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(git.onExit().join().exitValue()).as(output).isZero();
    return output;
  }

  @Test
  void aRevisionIsReadWithoutTouchingTheRepository() throws IOException {
    Workspace user = project("apps/my shop", Dialect.POSTGRESQL);
    user.write(".gitignore", ".env").write(".gitattributes", "*.sql export-ignore");
    git("init");
    git("commit", "--allow-empty", "-m", "empty");
    git("add", ".");
    git("commit", "-m", "release");
    user.write(NEXT, "CREATE INDEX ON users (age);");
    git("add", ".");
    byte[] index = Files.readAllBytes(folder.resolve(".git/index"));

    assertThat(user.run("vet", "--against", "HEAD").expect(1).err())
        .contains("V2__next.sql:1:1: [QB510]");
    assertThat(folder.resolve(".git/index")).hasBinaryContent(index);
    assertThat(git("status", "--short").lines()).singleElement().asString().startsWith("A ");
    assertThat(user.run("vet", "--against", "v9").expect(2).err())
        .contains("neither a folder nor a git revision");
    assertThat(user.run("vet", "--against", "HEAD~").expect(2).err())
        .contains("has no folder apps/my shop");
  }

  @Test
  void sarifPutsABrokenQueryOfTheReleaseOnTheNewMigration() throws IOException {
    Workspace user = project("shop", Dialect.SQLITE);
    user.write(
        "src/main/resources/db/migrations/R__ids.sql", "CREATE VIEW ids AS SELECT id FROM users;");
    git("init");
    git("add", ".");
    git("commit", "-m", "release");
    user.write(NEXT, "ALTER TABLE users DROP COLUMN age;")
        .write("src/main/resources/db/queries.json", QUERIES.replace("SELECT age", "SELECT id"))
        .run("vet", "--against", "HEAD", "--sarif", "vet.sarif")
        .expect(1);

    JsonNode result =
        new ObjectMapper()
            .readTree(folder.resolve("shop/vet.sarif").toFile())
            .at("/runs/0/results/0");
    assertThat(result.at("/message/text").asText())
        .startsWith("age_of: ")
        .endsWith("(at db/queries.json:1:2)");
    assertThat(result.at("/locations/0/physicalLocation/artifactLocation/uri").asText())
        .isEqualTo("shop/" + NEXT);
    assertThat(user.run("vet", "--sarif", NEXT).expect(2).err()).contains("other than SARIF");
    assertThat(folder.resolve("shop/" + NEXT)).content().startsWith("ALTER");
  }

  @Test
  void theBuildAndTheMigratorTakeAnAcceptedLock() throws IOException, SQLException {
    Workspace user = project("", Dialect.POSTGRESQL);
    project("released", Dialect.POSTGRESQL);
    user.write(NEXT, "-- querybundle:allow lock\nCREATE INDEX by_age ON users (age);");
    user.ok("vet", "--against", "released");
    user.ok("setup", "--schema", "src/main/resources/db/migrations");
    assertThat(user.sql("SELECT to_regclass('by_age')::text")).containsExactly("by_age");

    user.write(NEXT, "-- querybundle:allow locks\nCREATE INDEX by_age ON users (age);");
    assertThat(user.run("check").expect(1).err()).contains("QB303", "querybundle:allow lock\"");
  }

  @Test
  void pathsInFlagsNameTheReleasesFilesToo() throws IOException {
    project("old", Dialect.POSTGRESQL);
    Workspace user = project("new", Dialect.POSTGRESQL).write(NEXT, "CREATE INDEX ON users (age);");
    Path db = folder.resolve("new/src/main/resources/db");
    assertThat(
            user.run(
                    "vet",
                    "--against",
                    "../old",
                    "--queries",
                    db + "/queries.json",
                    "--schema",
                    db + "/migrations")
                .expect(1)
                .err())
        .contains("QB510");
  }
}

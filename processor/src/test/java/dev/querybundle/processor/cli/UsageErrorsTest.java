package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageErrorsTest {
  @TempDir Path folder;

  private Workspace user() throws IOException {
    return new Workspace(folder, Dialect.SQLITE)
        .write("migrations/0001_a/up.sql", "CREATE TABLE t (a text);")
        .write("wanted.sql", "CREATE TABLE t (a text);")
        .write("q.json", "{\"add\": {\"query\": \"INSERT INTO t VALUES (@a)\"}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "migration run --to 10 | no migration has the version or name \"10\"",
        "migration run --to abc | no migration has the version or name \"abc\"",
        "migration baseline 7 | no migration has the version or name \"7\"",
        "migration repair | Missing required parameter",
        "migration repair again | use retry, skip or start-over",
        "migration revert -n 0 | 1 or more",
        "migration status --schema= | the path is empty",
        "migration status --url migrations | is a folder",
        "migration run --url ~/app.db | nothing has replaced",
        "migration run --url data/${STAGE}.db | nothing has replaced",
        "migration run --url \"app.db | nothing has replaced",
        "migration generate b --diff wanted.sql --rename u=t | no table, column, enum or label u",
        "schema dump -o migrations | is a folder",
        "check --queries none.json | no such file or folder: none.json",
        "check --queries q.json --schema none | no such file or folder: none",
        "run add --queries q.json -p @none.json | no such file: none.json",
        "run add --queries q.json -p {\"a\":\"\uFFFD\"} | use a UTF-8 locale"
      })
  void aWrongArgumentIsExitCodeTwoBeforeTheDatabaseIsTouched(String command, String message)
      throws IOException {
    assertThat(user().run(command.split(" ", -1)).expect(2).err()).contains(message);
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "setup --password hunter2",
        "setup -p hunter2",
        "setup -phunter2",
        "setup -password=hunter2",
        "setup --password=hunter2",
        "setup --schema postgres://u:hunter2@h/d",
        "setup --schema --url=postgres://u:hunter2@h/d",
        "migration revert -n postgres://u:hunter2@h/d",
        "migration baseline postgres://u:hunter2@h/d",
        "migration generate b --diff postgres://u:hunter2@h/d",
        "check --queries postgres://u:hunter2@h/d",
        "schema dump -o jdbc:postgresql://h/d?password=hunter2"
      })
  void aMisplacedPasswordIsNotRepeated(String command) throws IOException {
    assertThat(user().run(command.split(" ", -1)).expect(2).toString()).doesNotContain("hunter2");
  }

  @Test
  void aFileThatIsNoDatabaseCannotBeReached() throws IOException {
    assertThat(user().run("migration", "status", "--url", "wanted.sql").expect(3).err())
        .contains("not a SQLite database");
  }

  @Test
  void aScratchServerThatRefusesCannotBeReached() throws IOException {
    TestDatabases.assumeInstalledFor(Dialect.POSTGRESQL);
    String url = Workspace.postgresUrl("hunter2", "postgres");
    assertThat(
            user()
                .run("schema", "dump", "--dialect=postgresql", "--scratch-url", url)
                .expect(3)
                .err())
        .contains("authentication failed")
        .doesNotContain("hunter2");
  }

  @Test
  void aCommentInALegacyEncodingDoesNotHideAnAnnotation() throws IOException {
    Workspace user = user().project("CREATE TABLE annotated (a int);");
    Path source = folder.resolve("src/main/java/com/acme/package-info.java");
    Files.writeString(source, "// café\n" + Files.readString(source), StandardCharsets.ISO_8859_1);
    assertThat(user.ok("schema", "dump")).contains("annotated");
  }
}

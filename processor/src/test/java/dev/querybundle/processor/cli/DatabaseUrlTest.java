package dev.querybundle.processor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {
  @TempDir Path folder;

  private Terminal terminal() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return new Terminal(Map.of("NAME", "app"), folder, nowhere, nowhere);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DATABASE_URL=app.db",
        "\uFEFFexport DATABASE_URL = \"app.db\" # ours\r\n",
        "# DATABASE_URL=old.db\nDATABASE_URL='app.db'\n",
        "DATABASE_URL=old.db\nDATABASE_URL=app.db  # the last one counts",
        "KEY=\"two\nDATABASE_URL=lines\"\nEND=db\nDATABASE_URL=${NAME}.$END",
        "DATABASE_URL=sqlite://app.db",
        "DATABASE_URL=file:app.db?mode=rwc",
        "DATABASE_URL=jdbc:sqlite:app.db"
      })
  void dotEnvIsReadAsPeopleWriteIt(String text) throws IOException {
    Files.writeString(folder.resolve(".env"), text);
    assertThat(NamedDatabase.parse(terminal().variable("DATABASE_URL").orElseThrow(), terminal()))
        .hasToString("app.db");
  }

  @ParameterizedTest
  @CsvSource({
    "postgres://h/d, h/d?password=from+env&user=me",
    "postgres://h, h/me?password=from+env&user=me",
    "postgres://u:p@h/d, h/d?password=p&user=u"
  })
  void theEnvironmentFillsInWhatAPostgresUrlLacks(String url, String jdbc) throws IOException {
    Files.writeString(folder.resolve(".env"), "PGUSER=me\nPGPASSWORD='from env'");
    assertThat(PostgresDatabase.parse(url, terminal()).jdbcUrl())
        .isEqualTo("jdbc:postgresql://" + jdbc);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://u:hunter2@h:port/d",
        "postgres://u:hunter2",
        "postgres:/u:hunter2@h/d",
        "mysql://u:hunter2@h/d",
        "u:hunter2@h/d",
        "host=h password=hunter2",
        "jdbc:postgresql://h:99999/d?password=hunter2"
      })
  void aMalformedUrlIsRefusedWithoutItsPassword(String url) throws IOException {
    Workspace user = new Workspace(folder, Dialect.SQLITE);
    assertThat(user.run("setup", "--url", url).expect(2).toString()).doesNotContain("hunter2");
    assertThat(user.run("setup", url).expect(2).toString()).doesNotContain("hunter2");
    assertThat(user.run("setup", "--uri=" + url).expect(2).toString()).doesNotContain("hunter2");
  }

  @Test
  void aWrongPasswordIsNotPrinted() throws IOException {
    Workspace user = new Workspace(folder, Dialect.POSTGRESQL);
    assertThat(
            user.run("setup", "--url", Workspace.postgresUrl("hunter2", "postgres"))
                .expect(3)
                .err())
        .contains("cannot connect to postgres at 127.0.0.1")
        .doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "setup ",
        "migration ",
        "migration generate ",
        "migration repair ",
        "schema dump ",
        "check ",
        "run ",
        "scaffold "
      })
  void everyCommandHasHelp(String command) throws IOException {
    assertThat(new Workspace(folder, Dialect.SQLITE).ok((command + "--help").split(" ")))
        .startsWith("Usage: querybundle " + command);
  }
}

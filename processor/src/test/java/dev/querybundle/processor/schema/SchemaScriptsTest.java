package dev.querybundle.processor.schema;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Migration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaScriptsTest {
  @TempDir Path folder;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  private void touch(String... names) throws IOException {
    for (String name : names) {
      write(name, "-- " + name);
    }
  }

  private SchemaScripts read() {
    Report report = new Report();
    return SchemaScripts.read(folder, "db", Dialect.SQLITE, report)
        .orElseThrow(() -> new AssertionError(report.problems().toString()));
  }

  private List<String> errors() {
    Report report = new Report();
    assertThat(SchemaScripts.read(folder, "db", Dialect.SQLITE, report)).isEmpty();
    return report.problems().stream().map(Problem::render).toList();
  }

  private static List<String> names(List<SchemaPart> files) {
    return files.stream().map(part -> part.file().name()).toList();
  }

  @Test
  void flywaysNamesSortByNumberWithRepeatableOnesLast() throws IOException {
    touch(
        "R__b.sql",
        "R__a_z.sql",
        "V10__j.SQL",
        "old/V1.10__c.sql",
        "V1_2__b.sql",
        "V1__a.sql",
        "V2.sql");
    touch("U10__j.sql", "afterMigrate.sql", "beforeEachMigrate__log.sql", "README.md");
    touch("V1__a.sql~", ".V1__a.sql.swp", "._V1__a.sql", ".#V1__a.sql", "__MACOSX/V1__a.sql");
    write("V2.sql.conf", "executeInTransaction=false\n");
    SchemaScripts scripts = read();
    assertThat(names(scripts.scripts()))
        .containsExactly(
            "db/V1__a.sql",
            "db/V1_2__b.sql",
            "db/old/V1.10__c.sql",
            "db/V2.sql",
            "db/V10__j.SQL",
            "db/R__a_z.sql",
            "db/R__b.sql");
    assertThat(scripts.migrations().get(4).down().get()).isEqualTo("-- U10__j.sql");
    assertThat(scripts.migrations().get(5).description()).isEqualTo("a z");
    assertThat(scripts.migrations())
        .filteredOn(each -> !each.transactional())
        .extracting(Migration::version)
        .containsExactly("2");
  }

  @Test
  void dieselsCounterDoesNotPutAVersionAfterLaterTimestamps() throws IOException {
    touch(
        "2024-06-01-000000_later/up.sql",
        "2024-05-01-093000-0001_posts/UP.SQL",
        "2024-05-01-093000-0001_posts/down.sql",
        "00000000000000_diesel_initial_setup/up.sql",
        ".keep");
    write("2024-06-01-000000_later/metadata.toml", "run_in_transaction = false");
    write(
        "2024-05-01-093000-0001_posts/metadata.toml",
        "#   run_in_transaction = false\nrun_in_transaction = true");
    assertThat(read().migrations())
        .extracting(
            each -> each.version() + " " + each.transactional() + " " + (each.down() != null))
        .containsExactly(
            "00000000000000 true false",
            "20240501093000.0001 true true",
            "20240601000000 false false");
  }

  @Test
  void theFinalSchemaStartsAtTheLatestBaseline() throws IOException {
    touch("V1__a.sql", "B2__all.sql", "V3__c.sql");
    write("V2__b.sql", "SELECT 1;\n-- querybundle:step old\n");
    SchemaScripts scripts = read();
    assertThat(names(scripts.scripts())).containsExactly("db/B2__all.sql", "db/V3__c.sql");
    assertThat(names(scripts.scriptsBefore("old"))).containsExactly("db/V1__a.sql", "db/V2__b.sql");
    assertThat(scripts.migrations()).hasSize(4);
  }

  @Test
  void aStepSeesTheScriptUpToItsLine() throws IOException {
    write(
        "V1__a.sql",
        "SELECT '\n-- querybundle:step quoted\n';\n-- querybundle:step first\nSELECT 2;\n--querybundle: step fill-in");
    SchemaScripts scripts = read();
    assertThat(scripts.steps()).containsExactly("first", "fill-in");
    assertThat(scripts.scriptsBefore("first").get(0).file().text()).endsWith("quoted\n';\n");
  }

  @Test
  void oneFileIsVersionOneHoweverItWasSaved() throws IOException {
    write("V1__schema.sql", "SELECT 'é';\nSELECT 2;\n");
    Migration clean = read().migrations().get(0);
    Path file =
        Files.write(folder.resolve("schema.sql"), "SELECT 'é';\r\nSELECT 2;".getBytes(UTF_16));
    assertThat(
            SchemaScripts.read(file, "schema.sql", Dialect.SQLITE, new Report())
                .orElseThrow()
                .migrations())
        .extracting(each -> each.version() + each.checksum())
        .containsExactly("1" + clean.checksum());
  }

  @ParameterizedTest
  @CsvSource({
    "v2__b.sql, not the name of a migration",
    "V2_b.sql, not the name of a migration",
    "002_b.sql, not the name of a migration",
    "users/up.sql, starts with its version",
    "2_b/down.sql, no up.sql",
    "U2__b.sql, no V2 script",
    "sub/V01.0__b.sql, is also that of db/V1__a.sql",
    "z/1_b/up.sql, is also that of db/V1__a.sql"
  })
  void aFileThatCouldNotRunAsMeantIsAnError(String name, String why) throws IOException {
    touch("V1__a.sql", name);
    assertThat(errors())
        .singleElement()
        .asString()
        .startsWith("db/" + name + ":1:1: [QB303]")
        .contains(why);
  }

  @Test
  void everyMisplacedOrMisspeltStepIsAnErrorAtItsLine() throws IOException {
    write(
        "1_a/up.sql",
        """
        -- querybundle:step fill_in
        -- querybundle:step fillIn
        -- querybundle:setp other
        -- querybundle:step two words
        SELECT 1
        -- querybundle:step inside
        + 1;
        """);
    write("1_a/down.sql", "-- querybundle:step back");
    assertThat(errors())
        .extracting(error -> error.substring(0, error.indexOf(":1: ")))
        .containsExactly(
            "db/1_a/down.sql:1",
            "db/1_a/up.sql:2",
            "db/1_a/up.sql:3",
            "db/1_a/up.sql:4",
            "db/1_a/up.sql:6");
  }
}

package dev.querybundle.processor.saved;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.processor.schema.SchemaScripts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CarriageReturnTest {
  private static final String SCRIPT =
      "CREATE TABLE t (s text); -- old\rINSERT INTO t VALUES ('a\r\nb\rc\nd');\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"SQLITE, false", "SQLITE, true", "POSTGRESQL, false", "POSTGRESQL, true"})
  void theGeneratedClassStoresIt(Dialect dialect, boolean crlf) throws Exception {
    Build build =
        new Project(folder)
            .schema(crlf ? SCRIPT.replace("\n", "\r\n") : SCRIPT)
            .on(dialect)
            .bundle("{\"q\": {\"query\": \"SELECT s FROM t\", \"scalar\": true}}")
            .code("Schema.migrate(db); return Q.one(db);")
            .build();
    assertThat(build.run(dialect)).isEqualTo("a\r\nb\rc\nd");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void checksumsAndFingerprintsCountItAsALineEnd(String lineEnd) throws IOException {
    String start = (SCRIPT + "COPY t FROM stdin;\na\rb\n\\.\n\n").replace("\n", lineEnd);
    String whole = start + "-- querybundle:step fill" + lineEnd + "SELECT '\r';" + lineEnd;
    Path file = Files.writeString(folder.resolve("schema.sql"), whole);
    SchemaScripts scripts =
        SchemaScripts.read(file, "schema.sql", Dialect.POSTGRESQL, new Report()).orElseThrow();
    assertThat(scripts.migrations().get(0).checksum()).isEqualTo(Checksum.of(whole));
    assertThat(Fingerprint.of(scripts.scripts())).isEqualTo(withLineFeeds(whole));
    assertThat(Fingerprint.of(scripts.scriptsBefore("fill"))).isEqualTo(withLineFeeds(start));
  }

  private static String withLineFeeds(String text) {
    return Fingerprint.of(List.of(SchemaScript.of("", text.replaceAll("\r\n?", "\n"))));
  }
}

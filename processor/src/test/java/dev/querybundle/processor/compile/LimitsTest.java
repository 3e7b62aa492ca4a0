package dev.querybundle.processor.compile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.processor.cli.Cli;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input past a limit is refused briefly, in a JVM whose heap and time are capped. */
class LimitsTest {
  @TempDir Path folder;

  private void query(String file, String sql) throws IOException {
    Files.writeString(
        folder.resolve("db").resolve(file), "{\"" + file + "\": {\"query\": \"" + sql + "\"}}");
  }

  @Test
  void eachLimitGivesOneShortCodedRefusal() throws Exception {
    Path bundles = Files.createDirectory(folder.resolve("db"));
    try (RandomAccessFile huge =
        new RandomAccessFile(bundles.resolve("huge.json").toFile(), "rw")) {
      huge.setLength(1L << 31);
    }
    Files.writeString(bundles.resolve("deep.json"), "{\"a\":".repeat(500_000));
    Files.writeString(bundles.resolve("number.json"), "{\"a\": 1e999999999}");
    query("long.json", "SELECT " + "1+".repeat(2_000_000) + "1");
    query("nested.json", "SELECT " + "(".repeat(400) + "1" + ")".repeat(400) + " AS n");
    query("fragments.json", "SELECT 1 " + "?[".repeat(100_000));
    query("marks.json", "SELECT " + "?,".repeat(200_000) + "1");
    String doubling =
        IntStream.range(0, 19)
            .mapToObj(i -> "\"p" + i + "\": \"" + ("$[p" + (i + 1) + "]").repeat(10) + "\",")
            .collect(Collectors.joining());
    Files.writeString(
        bundles.resolve("pieces.json"),
        "{\"$sql\": {" + doubling + "\"p19\": \"1\"}, \"q\": {\"query\": \"SELECT $[p0]\"}}");
    Files.writeString(folder.resolve("schema.sql"), "CREATE TABLE t (id int);");
    Path output = folder.resolve("output");

    Process check =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-cp",
                System.getProperty("java.class.path"),
                Cli.class.getName(),
                "check",
                "--queries",
                "db",
                "--schema",
                "schema.sql",
                "--dialect",
                "sqlite")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(check.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      check.destroyForcibly();
    }

    String text = Files.readString(output);
    assertThat(text).hasSizeLessThan(30_000).doesNotContain("\tat ");
    assertThat(text.lines().filter(line -> line.contains("db/marks.json:"))).hasSize(50);
    for (String file : List.of("huge", "deep", "number", "long", "nested", "fragments", "pieces")) {
      assertThat(text.lines().filter(line -> line.contains("db/" + file + ".json:")))
          .singleElement()
          .asString()
          .contains("[QB004]");
    }
  }
}

package dev.querybundle.json;

import static dev.querybundle.json.Pantry.select;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.TestDatabases;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Type;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SmallHeapTest {
  @ParameterizedTest
  @EnumSource
  void rowsLargerThanTheHeapStreamAndInputPastALimitIsRefused(Dialect dialect, @TempDir Path folder)
      throws Exception {
    Path output = folder.resolve("output");
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx40m",
                "-cp",
                System.getProperty("java.class.path"),
                Program.class.getName(),
                TestDatabases.newUrl(dialect, folder))
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(program.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      program.destroyForcibly();
    }
    assertThat(Files.readAllLines(output, UTF_8)).endsWith("100900001 bytes", "2050", "2050");
  }

  /** Runs in a JVM of its own. */
  static final class Program {
    private static final String SQL =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100000) "
            + ("SELECT '" + "x".repeat(1000) + "' AS v FROM n");

    private Program() {}

    public static void main(String[] args) {
      JsonTextApi api = Pantry.api(select(SQL).columns(Column.of("v", Type.STRING))).text();
      try (Db db = Db.open(args[0])) {
        Counter out = new Counter();
        api.write(db, "q", "{}", out);
        System.out.println(out.bytes + " bytes");
        for (String params :
            List.of("[" + "{},".repeat(2_000_000) + "{}]", "[".repeat(1_000_000))) {
          try {
            api.write(db, "q", params, out);
          } catch (QueryException refusal) {
            System.out.println(refusal.code());
          }
        }
      }
    }
  }

  private static final class Counter extends OutputStream {
    private long bytes;

    @Override
    public void write(int one) {
      bytes++;
    }

    @Override
    public void write(byte[] block, int from, int length) {
      bytes += length;
    }
  }
}

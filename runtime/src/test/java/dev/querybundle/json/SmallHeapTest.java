package dev.querybundle.json;

import static dev.querybundle.json.Pantry.select;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Type;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SmallHeapTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @ParameterizedTest
  @EnumSource
  void rowsLargerThanTheHeapStreamAndInputPastALimitIsRefused(Dialect dialect, @TempDir Path folder)
      throws Exception {
    database.create(dialect);
    Path output = folder.resolve("output");
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx40m",
                "-cp",
                System.getProperty("java.class.path"),
                Program.class.getName(),
                database.url())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(program.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      program.destroyForcibly();
    }
    assertThat(Files.readAllLines(output, UTF_8))
        .endsWith(
            "100900001 bytes",
            "101500001 bytes",
            "2050",
            "2050",
            "2020",
            "2050",
            "2050",
            "nothing left open");
  }

  /** Runs in a JVM of its own. */
  static final class Program {
    private static final String SQL =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100000) "
            + ("SELECT '" + "x".repeat(1000) + "' AS v FROM n");

    private Program() {}

    public static void main(String[] args) throws Exception {
      DatabaseFixture database = new DatabaseFixture().useUrl(args[0]);
      Db db = database.open(DbOptions.defaults());
      Query.Builder flat = select(SQL).columns(Column.of("v", Type.STRING));
      List<Integer> first = List.of(0);
      call(db, flat, "{}");
      call(
          db,
          select(SQL)
              .columns(Column.of("v", Type.STRING))
              .nest(Nest.root(List.of(), List.of(), Nest.optional("c", first, first))),
          "{}");
      call(db, flat, "[" + "{},".repeat(2_000_000) + "{}]");
      call(db, flat, "[".repeat(1_000_000));
      call(db, taking(Type.JSON), "{\"v\": [" + "1e131071,".repeat(7000) + "1]}");
      call(db, taking(Type.JSON), "{\"v\": [" + "1e-999,".repeat(50_000) + "1]}");
      call(db, taking(Type.arrayOf(Type.DECIMAL)), "{\"v\": [" + "1e999,".repeat(50_000) + "1]}");
      database.afterEach(null);
      System.out.println("nothing left open");
    }

    private static Query.Builder taking(Type type) {
      return select("SELECT ? AS v", Parameter.value("q", "v", type));
    }

    private static void call(Db db, Query.Builder query, String params) {
      try {
        Counter out = new Counter();
        Pantry.api(query).text().write(db, "q", params, out);
        System.out.println(out.bytes + " bytes");
      } catch (QueryException refusal) {
        System.out.println(refusal.code());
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

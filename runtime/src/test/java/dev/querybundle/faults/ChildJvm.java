package dev.querybundle.faults;

import static dev.querybundle.TestQueries.ADD;
import static dev.querybundle.TestQueries.ID;
import static dev.querybundle.TestQueries.IDS;
import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.args;
import static dev.querybundle.TestQueries.jar;
import static dev.querybundle.TestQueries.query;
import static dev.querybundle.TestQueries.scalars;
import static dev.querybundle.TestQueries.select;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.querybundle.Db;
import dev.querybundle.TransactionOptions;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A second process with a 64 MB heap, which does one of a few jobs on a database. */
final class ChildJvm implements AutoCloseable {
  static final int INCREMENTS = 300;

  /** What the process does. */
  enum Job {
    COUNT_UP,
    STALL_IN_BATCH,
    TWO_MILLION_ROWS,
    MANY_SHAPES
  }

  private final Process process;
  private final BufferedReader output;

  ChildJvm(Job job, String url) throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                ChildJvm.class.getName(),
                job.name(),
                url)
            .redirectErrorStream(true)
            .start();
    output = process.inputReader(StandardCharsets.UTF_8);
  }

  /** Reads up to this line, and fails with what was said instead if it never comes. */
  void expect(String expected) throws IOException {
    List<String> said = new ArrayList<>();
    for (String line = output.readLine(); !expected.equals(line); line = output.readLine()) {
      assertThat(line).as("%s, after %s", expected, said).isNotNull();
      said.add(line);
    }
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  /** Reads and then writes, which loses updates unless transactions exclude each other. */
  static void countUp(Db db) {
    var set = write("UPDATE jar SET id = ?", ID);
    for (int i = 0; i < INCREMENTS; i++) {
      db.useTransaction(
          TransactionOptions.defaults().retries(5),
          tx -> set.executeOne(tx, args((Long) IDS.one(tx, NONE) + 1)));
    }
  }

  public static void main(String[] arguments) {
    try (Db db = Db.open(arguments[1])) {
      System.out.println("started");
      System.out.println(
          switch (Job.valueOf(arguments[0])) {
            case COUNT_UP -> {
              countUp(db);
              yield "counted";
            }
            case STALL_IN_BATCH -> ADD.batch(db, jars(200_000, ChildJvm::stallAtTheEnd));
            case TWO_MILLION_ROWS -> roundTrip(db);
            case MANY_SHAPES -> manyShapes(db);
          });
    }
  }

  private static void stallAtTheEnd(long id) {
    if (id == 200_000) {
      System.out.println("stalled");
      // Ends only with the parent.
      assertDoesNotThrow(() -> System.in.read());
      throw new IllegalStateException("Not killed");
    }
  }

  private static String roundTrip(Db db) {
    long written = ADD.batch(db, jars(2_000_000, id -> {}));
    try (Stream<Object> names = select(Type.STRING, "SELECT name AS v FROM jar").stream(db, NONE)) {
      LongSummaryStatistics ids =
          names.mapToLong(name -> Long.parseLong(((String) name).substring(4))).summaryStatistics();
      return written + " in, " + ids.getCount() + " out, sum " + ids.getSum();
    }
  }

  /** Each call has a text of its own, and together they outgrow the heap. */
  private static String manyShapes(Db db) {
    Parameter alias = Parameter.identifier("q", "alias");
    String padding = " /* " + "x".repeat(20_000) + " */";
    Statement statement =
        Statement.of(
            Effect.READ, Sql.text("SELECT 1 AS v," + padding + " 2 AS "), Sql.words(alias));
    var shaped = scalars(Type.INTEGER, query(List.of(alias), statement));
    return LongStream.range(0, 3500).map(i -> (Long) shaped.one(db, args("a" + i))).sum()
        + " shapes";
  }

  private static Iterable<List<Object>> jars(long count, LongConsumer onEach) {
    return () -> LongStream.rangeClosed(1, count).peek(onEach).mapToObj(id -> jar(id)).iterator();
  }
}

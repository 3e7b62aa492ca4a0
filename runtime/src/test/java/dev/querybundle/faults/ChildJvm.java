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
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Db;
import dev.querybundle.QueryException;
import dev.querybundle.TestQueries;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.run.RowVisits;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.RowQuery;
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
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.LongAdder;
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
    WIDE_ROWS,
    MANY_SHAPES,
    READ_AND_WRITE,
    INTERRUPTED_VIRTUAL_THREAD
  }

  private final Process process;
  private final BufferedReader output;

  ChildJvm(Job job, String url) throws IOException {
    this(List.of(javaIn(System.getProperty("java.home"))), job, url);
  }

  private ChildJvm(List<String> java, Job job, String url) throws IOException {
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of(
            "-Xmx64m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            ChildJvm.class.getName(),
            job.name(),
            url));
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    output = process.inputReader(StandardCharsets.UTF_8);
  }

  /** A process that the modes of files bind, even if it is root's. */
  static ChildJvm boundByFileModes(Job job, String url) throws IOException {
    String java = javaIn(System.getProperty("java.home"));
    boolean root = System.getProperty("user.name").equals("root");
    return new ChildJvm(
        root ? List.of("setpriv", "--bounding-set=-dac_override", java) : List.of(java), job, url);
  }

  static ChildJvm withVirtualThreads(Job job, String url) throws IOException {
    String home =
        Runtime.version().feature() >= 21
            ? System.getProperty("java.home")
            : System.getenv("JDK25_HOME");
    assumeTrue(home != null, "Set JDK25_HOME to run this test");
    return new ChildJvm(List.of(javaIn(home)), job, url);
  }

  private static String javaIn(String home) {
    return Path.of(home, "bin", "java").toString();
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

  public static void main(String[] arguments) throws Exception {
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
            case WIDE_ROWS -> wideRoundTrip(db);
            case MANY_SHAPES -> manyShapes(db);
            case READ_AND_WRITE -> IDS.list(db, NONE) + " " + codeOf(() -> ADD.execute(db, jar(1)));
            case INTERRUPTED_VIRTUAL_THREAD -> interruptVirtualThread(db);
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

  /** Fewer rows than one full fetch, which together are five times the heap. */
  private static String wideRoundTrip(Db db) {
    String name = "x".repeat(500_000);
    long written =
        ADD.batch(
            db, () -> LongStream.range(0, 640).<List<?>>mapToObj(id -> args(id, name)).iterator());
    Query names =
        query(Effect.READ, "SELECT name AS v FROM jar")
            .columns(Column.of("v", Type.STRING))
            .build();
    LongAdder visited = new LongAdder();
    for (int run = 0; run < 2; run++) {
      RowVisits.stream(db, names, values -> {}, row -> visited.add(row.getString(0).length()));
    }
    var read = select(Type.STRING, "SELECT name AS v FROM jar");
    long out = read.stream(db, NONE).filter(name::equals).count();
    long besideWrites =
        db.transaction(
            tx ->
                read.stream(tx, NONE)
                    .mapToLong(
                        row ->
                            TestQueries.write("DELETE FROM jar WHERE id < 0").execute(tx, NONE) + 1)
                    .sum());
    return written + " in, " + out + " out, " + besideWrites + " beside writes, visited " + visited;
  }

  private static String interruptVirtualThread(Db db) throws Exception {
    var backend = select(Type.INTEGER, "SELECT pg_backend_pid() AS v");
    Set<Object> before = inThreeTransactions(db, backend);
    FutureTask<String> interrupted =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              return codeOf(() -> select(Type.ANY, "SELECT pg_sleep(2) AS v").list(db, NONE))
                  + ", flag kept: "
                  + Thread.currentThread().isInterrupted();
            });
    Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, interrupted);
    String outcome = interrupted.get();
    return outcome
        + ", connections kept: "
        + inThreeTransactions(db, backend).stream().filter(before::contains).count();
  }

  private static Set<Object> inThreeTransactions(Db db, RowQuery<List<?>, Object> query) {
    return db.transaction(
        a ->
            db.transaction(
                b ->
                    db.transaction(
                        c -> Set.of(query.one(a, NONE), query.one(b, NONE), query.one(c, NONE)))));
  }

  private static String codeOf(Runnable call) {
    try {
      call.run();
      return "no failure";
    } catch (QueryException e) {
      return e.errorCode().name();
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

package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.contenders.Contender;
import dev.querybundle.examples.benchmarks.shop.Track;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The benchmarks' command line. */
@Command(
    name = "run",
    description = "Times QueryBundle beside hand-written JDBC and its peers.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    subcommands = {BuildTime.class, Growth.class})
public final class Main implements Callable<Integer> {
  private static final String SOME = "Some of: ${COMPLETION-CANDIDATES}.";

  @Parameters(
      arity = "0..1",
      paramLabel = "CHINOOK",
      description =
          "A folder with Chinook's sqlite/schema.sql and sqlite/data.sql. Without it, data of the same shape is drawn.")
  @Nullable Path chinook;

  @Option(names = "--pace", description = "smoke (one call each), short or full (the default).")
  Pace pace = Pace.FULL;

  @Option(names = "--databases", split = ",", paramLabel = "NAME", description = SOME)
  List<Dialect> databases = List.of(Dialect.values());

  @Option(names = "--workloads", split = ",", paramLabel = "NAME", description = SOME)
  List<Workload> workloads = List.of(Workload.values());

  @Option(
      names = "--contenders",
      split = ",",
      paramLabel = "NAME",
      description = SOME + " JDBC always runs.")
  List<Contender> contenders = List.of(Contender.values());

  @Option(
      names = "--latency",
      paramLabel = "MILLIS",
      description = "Reach PostgreSQL through a loopback proxy that adds this to each round trip.")
  double latency;

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the measured JVMs, such as a profiler's.")
  List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where results go. Default: ${DEFAULT-VALUE}")
  Path out = Path.of(System.getProperty("benchmarks.target", "target"), "results");

  public static void main(String[] arguments) {
    System.exit(run(arguments));
  }

  static int run(String... arguments) {
    return new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments);
  }

  @Override
  public Integer call() throws IOException, SQLException, RunnerException {
    List<Track> tracks = chinook == null ? Tracks.drawn() : Tracks.fromChinook(chinook);
    Files.createDirectories(out);
    List<Scores> scores = new ArrayList<>();
    List<String> setting = new ArrayList<>(List.of(machine()));
    for (Dialect dialect : EnumSet.copyOf(databases)) {
      try (TemporaryFolder folder = TemporaryFolder.create();
          ThrowawayPostgres server =
              dialect == Dialect.POSTGRESQL ? ThrowawayPostgres.start() : null) {
        Database database =
            server == null
                ? Database.sqlite(folder.path().resolve("shop.db"))
                : new Database(server.newDatabase());
        database.create(tracks);
        setting.add(database.version());
        if (server == null || latency == 0) {
          scores.addAll(measure(dialect, database));
        } else {
          try (SlowLink link = new SlowLink(database.url(), (long) (latency * 1e6))) {
            setting.add(latency + " ms added");
            scores.addAll(measure(dialect, new Database(link.url())));
          }
        }
      }
    }
    setting.add(chinook == null ? "drawn data" : "Chinook's tracks");
    setting.add("pace " + pace.name().toLowerCase(Locale.ROOT));
    String tables = String.join("; ", setting) + ".\n" + Tables.markdown(scores);
    Files.writeString(out.resolve("results.md"), tables);
    Files.writeString(out.resolve("results.csv"), Tables.csv(scores));
    Files.writeString(out.resolve("chart.svg"), Chart.svg(scores));
    System.out.println(pace == Pace.SMOKE ? "All contenders agree." : "\n" + tables);
    System.out.println("Written to " + out);
    return 0;
  }

  private List<Scores> measure(Dialect dialect, Database database)
      throws IOException, SQLException, RunnerException {
    Set<Contender> chosen = EnumSet.of(Contender.JDBC);
    contenders.stream().filter(each -> each.supports(dialect)).forEach(chosen::add);
    Measurement measurement = new Measurement(pace, List.copyOf(chosen), jvmOptions);
    // All first, so that this JVM's compiler has gone quiet before the timing is far along.
    for (Workload workload : EnumSet.copyOf(workloads)) {
      Agreement.check(database, workload, measurement.contenders());
    }
    List<Scores> scores = new ArrayList<>();
    for (Workload workload : EnumSet.copyOf(workloads)) {
      System.out.println(Database.title(dialect) + ": " + workload.title());
      scores.add(measurement.take(dialect, database, workload));
    }
    return scores;
  }

  private static String machine() {
    return String.format(
        Locale.ROOT,
        "%d cores, %s on %s; Java %s",
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.version());
  }
}

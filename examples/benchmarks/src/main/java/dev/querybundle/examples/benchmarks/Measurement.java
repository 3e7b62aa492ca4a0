package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.contenders.Contender;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs workloads under JMH, each in a JVM of its own.
 *
 * @param contenders those to measure, ordinary JDBC among them
 * @param jvmOptions added to those of the measured JVMs
 */
record Measurement(Pace pace, List<Contender> contenders, List<String> jvmOptions) {
  /** No collector's threads run beside the database's, and the heap never resizes. */
  private static final List<String> STEADY_JVM =
      List.of("-XX:+UseSerialGC", "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch");

  Scores take(Dialect dialect, Database database, Workload workload) throws RunnerException {
    List<IterationResult> turns =
        new Runner(options(database, workload).build())
            .runSingle().getBenchmarkResults().stream()
                .flatMap(fork -> fork.getIterationResults().stream())
                .toList();
    Map<Contender, List<Scores.Turn>> byContender = new EnumMap<>(Contender.class);
    int warmUps = pace.warmUpRounds * contenders.size();
    for (int i = 0; i < turns.size(); i++) {
      Result<?> allocated = turns.get(i).getSecondaryResults().get("gc.alloc.rate.norm");
      byContender
          .computeIfAbsent(
              contenders.get(Turns.contenderAt(warmUps + i, contenders.size())),
              unused -> new ArrayList<>())
          .add(
              new Scores.Turn(
                  turns.get(i).getPrimaryResult().getScore(),
                  allocated == null ? Double.NaN : allocated.getScore()));
    }
    return new Scores(dialect, workload, byContender);
  }

  private ChainedOptionsBuilder options(Database database, Workload workload) {
    String method = workload.isBulk() ? "callOnEmptyTables" : "call";
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(ShopBenchmark.class.getName() + "." + method + "$")
            .param("url", database.url())
            .param("workload", workload.name())
            .param(
                "contenders",
                contenders.stream().map(Contender::name).collect(Collectors.joining(",")))
            .threads(workload.threads())
            .warmupIterations(pace.warmUpRounds * contenders.size())
            .measurementIterations(pace.rounds * contenders.size())
            .timeUnit(TimeUnit.MICROSECONDS)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    if (pace == Pace.SMOKE) {
      return options.mode(Mode.SingleShotTime).forks(0);
    }
    return options
        .mode(Mode.AverageTime)
        .warmupTime(TimeValue.milliseconds(pace.turnMillis))
        .measurementTime(TimeValue.milliseconds(pace.turnMillis))
        .forks(1)
        .jvmArgs(Stream.concat(STEADY_JVM.stream(), jvmOptions.stream()).toArray(String[]::new));
  }
}

package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import dev.querybundle.testing.ThrowawayPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Compares the cost of each kind of large input with that of a tenth of it, in one warm JVM. */
@Command(
    name = "growth",
    description =
        "Shows what ten times the input costs, in the build, the JSON adapter and the migrator.",
    mixinStandardHelpOptions = true)
final class Growth implements Callable<Integer> {
  static final List<GrowingInput> INPUTS =
      Stream.of(GrowingBuild.values(), GrowingCall.values(), GrowingHistory.values())
          .<GrowingInput>flatMap(Stream::of)
          .toList();

  @Option(
      names = "--databases",
      split = ",",
      paramLabel = "NAME",
      description = "Some of: ${COMPLETION-CANDIDATES}.")
  List<Dialect> databases = List.of(Dialect.values());

  @Option(
      names = "--inputs",
      split = ",",
      paramLabel = "WORD",
      description = "Only the inputs whose names hold one of these words.")
  List<String> words = new ArrayList<>();

  @Option(names = "--rounds", description = "The best of so many runs counts. Default: 3")
  int rounds = 3;

  @Override
  public Integer call() throws IOException, SQLException {
    System.out.println(
        "| Database | Input | Size | Seconds | Time over a tenth's | Bytes over a tenth's |");
    System.out.println("|---|---|--:|--:|--:|--:|");
    for (Dialect dialect : databases) {
      try (ThrowawayPostgres server =
          dialect == Dialect.POSTGRESQL ? ThrowawayPostgres.start() : null) {
        for (GrowingInput input : INPUTS) {
          String title = input.name().toLowerCase(Locale.ROOT).replace('_', ' ');
          if (words.isEmpty() || words.stream().anyMatch(title::contains)) {
            System.out.println(
                "| " + Database.title(dialect) + " | " + title + figures(input, server));
          }
        }
      }
    }
    return 0;
  }

  private String figures(GrowingInput input, @Nullable ThrowawayPostgres server)
      throws IOException, SQLException {
    Cost large = input.cost(input.largest(), server);
    Cost small = input.cost(input.largest() / 10, server);
    for (int round = 1; round < rounds; round++) {
      large = large.least(input.cost(input.largest(), server));
      small = small.least(input.cost(input.largest() / 10, server));
    }
    return String.format(
        Locale.ROOT,
        " | %,d | %.2f | %.1f | %.1f |",
        input.largest(),
        large.nanos() / 1e9,
        (double) large.nanos() / small.nanos(),
        (double) large.bytes() / small.bytes());
  }
}

package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.contenders.Contender;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What one workload took on one database.
 *
 * @param turns each contender's, round by round
 */
record Scores(Dialect dialect, Workload workload, Map<Contender, List<Scores.Turn>> turns) {
  /** The mean time and allocation of a call during one turn. */
  record Turn(double micros, double bytes) {}

  String title() {
    return Database.title(dialect) + ": " + workload.title();
  }

  List<Contender> contenders() {
    return turns.keySet().stream().sorted().toList();
  }

  double micros(Contender contender) {
    return quantile(of(contender).stream().mapToDouble(Turn::micros), 0.5);
  }

  double bytes(Contender contender) {
    return quantile(of(contender).stream().mapToDouble(Turn::bytes), 0.5);
  }

  /** The median, over the rounds, of its time over ordinary JDBC's in the same round. */
  double ratio(Contender contender) {
    return ratio(contender, 0.5);
  }

  double ratio(Contender contender, double quantile) {
    List<Turn> own = of(contender);
    List<Turn> ordinary = of(Contender.JDBC);
    return quantile(
        IntStream.range(0, own.size())
            .mapToDouble(i -> own.get(i).micros() / ordinary.get(i).micros()),
        quantile);
  }

  private List<Turn> of(Contender contender) {
    return Objects.requireNonNull(turns.get(contender));
  }

  private static double quantile(DoubleStream values, double quantile) {
    double[] sorted = values.sorted().toArray();
    return sorted[(int) Math.round(quantile * (sorted.length - 1))];
  }
}

package dev.querybundle.examples.benchmarks;

import dev.querybundle.examples.benchmarks.contenders.Contender;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Writes scores as text. */
final class Tables {
  private Tables() {}

  static String markdown(List<Scores> all) {
    return table("Time as a ratio to ordinary JDBC", all, (s, c) -> format("%.2f", s.ratio(c)))
        + table("Microseconds for a call", all, (s, c) -> format("%,.1f", s.micros(c)))
        + table("Bytes allocated by a call", all, (s, c) -> format("%,.0f", s.bytes(c)))
        + table(
            "The middle half of the rounds' ratios",
            all,
            (s, c) -> format("%.2f to ", s.ratio(c, 0.25)) + format("%.2f", s.ratio(c, 0.75)));
  }

  /** Every turn, for other tools. */
  static String csv(List<Scores> all) {
    StringBuilder text = new StringBuilder("database,workload,contender,round,micros,bytes\n");
    for (Scores scores : all) {
      scores
          .turns()
          .forEach(
              (contender, turns) -> {
                for (int round = 0; round < turns.size(); round++) {
                  text.append(
                      String.format(
                          Locale.ROOT,
                          "%s,%s,%s,%d,%.3f,%.0f\n",
                          scores.dialect(),
                          scores.workload(),
                          contender,
                          round + 1,
                          turns.get(round).micros(),
                          turns.get(round).bytes()));
                }
              });
    }
    return text.toString();
  }

  private static String table(
      String heading, List<Scores> all, BiFunction<Scores, Contender, String> cell) {
    List<Contender> contenders =
        all.stream().flatMap(scores -> scores.contenders().stream()).distinct().sorted().toList();
    int width = all.stream().mapToInt(scores -> scores.title().length()).max().orElseThrow();
    StringBuilder text = new StringBuilder("\n### " + heading + "\n\n");
    text.append(row("Workload", width, contenders, Contender::title));
    text.append(row("-".repeat(width), width, contenders, c -> "-".repeat(width(c) - 1) + ":"));
    for (Scores scores : all) {
      text.append(
          row(
              scores.title(),
              width,
              contenders,
              contender ->
                  scores.turns().containsKey(contender) ? cell.apply(scores, contender) : ""));
    }
    return text.toString();
  }

  private static String row(
      String first, int width, List<Contender> contenders, Function<Contender, String> cell) {
    StringBuilder row = new StringBuilder("| " + first + " ".repeat(width - first.length()) + " |");
    for (Contender contender : contenders) {
      String text = cell.apply(contender);
      row.append(" ".repeat(Math.max(0, width(contender) - text.length()) + 1))
          .append(text)
          .append(" |");
    }
    return row.append('\n').toString();
  }

  private static int width(Contender contender) {
    return Math.max("0.00 to 0.00".length(), contender.title().length());
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}

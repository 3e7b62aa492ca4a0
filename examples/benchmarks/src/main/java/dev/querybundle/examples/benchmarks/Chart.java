package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.contenders.Contender;
import java.util.List;
import java.util.Locale;

/** Draws the ratios as bars in SVG: a column for each database, a panel for each workload. */
final class Chart {
  private static final int COLUMN = 440;
  private static final int LABEL = 125;
  private static final int BAR = 15;
  private static final int TOP = 44;

  /** The width of a ratio of 1. */
  private static final int UNIT = 90;

  /** Longer bars are cut here; their figures stay exact. */
  private static final double LONGEST = 3;

  private Chart() {}

  static String svg(List<Scores> all) {
    List<Dialect> dialects = all.stream().map(Scores::dialect).distinct().toList();
    List<Workload> workloads = all.stream().map(Scores::workload).distinct().toList();
    int panel =
        (all.stream().mapToInt(scores -> scores.contenders().size()).max().orElseThrow() + 2) * BAR
            + 4;
    int width = dialects.size() * COLUMN;
    int height = TOP + workloads.size() * panel;
    StringBuilder svg =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                """
                <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
                font-family="sans-serif" font-size="11" fill="#222">
                <rect width="%1$d" height="%2$d" fill="#fff"/>
                <text x="12" y="22" font-size="14">Time as a ratio to ordinary JDBC; shorter is faster</text>
                """,
                width,
                height));
    for (Scores scores : all) {
      int x = dialects.indexOf(scores.dialect()) * COLUMN + 12;
      int y = TOP + workloads.indexOf(scores.workload()) * panel;
      svg.append("<g transform=\"translate(" + x + " " + y + ")\">\n")
          .append(panel(scores))
          .append("</g>\n");
    }
    return svg.append("</svg>\n").toString();
  }

  private static String panel(Scores scores) {
    int bottom = (scores.contenders().size() + 1) * BAR;
    StringBuilder svg =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                """
                <text y="9" font-weight="bold">%s</text>
                <path d="M%d %dV%d" stroke="#ccc"/>
                """,
                scores.title(),
                LABEL + UNIT,
                BAR,
                bottom));
    int y = BAR;
    for (Contender contender : scores.contenders()) {
      double ratio = scores.ratio(contender);
      long length = Math.round(Math.min(ratio, LONGEST) * UNIT);
      svg.append(
          String.format(
              Locale.ROOT,
              """
              <text x="%1$d" y="%2$d" text-anchor="end">%3$s</text>\
              <rect x="%4$d" y="%5$d" width="%6$d" height="%7$d" fill="%8$s"/>\
              <text x="%9$d" y="%2$d">%10$.2f</text>
              """,
              LABEL - 6,
              y + BAR - 5,
              contender.title(),
              LABEL,
              y,
              length,
              BAR - 3,
              colourOf(contender),
              LABEL + length + 4,
              ratio));
      y += BAR;
    }
    return svg.toString();
  }

  private static String colourOf(Contender contender) {
    return switch (contender) {
      case QUERYBUNDLE -> "#1769c2";
      case DB_OF -> "#7fb2ea";
      default -> "#a9b1ba";
    };
  }
}

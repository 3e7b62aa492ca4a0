package dev.querybundle.processor.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.report.Message;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Long statements are analysed in full, and deep ones refused, on a stack of the usual size. */
class SizeTest {
  private static final String SCHEMA = "CREATE TABLE t (a INTEGER NOT NULL, b INTEGER);";
  private static final int STACK_BYTES = 1024 * 1024;

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void longFlatChainsKeepTheirPrecision(Dialect dialect) throws Exception {
    // SQLite itself stops at 1,000 levels of expression and 500 operands of a compound.
    int links = dialect == Dialect.SQLITE ? 450 : 2000;
    List<String> queries =
        List.of(
            "SELECT b FROM t WHERE " + repeat(links, "b = %d", " OR "),
            "SELECT b FROM t WHERE " + repeat(links, "(b <> %d OR b = a)", " AND "),
            "SELECT " + repeat(links, "a", " + ") + " AS total FROM t",
            "SELECT CASE " + repeat(links, "WHEN b = %d THEN b", " ") + " ELSE 0 END AS c FROM t",
            repeat(links, "SELECT b FROM t WHERE b > %d", " UNION ALL "),
            "VALUES " + repeat(10_000, "(%d)", ", "),
            "SELECT a IN (" + repeat(10_000, "%d", ", ") + ") AS c FROM t");
    try (Analyzer analyzer = Analyzers.open(dialect, SCHEMA)) {
      for (String query : queries) {
        Analysis analysis = analyze(analyzer, query);

        assertThat(analysis.findings()).isEmpty();
        assertThat(analysis.columns())
            .as(query.substring(0, 40))
            .map(Analysis.Output::nullable)
            .containsExactly(false);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void nestingIsFollowedUpToTheLimitAndRefusedPastIt(Dialect dialect) throws Exception {
    List<List<String>> wrappers =
        List.of(
            List.of("(", ")"),
            List.of("abs(", ")"),
            List.of("- ", ""),
            List.of("CASE WHEN a > 0 THEN 1 ELSE ", " END"));
    try (Analyzer analyzer = Analyzers.open(dialect, SCHEMA)) {
      for (List<String> wrapper : wrappers) {
        assertThat(analyze(analyzer, nested(wrapper, 140)).columns())
            .map(Analysis.Output::nullable)
            .containsExactly(false);
        assertThat(analyze(analyzer, nested(wrapper, 400)).findings())
            .map(Finding::message)
            .containsExactly(Message.LIMIT);
      }
      String tables = "SELECT a FROM (".repeat(70) + "SELECT a FROM t" + ") x".repeat(70);
      assertThat(analyze(analyzer, tables).columns())
          .map(Analysis.Output::nullable)
          .containsExactly(false);
    }
  }

  @Test
  void aTowerOfViewsIsRefusedWithoutOverflowingTheStack() throws Exception {
    String views =
        IntStream.range(0, 450)
            .mapToObj(
                i ->
                    "CREATE VIEW v%d AS SELECT a FROM %s;"
                        .formatted(i, i == 0 ? "t" : "v" + (i - 1)))
            .collect(Collectors.joining());
    try (Analyzer analyzer = Analyzers.open(Dialect.SQLITE, SCHEMA + views)) {
      assertThat(analyze(analyzer, "SELECT a FROM v449").findings())
          .map(Finding::message)
          .containsExactly(Message.LIMIT);
      assertThat(analyze(analyzer, "SELECT a FROM v99").columns())
          .map(Analysis.Output::nullable)
          .containsExactly(false);
    }
  }

  @Test
  void valuesThatDoubleAtEachLevelAreProvenOnce() throws Exception {
    String query =
        "SELECT a + a AS a, coalesce(b, b) AS b FROM (".repeat(60)
            + "SELECT a, b FROM t"
            + " LIMIT 1)".repeat(60)
            + " LIMIT 1";
    try (Analyzer analyzer = Analyzers.open(Dialect.POSTGRESQL, SCHEMA)) {
      String fenced = query.replace("LIMIT 1)", "LIMIT 1) x");

      assertThat(analyze(analyzer, fenced).columns())
          .map(Analysis.Output::nullable)
          .containsExactly(false, true);
    }
  }

  private static String nested(List<String> wrapper, int depth) {
    return "SELECT "
        + wrapper.get(0).repeat(depth)
        + "a"
        + wrapper.get(1).repeat(depth)
        + " AS c FROM t";
  }

  private static String repeat(int count, String format, String separator) {
    return IntStream.range(0, count)
        .mapToObj(i -> format.replace("%d", Integer.toString(i)))
        .collect(Collectors.joining(separator));
  }

  private static Analysis analyze(Analyzer analyzer, String sql) throws Exception {
    FutureTask<Analysis> task = new FutureTask<>(() -> analyzer.analyze(Analyzers.probe(sql)));
    new Thread(null, task, "analysis", STACK_BYTES).start();
    return task.get();
  }
}

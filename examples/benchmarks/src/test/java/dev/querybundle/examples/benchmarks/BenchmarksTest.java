package dev.querybundle.examples.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.contenders.Contender;
import dev.querybundle.testing.ThrowawayPostgres;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.w3c.dom.Document;

final class BenchmarksTest {
  @ParameterizedTest
  @EnumSource
  void everyContenderDoesEveryWorkloadWithEqualResults(Dialect dialect, @TempDir Path out)
      throws Exception {
    assumeInstalled(dialect);
    int cells =
        Workload.values().length
            * (int) Stream.of(Contender.values()).filter(each -> each.supports(dialect)).count();

    assertThat(Main.run("--pace=smoke", "--latency=0.01", "--databases=" + dialect, "--out=" + out))
        .isZero();

    assertThat(Files.readAllLines(out.resolve("results.csv"))).hasSize(1 + cells);
    Document chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out.resolve("chart.svg").toFile());
    assertThat(chart.getElementsByTagName("rect").getLength()).isEqualTo(1 + cells);
  }

  @ParameterizedTest
  @EnumSource
  void theBuildsTimeCanBeTaken(Dialect dialect) {
    assumeInstalled(dialect);

    assertThat(
            Main.run(
                "build-time",
                "--queries=10",
                "--jvm=-XX:TieredStopAtLevel=1",
                "--databases=" + dialect))
        .isZero();
  }

  @Test
  void everyRoundGivesEachContenderOneTurn() {
    assertThat(IntStream.range(0, 9).map(turn -> Turns.contenderAt(turn, 3)))
        .containsExactly(0, 1, 2, 1, 2, 0, 2, 0, 1);
  }

  @Test
  void aRatioComparesTurnsOfTheSameRoundAndIgnoresAStall() {
    Scores scores =
        new Scores(
            Dialect.SQLITE,
            Workload.BY_KEY,
            Map.of(Contender.JDBC, turns(10, 20, 40), Contender.QUERYBUNDLE, turns(900, 10, 20)));

    assertThat(scores.ratio(Contender.QUERYBUNDLE)).isEqualTo(0.5);
  }

  private static List<Scores.Turn> turns(double... micros) {
    return Arrays.stream(micros).mapToObj(time -> new Scores.Turn(time, 0)).toList();
  }

  private static void assumeInstalled(Dialect dialect) {
    assumeTrue(
        dialect == Dialect.SQLITE || ThrowawayPostgres.isInstalled(),
        ThrowawayPostgres.HOW_TO_INSTALL);
  }
}

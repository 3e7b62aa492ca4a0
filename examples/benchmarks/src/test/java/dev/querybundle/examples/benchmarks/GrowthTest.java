package dev.querybundle.examples.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Goes by bytes allocated, which unlike time do not depend on what else the machine is doing. */
final class GrowthTest {
  static List<GrowingInput> inputs() {
    return Growth.INPUTS;
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void tenTimesTheInputAllocatesAboutTenTimesAsMuch(GrowingInput input) throws Exception {
    int small = input.largest() / 10;
    // The first run loads classes, which would hide growth.
    Cost warm = input.cost(small, null).least(input.cost(small, null));
    assertThat(input.cost(input.largest(), null).bytes()).isLessThan(13 * warm.bytes());
  }

  @Test
  void theCommandRuns() {
    assertThat(Main.run("growth", "--databases=sqlite", "--inputs=joins", "--rounds=1")).isZero();
  }
}

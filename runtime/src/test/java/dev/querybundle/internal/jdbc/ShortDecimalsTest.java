package dev.querybundle.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.internal.jsontext.PlainTree;
import java.math.BigDecimal;
import java.math.RoundingMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

final class ShortDecimalsTest {
  private static final long LONGEST = 999_999_999_999_999L;

  @Property(seed = "1", tries = 5000)
  void aShortDecimalComesBackFromItsDouble(
      @ForAll @LongRange(min = -LONGEST, max = LONGEST) long unscaled,
      @ForAll @IntRange(max = 8) int scale) {
    BigDecimal decimal = BigDecimal.valueOf(unscaled, scale);
    assertThat(ShortDecimals.isShort(decimal)).isTrue();
    assertThat(ShortDecimals.atScale(decimal.doubleValue(), scale)).isEqualTo(decimal);
  }

  @Property(seed = "2", tries = 5000)
  void aDoubleAndItsNeighbourReadAsTheyWouldByWayOfText(
      @ForAll @LongRange(min = -99_999_999_999L, max = 99_999_999_999L) long unscaled,
      @ForAll @IntRange(max = 10) int storedScale,
      @ForAll @IntRange(max = 8) int scale) {
    double stored = BigDecimal.valueOf(unscaled, storedScale).doubleValue();
    for (double number : new double[] {stored, Math.nextUp(stored)}) {
      BigDecimal byText = BigDecimal.valueOf(number);
      assertThat(ShortDecimals.shortest(number)).isIn(null, byText);
      assertThat(ShortDecimals.atScale(number, scale))
          .isIn(null, byText.setScale(scale, RoundingMode.HALF_UP));
    }
  }

  @Example
  void whatNeedsRoundingOrIsNotFiniteIsLeftToThePlainPath() {
    for (double number :
        new double[] {1.005, 0.1 + 0.2, 1e15, Double.NaN, Double.NEGATIVE_INFINITY}) {
      assertThat(ShortDecimals.atScale(number, 2)).isNull();
    }
    assertThat(ShortDecimals.shortest(0.99)).isEqualTo(new BigDecimal("0.99"));
    assertThat(ShortDecimals.isShort(new BigDecimal("9007199254740993"))).isFalse();
  }

  @Property(seed = "3", tries = 5000)
  void jsonHasADecimalsPlainDigits(@ForAll long unscaled, @ForAll @IntRange(max = 21) int scale) {
    BigDecimal decimal = BigDecimal.valueOf(unscaled, scale);
    assertThat(PlainTree.textOf(decimal)).isEqualTo(decimal.toPlainString());
  }
}

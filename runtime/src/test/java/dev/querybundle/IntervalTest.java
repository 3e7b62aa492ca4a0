package dev.querybundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class IntervalTest {
  @ParameterizedTest
  @CsvSource({
    "P14M, P1Y2M",
    "P2W, P14D",
    "-P1M-2DT3S, P-1M2DT-3S",
    "pt25h, PT25H",
    "P0D, PT0S",
    "P1DT-0.5S, P1DT-0.5S"
  })
  void readsAndWritesIso8601(String given, String written) {
    assertThat(Interval.parse(given)).hasToString(written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "P", "PT", "P1DT", "P1H", "1 day", "P1.5D", "P200000000Y"})
  void refusesOtherText(String text) {
    assertThatThrownBy(() -> Interval.parse(text)).isInstanceOf(DateTimeParseException.class);
  }

  @Test
  void addsMonthsThenDaysThenTime() {
    Interval span = new Interval(1, 1, Duration.ofHours(-1));
    assertThat(LocalDateTime.parse("2024-01-30T00:00").plus(span)).isEqualTo("2024-02-29T23:00:00");
    assertThat(LocalDateTime.parse("2024-03-31T00:00").minus(span))
        .isEqualTo("2024-02-28T01:00:00");
    assertThat(LocalDate.parse("2024-01-30").plus(new Interval(1, 1, Duration.ZERO)))
        .isEqualTo("2024-03-01");
  }
}

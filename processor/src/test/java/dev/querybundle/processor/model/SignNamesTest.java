package dev.querybundle.processor.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignNamesTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          A+|A|A-|B+ => A_PLUS A A_MINUS B_PLUS
          C++|C#|C => C_PLUS_PLUS C_HASH C
          on-hold|n/a|-name|name => ON_HOLD N_A MINUS_NAME NAME
          on-hold|on hold => ON_MINUS_HOLD ON_HOLD
          <|<=|-1|1 => LESS LESS_EQUALS MINUS_1 _1
          """)
  void namesDoNotDependOnTheOrder(String labels, String names) {
    List<String> given = Arrays.asList(labels.split("\\|", -1));
    List<String> expected = Arrays.asList(names.split(" ", -1));
    for (int turn = 0; turn < given.size(); turn++) {
      Collections.rotate(given, 1);
      Collections.rotate(expected, 1);
      assertThat(SignNames.constants(given).keySet()).containsExactlyElementsOf(expected);
    }
  }

  @Test
  void aLabelThatNeedsNoChangeKeepsItsName() {
    assertThat(SignNames.constants(List.of("A+", "a", "", "A_PLUS", "A", "VALUE_1")).keySet())
        .containsExactly("VALUE_2", "VALUE_3", "VALUE_4", "A_PLUS", "A", "VALUE_1");
  }
}

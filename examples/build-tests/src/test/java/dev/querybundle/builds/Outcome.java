package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

/** What a program printed, and how it ended. */
record Outcome(int status, String output) {
  /** Asserts success, and gives the output. */
  String succeeded() {
    assertThat(status).as(output).isZero();
    return output;
  }

  /** Asserts success with no message from the processor, and gives the output. */
  String clean() {
    assertThat(succeeded()).doesNotContain("[QB");
    return output;
  }

  /** Asserts failure, and gives the output. */
  String failed() {
    assertThat(status).as(output).isNotZero();
    return output;
  }
}

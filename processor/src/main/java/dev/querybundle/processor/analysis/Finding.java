package dev.querybundle.processor.analysis;

import dev.querybundle.processor.report.Message;
import java.util.List;

/**
 * A problem in a probe.
 *
 * @param statement an index into the probe's statements
 * @param offset the character of that statement at which it lies
 */
public record Finding(Message message, int statement, int offset, List<String> arguments) {
  public static boolean anyError(List<Finding> findings) {
    return findings.stream().anyMatch(finding -> finding.message().isError());
  }

  public static Finding of(Message message, int statement, int offset, String... arguments) {
    return new Finding(message, statement, offset, List.of(arguments));
  }

  /** The remedy for a misspelt name. */
  public static String didYouMean(String name) {
    return "did you mean \"" + name + "\"?";
  }
}

package dev.querybundle.processor.diff;

import java.util.List;

/**
 * The scripts between two schemas.
 *
 * @param warnings when up may fail on real rows
 * @param unexpressed the differences that the scripts leave, for their author to write by hand
 * @param unusedFlags what the author stated to no purpose, and so may have misspelt
 */
public record Migration(
    String up,
    String down,
    List<String> warnings,
    List<String> unexpressed,
    List<String> unusedFlags) {
  /** Whether the two schemas are the same. */
  public boolean isEmpty() {
    return up.isEmpty();
  }
}

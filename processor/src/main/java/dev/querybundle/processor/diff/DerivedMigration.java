package dev.querybundle.processor.diff;

import dev.querybundle.processor.diff.plan.DdlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The scripts between two schemas.
 *
 * @param warnings when up may fail on real rows
 * @param unexpressed the differences that the scripts leave, for their author to write by hand
 * @param unusedFlags what the author stated to no purpose, and so may have misspelt
 * @param transactional false if the scripts hold their own transactions, and must not be put in one
 */
public record DerivedMigration(
    String up,
    String down,
    List<String> warnings,
    List<String> unexpressed,
    List<String> unusedFlags,
    boolean transactional) {
  public DerivedMigration(
      String up,
      String down,
      List<String> warnings,
      List<String> unexpressed,
      List<String> unusedFlags) {
    this(up, down, warnings, unexpressed, unusedFlags, true);
  }

  /** This migration with more that is left to write, named at the top of each script. */
  DerivedMigration leaving(List<String> inUp, List<String> inDown) {
    List<String> all = new ArrayList<>(unexpressed);
    all.addAll(inUp);
    inDown.forEach(difference -> all.add("when reverting, " + difference));
    return new DerivedMigration(
        todo(inUp) + up, todo(inDown) + down, warnings, all, unusedFlags, transactional);
  }

  private static String todo(List<String> differences) {
    return differences.stream()
        .map(difference -> DdlScript.asComment("TODO, write by hand: " + difference))
        .collect(Collectors.joining());
  }

  /** Whether the two schemas are the same. */
  public boolean isEmpty() {
    return up.isEmpty();
  }
}

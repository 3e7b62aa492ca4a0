package dev.querybundle.processor.analysis;

import java.util.List;

/**
 * What the JSON that a query builds holds.
 *
 * @param members an object's, by key, or a list's one item
 * @param problem why the value cannot be read exactly, with what to write; else empty
 */
public record BuiltJson(boolean list, List<Analysis.Output> members, String problem) {
  public static BuiltJson refused(String problem) {
    return new BuiltJson(false, List.of(), problem);
  }
}

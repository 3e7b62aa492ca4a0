package dev.querybundle.processor.infer;

import java.util.ArrayList;
import java.util.List;

/**
 * What a FROM clause gives.
 *
 * @param shape the columns that a bare name or {@code *} finds
 * @param merges whether a RIGHT or FULL join merges columns, which changes SQLite's {@code t.*}
 */
record Tables(List<Source> sources, Shape shape, boolean merges) {
  static Tables none() {
    return new Tables(List.of(), new Shape(List.of(), new Fact(), true, true), false);
  }

  /** These tables, and some that only a qualified name finds. */
  Tables beside(List<Source> others) {
    List<Source> all = new ArrayList<>(sources);
    all.addAll(others);
    return new Tables(all, shape, merges);
  }
}

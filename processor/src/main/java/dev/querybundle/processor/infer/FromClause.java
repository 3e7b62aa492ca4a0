package dev.querybundle.processor.infer;

import java.util.ArrayList;
import java.util.List;

/**
 * The tables and columns that a FROM clause provides.
 *
 * @param shape the columns that a bare name or {@code *} finds
 * @param merges whether a RIGHT or FULL join merges columns, which changes SQLite's {@code t.*}
 */
record FromClause(List<FromItem> sources, Shape shape, boolean merges) {
  static FromClause none() {
    return new FromClause(List.of(), new Shape(List.of(), new Fact(), true, true), false);
  }

  /** These tables, and some that only a qualified name finds. */
  FromClause beside(List<FromItem> others) {
    List<FromItem> all = new ArrayList<>(sources);
    all.addAll(others);
    return new FromClause(all, shape, merges);
  }
}

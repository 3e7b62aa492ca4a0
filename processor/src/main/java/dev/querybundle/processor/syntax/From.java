package dev.querybundle.processor.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a FROM clause reads. */
public sealed interface From {
  /** A table, view or common table expression. */
  record Table(@Nullable String schema, String name, Alias alias, List<Expr> sampling)
      implements From {}

  /** A query in parentheses. */
  record Derived(Stmt query, boolean lateral, Alias alias) implements From {}

  /** A table-valued function, or several side by side. */
  record Function(List<Expr> calls, boolean ordinality, Alias alias) implements From {}

  /** Joins, applied from left to right. */
  record Joined(From first, List<Join> joins) implements From {}

  /** Joins in parentheses. */
  record Nested(From inner, Alias alias) implements From {}

  /**
   * A further table of a join.
   *
   * @param keepsLeft whether a left row with no match is kept, as in a LEFT or FULL join
   */
  record Join(
      boolean keepsLeft,
      boolean keepsRight,
      boolean natural,
      From right,
      @Nullable Expr on,
      List<String> using,
      int offset) {}

  /** New names for a table and for its first columns. */
  record Alias(@Nullable String name, List<String> columns) {
    public static final Alias NONE = new Alias(null, List.of());
  }
}

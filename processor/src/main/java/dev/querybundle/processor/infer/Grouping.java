package dev.querybundle.processor.infer;

import dev.querybundle.processor.syntax.Expr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whether a SELECT aggregates its rows, and by which keys. It is filled in as the SELECT is walked.
 */
public final class Grouping {
  /** That there is a current row of the FROM clause, and it passes the WHERE. */
  public final Fact input = new Fact();

  /** That the current group has a row, from which its keys and SQLite's bare columns come. */
  public final Fact notEmpty = new Fact().implies(input);

  /** That there is a current group or row that passes the HAVING, as windows see it. */
  public final Fact output = new Fact();

  /** That only one function in the select list gives a set, so that none is padded with nulls. */
  public final Fact soleSet = new Fact();

  /** The names of the columns that a ROLLUP, CUBE or GROUPING SETS may turn to null. */
  final Set<String> rolledColumns = new HashSet<>();

  /** The outermost functions or operators of the other terms that it may turn to null. */
  final Set<String> rolledHeads = new HashSet<>();

  final Map<Fact, Fact> rolledPresence = new HashMap<>();
  public Map<String, Expr.Window> windows = Map.of();
  public boolean aggregates;

  /** Whether one of its aggregates stands in the SELECT itself, and not in a subquery. */
  public boolean aggregatesItself;

  public boolean mayAggregate;
  public int setCalls;

  /** Whether the walk is at an expression that sees input rows, not groups. */
  public boolean seesInput;

  /** Whether the walk is where a column may have a value although there is no input row. */
  boolean mayLackInput;

  /** The names that have been looked up in this SELECT's tables, in order. */
  public final List<String> namesRead = new ArrayList<>();

  /** Enough of an expression that equal ones agree on it. */
  static String head(Expr expr) {
    if (expr instanceof Expr.Cast cast) {
      return head(cast.operand());
    }
    if (expr instanceof Expr.Collate collate) {
      return head(collate.operand());
    }
    if (expr instanceof Expr.Call call) {
      return call.name().replace("btrim", "trim");
    }
    if (expr instanceof Expr.Binary binary) {
      return binary.operator();
    }
    return expr instanceof Expr.Literal literal ? literal.text() : expr.getClass().getName();
  }

  static boolean isColumn(Expr expr) {
    return head(expr).equals(Expr.Reference.class.getName());
  }

  /** An expression's value once the groups are formed. */
  Value afterGrouping(Expr expr, Value value) {
    return seesInput || rolledHeads.isEmpty() || !rolledHeads.contains(head(expr))
        ? value
        : rolled(value);
  }

  /** A column's value once the groups are formed. */
  Value afterGrouping(@Nullable String column, Value value) {
    return seesInput || !rolledColumns.contains(column) ? value : rolled(value);
  }

  private Value rolled(Value value) {
    return value.withPresence(rolledPresence.computeIfAbsent(value.present(), p -> new Fact()));
  }
}

package dev.querybundle.processor.vet.index;

import dev.querybundle.processor.syntax.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads the conditions of a WHERE or ON clause.
 *
 * @param narrowed the sources whose rows the clause can leave unread
 */
record ConditionReader(Operands operands, VisibleNames narrowed) {
  /** The conditions that all hold when the expression does. */
  List<Condition> read(Expr expr) {
    if (expr instanceof Expr.Junction junction) {
      List<List<Condition>> each = junction.operands().stream().map(this::read).toList();
      return junction.and()
          ? each.stream().flatMap(List::stream).toList()
          : List.of(new Condition.AnyOf(each));
    } else if (expr instanceof Expr.Binary binary) {
      return compare(binary.left(), binary.operator(), binary.right());
    } else if (expr instanceof Expr.Is is) {
      return compare(is.left(), "=", is.right());
    } else if (expr instanceof Expr.Quantified any && !any.all()) {
      return compare(any.left(), any.operator(), any.right());
    } else if (expr instanceof Expr.Between between) {
      return compare(
          between.operand(), ">", new Expr.Array(List.of(between.low(), between.high())));
    } else if (expr instanceof Expr.In in) {
      Operand items = operands.of(new Expr.Array(in.items()));
      return operands.ofRow(in.operand()).stream()
          .flatMap(field -> compare(field, "=", items).stream())
          .toList();
    }
    // Its subqueries have conditions of their own.
    operands.of(expr);
    return List.of();
  }

  private List<Condition> compare(Expr left, String operator, Expr right) {
    List<Operand> lefts = operands.ofRow(collatedAs(left, right));
    List<Operand> rights = operands.ofRow(collatedAs(right, left));
    List<Condition> found = new ArrayList<>();
    for (int i = 0; i < Math.min(lefts.size(), rights.size()); i++) {
      // Of two rows that are ordered, only the first fields bound a range.
      if (operator.matches("==?") || (i == 0 && operator.matches("[<>]=?"))) {
        found.addAll(compare(lefts.get(i), operator.startsWith("=") ? "=" : ">", rights.get(i)));
      } else if (Index.CONTAINMENT.contains(operator)) {
        found.addAll(compare(lefts.get(i), operator, rights.get(i)));
      }
    }
    return found;
  }

  /** A collation on either side holds for the comparison. */
  private static Expr collatedAs(Expr side, Expr other) {
    return other instanceof Expr.Collate collate && !(side instanceof Expr.Collate)
        ? new Expr.Collate(side, collate.collation())
        : side;
  }

  /** The comparison as a way to find either side's rows. */
  List<Condition> compare(Operand left, String operator, Operand right) {
    return Stream.concat(lookUp(left, operator, right), lookUp(right, operator, left)).toList();
  }

  private Stream<Condition> lookUp(Operand side, String operator, Operand value) {
    return side.keys().stream()
        .filter(key -> narrowed.holds(key.use()) && !value.tables().contains(key.use()))
        .map(key -> new Condition.Comparison(key, operator, value));
  }
}

package dev.querybundle.processor.vet.index;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Works out what expressions come from.
 *
 * @param subqueries reads a query in a scope, and gives its columns
 */
record Operands(
    VisibleNames scope, BiFunction<Stmt, VisibleNames, List<VisibleNames.Column>> subqueries) {
  Operand of(Expr expr) {
    if (expr instanceof Expr.Parameter) {
      return Operand.PARAMETER;
    } else if (expr instanceof Expr.Reference name) {
      return scope.find(name.qualifier(), name.name()).orElse(Operand.CONSTANT);
    } else if (expr instanceof Expr.Subquery subquery) {
      return ofRow(subquery).stream().reduce(Operand.CONSTANT, Operand::or).withKeys(List.of());
    } else if (expr instanceof Expr.Cast cast) {
      return of(cast.operand()).wrapped(key -> "(CAST(" + key + " AS " + cast.type() + "))");
    } else if (expr instanceof Expr.Collate collate) {
      String collation = Index.identifier(scope.dialect(), collate.collation());
      return of(collate.operand()).wrapped(key -> key + " COLLATE " + collation);
    } else if (expr instanceof Expr.Call call
        && call.window() == null
        && !call.arguments().isEmpty()) {
      List<Expr> rest = call.arguments().subList(1, call.arguments().size());
      if (rest.stream().allMatch(Expr.Literal.class::isInstance)) {
        String more =
            rest.stream()
                .map(each -> ", " + sql((Expr.Literal) each))
                .collect(Collectors.joining());
        return of(call.arguments().get(0)).wrapped(key -> call.name() + "(" + key + more + ")");
      }
    } else if (expr instanceof Expr.Binary path
        && path.operator().matches("[-#]>>?")
        && path.right() instanceof Expr.Literal step) {
      return of(path.left())
          .wrapped(key -> "(" + key + " " + path.operator() + " " + sql(step) + ")");
    }
    return parts(expr).stream()
        .map(this::of)
        .reduce(Operand.CONSTANT, Operand::or)
        .withKeys(List.of());
  }

  /** The fields of a row or of a subquery; of anything else, the one value. */
  List<Operand> ofRow(Expr expr) {
    if (expr instanceof Expr.Subquery subquery) {
      return subqueries.apply(subquery.query(), scope).stream()
          .map(VisibleNames.Column::value)
          .toList();
    }
    return (expr instanceof Expr.Row row ? row.items() : List.of(expr))
        .stream().map(this::of).toList();
  }

  private static String sql(Expr.Literal literal) {
    return literal.sort() == Expr.Literal.Sort.STRING
        ? Names.literal(literal.text())
        : literal.text();
  }

  private static List<Expr> parts(Expr expr) {
    List<Expr> parts = new ArrayList<>();
    if (expr instanceof Expr.Binary) {
      Expr left = expr;
      for (; left instanceof Expr.Binary binary; left = binary.left()) {
        parts.add(binary.right());
      }
      parts.add(left);
    } else if (expr instanceof Expr.Prefix prefix) {
      parts.add(prefix.operand());
    } else if (expr instanceof Expr.Not not) {
      parts.add(not.operand());
    } else if (expr instanceof Expr.Junction junction) {
      parts.addAll(junction.operands());
    } else if (expr instanceof Expr.Is is) {
      parts.addAll(List.of(is.left(), is.right()));
    } else if (expr instanceof Expr.Between between) {
      parts.addAll(List.of(between.operand(), between.low(), between.high()));
    } else if (expr instanceof Expr.In in) {
      parts.add(in.operand());
      parts.addAll(in.items());
    } else if (expr instanceof Expr.Quantified any) {
      parts.addAll(List.of(any.left(), any.right()));
    } else if (expr instanceof Expr.Match match) {
      parts.addAll(match.operands());
    } else if (expr instanceof Expr.Case choice) {
      Stream.ofNullable(choice.operand()).forEach(parts::add);
      choice.branches().forEach(when -> parts.addAll(List.of(when.condition(), when.result())));
      parts.add(choice.otherwise());
    } else if (expr instanceof Expr.Call call) {
      parts.addAll(call.arguments());
    } else if (expr instanceof Expr.Row row) {
      parts.addAll(row.items());
    } else if (expr instanceof Expr.Array array) {
      parts.addAll(array.items());
    } else if (expr instanceof Expr.Part part) {
      parts.add(part.whole());
    }
    return parts;
  }
}

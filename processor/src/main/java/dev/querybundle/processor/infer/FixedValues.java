package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.Equality;
import dev.querybundle.processor.syntax.Expr;
import java.util.Optional;
import java.util.Set;

/** Recognizes the expressions that have one value throughout a statement. */
record FixedValues(Inference inference) {
  private static final Set<String> TEXT_FUNCTIONS = Set.of("lower", "upper", "trim");

  /** Whether an expression is one, and = takes it for no two values that a column keeps apart. */
  boolean pins(Expr expr, Equality column) {
    return isFixed(expr) && family(expr).map(column.family()::equals).orElse(true);
  }

  private boolean isFixed(Expr expr) {
    Expr bare = expr.uncast();
    if (bare instanceof Expr.Call call) {
      return TEXT_FUNCTIONS.contains(call.name())
          && inference.calls.trusts(call)
          && call.arguments().stream().allMatch(this::isFixed);
    }
    if (bare instanceof Expr.Parameter parameter) {
      return inference.parameters.has(parameter) && !inference.parameters.input(parameter).list();
    }
    return bare instanceof Expr.Literal;
  }

  /** Empty for one that takes the column's type. */
  private Optional<String> family(Expr expr) {
    Optional<String> type =
        expr instanceof Expr.Cast cast
            ? Optional.of(cast.type())
            : switch (inference.dialect()) {
              case SQLITE -> Optional.empty();
              case POSTGRESQL -> postgresType(expr);
            };
    return type.map(name -> Equality.family(inference.dialect(), name));
  }

  private Optional<String> postgresType(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      return switch (literal.sort()) {
        case NULL, STRING -> Optional.empty();
        case NUMBER -> Optional.of("numeric");
        case BOOLEAN -> Optional.of("bool");
        // Its prefix may give it a type, as N does.
        case ENCODED -> Optional.of("unknown");
      };
    }
    return Optional.of(
        expr instanceof Expr.Parameter parameter
            ? inference.parameters.sentAs(parameter).name()
            : "text");
  }
}

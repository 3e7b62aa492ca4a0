package dev.querybundle.processor.infer;

import dev.querybundle.processor.infer.Fact.Aspect;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Infers the result of CASE, coalesce and other expressions that return one of their operands. */
public final class Choices {
  private final Inference inference;

  public Choices(Inference inference) {
    this.inference = inference;
  }

  Value value(Expr.Case choice, Scope scope) {
    Expressions expressions = inference.expressions;
    Value operand = choice.operand() == null ? null : expressions.value(choice.operand(), scope);
    List<Value> conditions = new ArrayList<>();
    List<Value> results = new ArrayList<>();
    for (Expr.When when : choice.branches()) {
      conditions.add(
          operand == null
              ? inference.conditions.condition(when.condition(), scope)
              : inference.conditions.compare(
                  "=", operand, expressions.value(when.condition(), scope), when.offset()));
      results.add(expressions.value(when.result(), scope));
    }
    results.add(expressions.value(choice.otherwise(), scope));
    return branches(conditions, results);
  }

  /** The result after the first true condition; there is one more result, for none. */
  public Value branches(List<Value> conditions, List<Value> results) {
    List<Fact> safe = new ArrayList<>();
    List<Fact> outcomes = new ArrayList<>();
    Fact reached = new Fact();
    for (int i = 0; i < results.size(); i++) {
      Value result = results.get(i);
      Fact taken = new Fact().implies(reached);
      Fact present = new Fact();
      if (i < conditions.size()) {
        Value condition = conditions.get(i);
        taken.implies(condition.isTrue());
        reached = new Fact().implies(reached).implies(condition.is(Aspect.NOT_TRUE));
        // Its own condition is tried first, since all the earlier ones cost more with each branch.
        present.because(new Fact.Given(condition.isTrue(), result.present()));
      }
      safe.add(present.because(new Fact.Given(taken, result.present())));
      if (!Expr.Literal.NULL.equals(result.content().literal())) {
        outcomes.add(new Fact().implies(taken).implies(result.present()));
      }
    }
    List<Value> operands = new ArrayList<>(conditions);
    operands.addAll(results);
    Fact present = inference.identity("case", operands).ifAll(safe).impliesOneOf(outcomes);
    return oneOf(results, present);
  }

  /** A value that is null only if all the operands are. */
  public Value firstPresent(String name, List<Value> operands) {
    Fact present = inference.identity(name, operands).impliesOneOf(Value.presences(operands));
    operands.forEach(operand -> present.ifSo(operand.present()));
    return oneOf(operands, present);
  }

  public Value nullIf(Value operand, Value other) {
    inference.conditions.meet(operand, other, 0);
    Fact present = inference.identity("nullif", List.of(operand, other)).implies(operand.present());

    Content content = operand.content().constant(null).by(Content.Route.PASSED);
    Value result = new Value(content, present, operand.items(), List.of());
    BigDecimal number = other.content().number();
    if (number != null && number.signum() == 0 && content.isNumeric()) {
      result.isNotZero().certainly();
    }
    return result;
  }

  public Value oneOf(List<Value> values, Fact present) {
    Content content = union(Value.contents(values), Content.Route.PASSED).constant(null);
    Value result = new Value(content, present, Value.itemsOf(values), List.of());
    result.isNotZero().ifAll(values.stream().map(Value::isNotZero).toList());
    return result;
  }

  /** The content of any of these, each of which lends its type to parameters among the others. */
  public Content union(List<Content> contents, Content.Route route) {
    Content union = Union.of(contents, route, inference.dialect());
    if (inference.provesMore()
        && inference.postgres()
        && union.kind() == Kind.ANY
        && union.flows().isEmpty()
        && contents.stream().anyMatch(each -> each.kind().isNumber())) {
      // What shares a type with a number is no JSON, and so survives a cast.
      return Casts.SCALAR;
    }
    if (!union.flows().isEmpty() && contents.size() > 1) {
      List<Content> fixed =
          contents.stream().filter(each -> each.flows().isEmpty() && !each.isOpen()).toList();
      Content model = fixed.isEmpty() ? union : Union.of(fixed, route, inference.dialect());
      inference.parameters.demand(union, model.type(), Parameters.Strength.HINT);
    }
    return union;
  }
}

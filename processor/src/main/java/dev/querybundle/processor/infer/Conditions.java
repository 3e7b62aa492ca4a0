package dev.querybundle.processor.infer;

import dev.querybundle.processor.infer.Fact.Aspect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Infers comparisons and logic, and what their being true or false proves about their operands. */
public final class Conditions {
  private static final Map<String, String> MIRRORED =
      Map.of("=", "=", "<>", "<>", "<", ">", ">", "<", "<=", ">=", ">=", "<=");

  private final Inference inference;

  Conditions(Inference inference) {
    this.inference = inference;
  }

  public static boolean compares(String operator) {
    return MIRRORED.containsKey(operator);
  }

  /** The fact that a clause's condition is true. */
  public Fact holds(@Nullable Expr condition, Scope scope) {
    return condition == null ? new Fact() : condition(condition, scope).isTrue();
  }

  Value condition(Expr expr, Scope scope) {
    Value value = value(expr, scope);
    inference.parameters.hint(value, Type.BOOLEAN);
    return value;
  }

  Value test(Expr expr, Scope scope) {
    if (expr instanceof Expr.Not not) {
      return not(condition(not.operand(), scope));
    } else if (expr instanceof Expr.Junction junction) {
      List<Value> operands = new ArrayList<>();
      for (Expr operand : junction.operands()) {
        operands.add(condition(operand, scope));
      }
      return junction(junction.and(), operands);
    } else if (expr instanceof Expr.Is is) {
      if (!Expr.Literal.TRUE.equals(is.right()) && !Expr.Literal.FALSE.equals(is.right())) {
        inference.parameters.testedForNull(is.left());
        inference.parameters.testedForNull(is.right());
      }
      return is(value(is.left(), scope), value(is.right(), scope), is.offset());
    } else if (expr instanceof Expr.Between between) {
      return between(between, scope);
    } else if (expr instanceof Expr.In in) {
      return in(in, scope);
    } else if (expr instanceof Expr.Quantified quantified) {
      return quantified(quantified, scope);
    }
    return match((Expr.Match) expr, scope);
  }

  Value compare(String operator, Value left, Value right, int offset) {
    meet(left, right, offset);
    if (!inference.calls.trustsOperator(operator, left, right)) {
      return Value.unknown();
    }
    if (!left.parts().isEmpty() || !right.parts().isEmpty()) {
      return compareRows(operator, left, right);
    }
    Value result = inference.value(operator, List.of(left, right), Nulls.TOTAL, Content.BOOLEAN);
    excludeZero(result, left, operator, right);
    excludeZero(result, right, MIRRORED.getOrDefault(operator, ""), left);
    return result;
  }

  private static Value compareRows(String operator, Value left, Value right) {
    List<Fact> all = Value.presences(left.members());
    all.addAll(Value.presences(right.members()));
    Value result = new Value(Content.BOOLEAN, Fact.all(all));
    // Beside a composite value, and not another row constructor, nulls compare as equal.
    if (operator.equals("=") && left.parts().size() == right.parts().size()) {
      result.isTrue().impliesAll(all);
    }
    return result;
  }

  /** A guard such as {@code n > 0} makes dividing by n safe, and shows that a count counted. */
  private static void excludeZero(Value result, Value operand, String operator, Value other) {
    BigDecimal bound = other.content().number();
    if (bound == null || !operand.content().isNumeric()) {
      return;
    }
    int order = -bound.signum();
    boolean trueOfZero =
        (order == 0 && !operator.equals("<>") && operator.contains("="))
            || (order < 0 && operator.contains("<"))
            || (order > 0 && operator.contains(">"));
    result.is(trueOfZero ? Aspect.NOT_TRUE : Aspect.NOT_FALSE).implies(operand.isNotZero());
  }

  /** Notes that two values are compared. */
  void meet(Value left, Value right, int offset) {
    List<Value> lefts = left.members();
    List<Value> rights = right.members();
    for (int i = 0; lefts.size() == rights.size() && i < lefts.size(); i++) {
      Content first = lefts.get(i).content();
      Content second = rights.get(i).content();
      inference.parameters.compared(first, second);
      inference.parameters.compared(second, first);
      if (inference.sqlite() && areUnrelatedColumns(first, second)) {
        inference.report(Message.UNRELATED_TYPES, offset, describe(first), describe(second));
      }
      Content computed = first.form() == Content.Form.INEXACT ? first : second;
      if (inference.sqlite() && computed.form() == Content.Form.INEXACT) {
        // A recursive query is walked until its scales settle, and only the last one holds.
        inference.findings.removeIf(
            earlier ->
                earlier.message() == Message.DRIFTING_COMPARISON && earlier.offset() == offset);
        inference.report(
            Message.DRIFTING_COMPARISON, offset, Objects.toString(computed.scale(), "digits"));
      }
    }
  }

  private static boolean areUnrelatedColumns(Content first, Content second) {
    if (first.origins().isEmpty() || second.origins().isEmpty()) {
      return false;
    }
    Set<Kind> kinds = EnumSet.of(first.kind(), second.kind());
    return !(kinds.size() == 1
        || kinds.contains(Kind.ANY)
        || (first.isNumeric() && second.isNumeric())
        || (kinds.contains(Kind.STRING) && kinds.stream().allMatch(Union::isText))
        || kinds.stream().allMatch(kind -> kind == Kind.DATE || Union.isMoment(kind)));
  }

  private static String describe(Content column) {
    return column.origins().iterator().next() + " (" + column.kind().key() + ")";
  }

  private Value not(Value operand) {
    Value result = inference.value("not", List.of(operand), Nulls.TOTAL, Content.BOOLEAN);
    result.is(Aspect.TRUE).implies(operand.is(Aspect.FALSE));
    result.is(Aspect.FALSE).implies(operand.is(Aspect.TRUE));
    result.is(Aspect.NOT_TRUE).implies(operand.is(Aspect.NOT_FALSE));
    result.is(Aspect.NOT_FALSE).implies(operand.is(Aspect.NOT_TRUE));
    return result;
  }

  private Value junction(boolean and, List<Value> operands) {
    Value result = inference.value(and ? "and" : "or", operands, Nulls.LAX, Content.BOOLEAN);
    Aspect goesOn = and ? Aspect.NOT_FALSE : Aspect.NOT_TRUE;
    for (Aspect aspect : List.of(Aspect.TRUE, Aspect.FALSE, Aspect.NOT_TRUE, Aspect.NOT_FALSE)) {
      List<Fact> each = new ArrayList<>();
      operands.forEach(operand -> each.add(operand.is(aspect)));
      if (aspect == goesOn || aspect == (and ? Aspect.TRUE : Aspect.FALSE)) {
        result.is(aspect).impliesAll(each);
      } else {
        result.is(aspect).impliesOneOf(each);
      }
    }
    // The result can be null only if no operand decides it, as "x IS NULL OR x > 0" shows.
    result
        .present()
        .because(new Fact.Given(result.is(goesOn), Fact.all(Value.presences(operands))));
    return result;
  }

  private Value is(Value left, Value right, int offset) {
    Value result = new Value(Content.BOOLEAN, Fact.always());
    Expr.Literal constant = right.content().literal();
    if (Expr.Literal.NULL.equals(constant)) {
      result.is(Aspect.NOT_TRUE).implies(left.present());
      return result;
    }
    meet(left, right, offset);
    if (constant != null && constant.sort() == Expr.Literal.Sort.BOOLEAN) {
      result.is(Aspect.NOT_FALSE).implies(left.is(truth(constant)));
    } else if (right.present().isCertain() && right.parts().isEmpty()) {
      result.is(Aspect.NOT_FALSE).implies(left.present());
    }
    return result;
  }

  private static Aspect truth(Expr.Literal constant) {
    return constant.equals(Expr.Literal.TRUE) ? Aspect.TRUE : Aspect.FALSE;
  }

  private Value between(Expr.Between between, Scope scope) {
    Value operand = value(between.operand(), scope);
    Value low = compare(">=", operand, value(between.low(), scope), between.offset());
    Value high = compare("<=", operand, value(between.high(), scope), between.offset());
    // SYMMETRIC may swap the bounds, so only what holds either way round is kept.
    List<Fact> both = List.of(low.present(), high.present());
    Value result = new Value(Content.BOOLEAN, Fact.all(both));
    result.present().impliesOneOf(both);
    result.isTrue().impliesAll(both);
    return result;
  }

  private Value in(Expr.In in, Scope scope) {
    Value operand = value(in.operand(), scope);
    List<Value> items = inference.expressions.values(in.items(), scope);
    List<Fact> all = Value.presences(operand.members());
    boolean trusted = true;
    for (Value item : items) {
      meet(operand, item, in.offset());
      all.addAll(Value.presences(item.members()));
      trusted &= inference.calls.trustsOperator("=", operand, item);
    }
    if (!trusted) {
      return new Value(Content.BOOLEAN, new Fact());
    }
    Value result = new Value(Content.BOOLEAN, items.isEmpty() ? Fact.always() : Fact.all(all));
    if (items.stream().allMatch(item -> item.parts().size() == operand.parts().size())) {
      result.isTrue().impliesAll(Value.presences(operand.members()));
    }
    // Nothing is in an empty list, not even null, and a list parameter may be empty.
    if (operand.parts().isEmpty() && !items.isEmpty() && !isList(in.items().get(0))) {
      result.present().implies(operand.present());
    }
    return result;
  }

  private boolean isList(Expr item) {
    return item instanceof Expr.Parameter parameter
        && inference.parameters.has(parameter)
        && inference.parameters.input(parameter).list();
  }

  private Value quantified(Expr.Quantified test, Scope scope) {
    Value left = value(test.left(), scope);
    Value each;
    if (test.right() instanceof Expr.Subquery rows && rows.use() == Expr.Subquery.Use.VALUE) {
      each = Expressions.anyRow(inference.queries.shape(rows.query(), scope));
    } else {
      Value array = value(test.right(), scope);
      Fact items = array.items() == null ? new Fact() : array.items();
      each =
          new Value(
              Content.OPEN.from(array.content().flows()),
              Fact.all(List.of(array.present(), items)));
    }
    meet(left, each, test.offset());
    if (!compares(test.operator())
        || !inference.calls.trustsOperator(test.operator(), left, each)) {
      return new Value(Content.BOOLEAN, new Fact());
    }
    List<Fact> all = Value.presences(left.members());
    all.addAll(Value.presences(each.members()));
    Value result = new Value(Content.BOOLEAN, Fact.all(all));
    if (left.parts().isEmpty()) {
      result.is(test.all() ? Aspect.FALSE : Aspect.TRUE).implies(left.present());
    }
    return result;
  }

  private Value match(Expr.Match match, Scope scope) {
    List<Value> operands = inference.expressions.values(match.operands(), scope);
    operands.forEach(operand -> inference.parameters.hint(operand, Type.STRING));
    String name = match.operator();
    String symbol = name.equals("like") ? "~~" : name.equals("ilike") ? "~~*" : "~";
    boolean known =
        switch (inference.dialect()) {
          case SQLITE ->
              (name.equals("like") || name.equals("glob")) && inference.calls.trusts(name);
          case POSTGRESQL ->
              inference.calls.trustsOperator(symbol, operands.get(0), operands.get(1));
        };
    if (known) {
      return inference.value("match " + name, operands, Nulls.TOTAL, Content.BOOLEAN);
    }
    boolean declaredPresent =
        inference.schema.declared(name, operands.size()).filter(f -> !f.nullable()).isPresent();
    Value result = new Value(Content.BOOLEAN, declaredPresent ? Fact.always() : new Fact());
    if (name.equals("match")) {
      result.isTrue().implies(operands.get(0).is(Aspect.SEARCHED));
    }
    return result;
  }

  private Value value(Expr expr, Scope scope) {
    return inference.expressions.value(expr, scope);
  }
}

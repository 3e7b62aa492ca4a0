package dev.querybundle.processor.infer;

import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Infers the type and nullability of an expression. */
public final class Expressions {
  private final Inference inference;
  private final Operators operators;
  private final Casts casts;

  public Expressions(Inference inference) {
    this.inference = inference;
    this.operators = new Operators(inference);
    this.casts = new Casts(inference);
  }

  Value value(Expr expr, Scope scope) {
    inference.enter();
    Value value = scope.grouping.afterGrouping(expr, evaluate(expr, scope));
    inference.leave();
    return value;
  }

  public List<Value> values(List<Expr> exprs, Scope scope) {
    List<Value> values = new ArrayList<>(exprs.size());
    for (Expr expr : exprs) {
      values.add(value(expr, scope));
    }
    return values;
  }

  /** Walks the terms of an ORDER BY. */
  public void order(List<Expr> terms, Scope scope) {
    for (Expr term : terms) {
      value(term, scope);
      Expr bare = term;
      while (bare instanceof Expr.Collate || bare instanceof Expr.Cast) {
        bare = bare instanceof Expr.Cast cast ? cast.operand() : ((Expr.Collate) bare).operand();
      }
      if (bare instanceof Expr.Parameter parameter && inference.parameters.has(parameter)) {
        String name = inference.parameters.input(parameter).name();
        inference.report(Message.VALUE_IN_ORDER_BY, parameter.offset(), name);
      }
    }
  }

  private Value evaluate(Expr expr, Scope scope) {
    if (expr instanceof Expr.Reference reference) {
      return scope.resolve(reference);
    } else if (expr instanceof Expr.Literal literal) {
      return literal(literal);
    } else if (expr instanceof Expr.Parameter parameter) {
      return parameter(parameter);
    } else if (expr instanceof Expr.Binary binary) {
      return chain(binary, scope);
    } else if (expr instanceof Expr.Call call) {
      return inference.calls.value(call, scope);
    } else if (expr instanceof Expr.Prefix prefix) {
      return operators.prefix(prefix.operator(), value(prefix.operand(), scope));
    } else if (expr instanceof Expr.Case choice) {
      return inference.choices.value(choice, scope);
    } else if (expr instanceof Expr.Cast cast) {
      return cast(value(cast.operand(), scope), cast.type());
    } else if (expr instanceof Expr.Collate collate) {
      Value operand = value(collate.operand(), scope);
      String operation = "collate " + collate.collation();
      return inference.value(operation, List.of(operand), Nulls.TOTAL, operand.content());
    } else if (expr instanceof Expr.Subquery subquery) {
      return subquery(subquery, scope);
    } else if (expr instanceof Expr.Row row) {
      Value value = Value.row(values(row.items(), scope));
      return inference.postgres() ? value.withPresence(Fact.always()) : value;
    } else if (expr instanceof Expr.Array array) {
      return array(values(array.items(), scope));
    } else if (expr instanceof Expr.Part part) {
      return part(part, scope);
    } else if (expr instanceof Expr.Star star) {
      return star.qualifier().isEmpty() ? Value.unknown() : scope.wholeRow(star.qualifier());
    } else if (expr instanceof Expr.Unknown unknown) {
      inference.skipped(unknown.tokens());
      scope.grouping.mayAggregate = true;
      return Value.unknown();
    }
    return expr instanceof Expr.Default ? Value.unknown() : inference.conditions.test(expr, scope);
  }

  private Value cast(Value operand, String type) {
    return inference.json.cast(operand, type, casts.value(operand, type));
  }

  public Value literal(Expr.Literal literal) {
    boolean isNull = literal.sort() == Expr.Literal.Sort.NULL;
    Content content = Constants.content(literal, inference.dialect());
    Value value = inference.value(literal, List.of(), isNull ? Nulls.MAYBE : Nulls.NEVER, content);
    BigDecimal number = content.number();
    if (number != null && number.signum() != 0) {
      value.isNotZero().certainly();
    }
    return isNull || literal.text().equals("{}") ? value.withItems(Fact.always()) : value;
  }

  private Value parameter(Expr.Parameter parameter) {
    Parameters parameters = inference.parameters;
    if (!parameters.has(parameter)) {
      return Value.unknown();
    }
    Nulls nulls = parameters.input(parameter).nullable() ? Nulls.MAYBE : Nulls.NEVER;
    Value value =
        inference.value(parameter.index(), List.of(), nulls, parameters.content(parameter));
    return inference.provesMore() && parameters.input(parameter).itemsPresent()
        ? value.withItems(Fact.always())
        : value;
  }

  private Value chain(Expr.Binary last, Scope scope) {
    Deque<Expr.Binary> links = new ArrayDeque<>();
    Expr first = last;
    while (first instanceof Expr.Binary link) {
      links.push(link);
      first = link.left();
    }
    Value left = value(first, scope);
    for (Expr.Binary link : links) {
      Value right = value(link.right(), scope);
      left =
          Conditions.compares(link.operator())
              ? inference.conditions.compare(link.operator(), left, right, link.offset())
              : operators.infix(link.operator(), left, right);
      if (link.operator().equals("/") && left.content().kind() == Kind.DECIMAL) {
        inference.decimals.divided(link.offset());
      } else if (link.operator().equals("%")
          && inference.sqlite()
          && left.content().form() == Content.Form.INEXACT) {
        inference.report(Message.WHOLE_DIVISION, link.offset(), "%", "write mod(a, b)");
      }
      left = scope.grouping.afterGrouping(link, left);
    }
    return left;
  }

  private Value subquery(Expr.Subquery subquery, Scope scope) {
    if (subquery.use() == Expr.Subquery.Use.EXISTS) {
      inference.queries.existence(subquery.query(), scope);
      return new Value(Content.BOOLEAN, Fact.always());
    }
    Shape shape = inference.queries.shape(subquery.query(), scope);
    Value each = anyRow(shape);
    if (subquery.use() == Expr.Subquery.Use.ARRAY) {
      return array(List.of(each));
    }
    return shape.neverEmpty()
        ? each
        : Value.of(each.members().stream().map(member -> member.withPresence(new Fact())).toList());
  }

  /** A row of a subquery, with what is so of all its rows. */
  static Value anyRow(Shape shape) {
    List<Value> members = new ArrayList<>();
    for (Field field : shape.fields()) {
      Value value = field.value();
      Content content = value.content().constant(null).by(Content.Route.PASSED);
      Fact items = value.items() == null ? null : Fact.given(shape.row(), value.items());
      members.add(new Value(content, Fact.given(shape.row(), value.present()), items, List.of()));
    }
    return shape.hasGap() || members.isEmpty() ? Value.unknown() : Value.of(members);
  }

  /** An array of these items; arrays among them add a dimension, whose items are not followed. */
  static Value array(List<Value> items) {
    boolean flat = items.stream().noneMatch(item -> item.content().kind() == Kind.ARRAY);
    Fact present = flat ? Fact.all(Value.presences(items)) : null;
    Content content = items.isEmpty() ? Casts.ARRAY : Casts.arrayOf(items.get(0).content());
    return new Value(content, Fact.always(), present, List.of());
  }

  private Value part(Expr.Part part, Scope scope) {
    List<Value> operands = new ArrayList<>(List.of(value(part.whole(), scope)));
    operands.addAll(values(part.subscripts(), scope));
    if (!part.field().isEmpty() && !part.spread()) {
      // It is a call, f(x), unless x has such a field.
      inference.calls.noteHiddenCall(part.field());
    }
    Fact present = new Fact().impliesAll(Value.presences(operands));
    if (!part.slice()) {
      return new Value(Content.UNKNOWN, present);
    }
    Fact items = operands.get(0).items();
    return new Value(Casts.ARRAY, present.ifAll(Value.presences(operands)), items, List.of());
  }
}

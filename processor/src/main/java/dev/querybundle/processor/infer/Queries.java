package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.DeclaredTypes;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.processor.syntax.Stmt.SetOperator;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Infers the result columns of a statement. */
final class Queries {
  private final Inference inference;
  final Selects selects;

  Queries(Inference inference) {
    this.inference = inference;
    this.selects = new Selects(inference);
  }

  Shape shape(Stmt statement, Scope scope) {
    return shape(statement, scope, firstArm -> {});
  }

  /** The same, telling of a compound's first operand before the others, which may depend on it. */
  Shape shape(Stmt statement, Scope scope, Consumer<Shape> onFirstArm) {
    inference.enter();
    Shape shape = evaluate(statement, scope, onFirstArm);
    inference.leave();
    return shape;
  }

  /** Walks a query of which only the existence of rows matters, so its own stars may stay. */
  void existence(Stmt query, Scope scope) {
    shape(query, scope);
    Stmt body = query instanceof Stmt.Ordered ordered ? ordered.body() : query;
    if (body instanceof Stmt.Select select) {
      for (Stmt.Item item : select.items()) {
        if (item.expr() instanceof Expr.Star star) {
          inference.stars.remove(star.start());
        }
      }
    }
  }

  private Shape evaluate(Stmt statement, Scope scope, Consumer<Shape> onFirstArm) {
    if (statement instanceof Stmt.Select select) {
      return selects.shape(select, List.of(), scope);
    } else if (statement instanceof Stmt.Ordered ordered) {
      return ordered(ordered, scope, onFirstArm);
    } else if (statement instanceof Stmt.With with) {
      return shape(with.body(), CommonTable.scope(with, scope, inference), onFirstArm);
    } else if (statement instanceof Stmt.Compound compound) {
      return compound(compound, scope, onFirstArm);
    } else if (statement instanceof Stmt.Values values) {
      return values(values, scope);
    } else if (statement instanceof Stmt.Command command) {
      if (command.inner() != null) {
        shape(command.inner(), scope);
      }
      return Shape.unknown();
    } else if (statement instanceof Stmt.Unknown unknown) {
      inference.skipped(unknown.tokens());
      return Shape.unknown();
    }
    inference.mayHave(Effect.CALL);
    return inference.writes.shape(statement, scope);
  }

  private Shape ordered(Stmt.Ordered ordered, Scope scope, Consumer<Shape> onFirstArm) {
    Stmt.Ending ending = ordered.ending();
    Shape shape;
    if (ordered.body() instanceof Stmt.Select select) {
      shape = selects.shape(select, ending.order(), scope);
    } else {
      shape = shape(ordered.body(), scope, onFirstArm);
      Scope sorted = scope.inner(new FromClause(List.of(), shape, false));
      inference.expressions.order(ending.order(), sorted);
      inference.uncountable |= sorted.grouping.setCalls > 0;
    }
    boolean keepsRow = limit(ending, scope);
    // A join may run the query again, and a lock or random() may then pick another row, so the
    // columns of that one row pin nothing.
    boolean cut = ending.keepsOne() && !shape.uniqueness().isSingle();
    return shape.counted(
        shape.neverEmpty() && keepsRow, cut ? Uniqueness.SINGLE : shape.uniqueness());
  }

  /** Walks the limit and the locking clause, and tells whether they let a first row through. */
  boolean limit(Stmt.Ending ending, Scope scope) {
    if (ending.locks()) {
      inference.mayHave(Effect.CALL);
    }
    BigDecimal limit = ending.limit() == null ? BigDecimal.ONE : count(ending.limit(), scope);
    BigDecimal offset = ending.offset() == null ? BigDecimal.ZERO : count(ending.offset(), scope);
    return !ending.locks()
        && limit != null
        && limit.compareTo(BigDecimal.ONE) >= 0
        && offset != null
        && offset.signum() == 0;
  }

  private @Nullable BigDecimal count(Expr expr, Scope scope) {
    Content content = inference.expressions.value(expr, scope).content();
    inference.parameters.demand(
        content, DeclaredTypes.of(Type.INTEGER), Parameters.Strength.COMPARED);
    return content.number();
  }

  private Shape values(Stmt.Values values, Scope outer) {
    Scope scope = outer.inner(FromClause.none());
    List<List<Value>> columns = new ArrayList<>();
    int volatileCalls = inference.volatileCalls;
    for (List<Expr> row : values.rows()) {
      for (int i = 0; i < row.size(); i++) {
        if (row.get(i) instanceof Expr.Star
            || (row.get(i) instanceof Expr.Part part && part.spread())) {
          inference.expressions.values(row, scope);
          return Shape.unknown();
        }
        if (columns.size() == i) {
          columns.add(new ArrayList<>());
        }
        columns.get(i).add(inference.expressions.value(row.get(i), scope));
      }
    }
    List<Field> fields = new ArrayList<>();
    for (List<Value> column : columns) {
      Content content = inference.choices.union(Value.contents(column), Content.Route.DIRECT);
      Value value =
          new Value(content, Fact.all(Value.presences(column)), Value.itemsOf(column), List.of());
      boolean steady = volatileCalls == inference.volatileCalls;
      fields.add(new Field("column" + (fields.size() + 1), value, Field.Role.SHOWN, steady));
    }
    boolean plain = scope.grouping.setCalls == 0;
    boolean single = plain && values.rows().size() == 1;
    return new Shape(fields, new Fact(), plain, true, single ? Uniqueness.SINGLE : Uniqueness.NONE);
  }

  private Shape compound(Stmt.Compound compound, Scope scope, Consumer<Shape> onFirstArm) {
    Shape first = shape(compound.first(), scope);
    onFirstArm.accept(first);
    List<Shape> arms = new ArrayList<>(List.of(first));
    boolean neverEmpty = first.neverEmpty();
    for (Stmt.Arm arm : compound.arms()) {
      Shape shape = shape(arm.query(), scope);
      arms.add(shape);
      neverEmpty = arm.operator() == SetOperator.UNION && (neverEmpty || shape.neverEmpty());
    }
    int placed = arms.stream().mapToInt(Shape::placed).min().orElse(0);
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < first.fields().size(); i++) {
      Field field = first.fields().get(i);
      fields.add(i < placed ? column(compound, arms, i) : field.with(Value.unknown()));
    }
    return new Shape(fields, new Fact(), neverEmpty, arms.stream().allMatch(Shape::stable));
  }

  private Field column(Stmt.Compound compound, List<Shape> arms, int index) {
    List<Value> all = new ArrayList<>();
    List<Value> kept = new ArrayList<>();
    List<Fact> needed = new ArrayList<>();
    boolean steady = true;
    for (int i = 0; i < arms.size(); i++) {
      Field field = arms.get(i).fields().get(index);
      Fact row = arms.get(i).row();
      Fact items = field.value().items();
      Value value = field.value().withItems(items == null ? null : Fact.given(row, items));
      Fact present = Fact.given(row, value.present());
      SetOperator operator = i == 0 ? SetOperator.UNION : compound.arms().get(i - 1).operator();
      all.add(value);
      steady &= field.steady();
      if (operator == SetOperator.UNION) {
        kept.add(value);
        needed.add(present);
      } else if (operator == SetOperator.INTERSECT) {
        needed = new ArrayList<>(List.of(Fact.all(needed).ifSo(present)));
      }
    }
    Content content = inference.choices.union(Value.contents(all), Content.Route.DIRECT);
    if (kept.size() < all.size()) {
      // PostgreSQL converts every operand to one type; SQLite gives the left one's values.
      Content left = Union.of(Value.contents(kept), Content.Route.PASSED, inference.dialect());
      boolean converted = inference.postgres() || left.isOpen();
      content = converted ? left.typed(content.type()).in(content.form()) : left;
    }
    Value value =
        new Value(content.constant(null), Fact.all(needed), Value.itemsOf(kept), List.of());
    Field first = arms.get(0).fields().get(index);
    return new Field(first.name(), value, Field.Role.SHOWN, null, steady, first.source());
  }
}

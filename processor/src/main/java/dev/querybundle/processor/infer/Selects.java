package dev.querybundle.processor.infer;

import dev.querybundle.processor.infer.function.Aggregates;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.spi.Effect;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Infers one SELECT, from its FROM clause to its select list. */
final class Selects {
  private final Inference inference;
  private final Stars stars;

  Selects(Inference inference) {
    this.inference = inference;
    this.stars = new Stars(inference);
  }

  Shape shape(Stmt.Select select, List<Expr> order, Scope outer) {
    Scope scope = outer.inner(FromClause.none());
    Grouping grouping = scope.grouping;
    grouping.windows = select.windows();
    Runnable lateConditions = inference.joins.enter(select.from(), scope);
    grouping.input.implies(scope.tables.shape().row());
    Stmt.GroupBy groupBy = select.groupBy();
    if (groupBy != null) {
      groupBy.rolled().forEach(term -> roll(term, select.items(), scope));
    }
    Shape list = list(select.items(), scope, grouping.output);
    boolean listsAggregate = grouping.aggregatesItself;
    // An entry that is not understood may be an aggregate, though on PostgreSQL not beside a
    // column.
    boolean doubtful = grouping.mayAggregate;
    boolean mayTotal = doubtful && !(inference.postgres() && readsColumn(select.items()));

    scope.aliases = inference.sqlite() ? aliases(select.items(), list) : List.of();
    grouping.seesInput = true;
    lateConditions.run();
    grouping.input.implies(inference.conditions.holds(select.where(), scope));
    grouping.seesInput = false;
    // Over no rows, SQLite still gives a subquery's constant column its value.
    grouping.mayLackInput = inference.sqlite() && groupBy == null && inference.provesMore();
    grouping.output.implies(inference.conditions.holds(select.having(), scope));
    grouping.mayLackInput = false;
    select.windows().values().forEach(window -> new Aggregates(inference).walk(window, scope));
    scope.aliases = list.fields();
    inference.expressions.values(groupBy == null ? List.of() : groupBy.keys(), scope);
    inference.expressions.values(select.distinctOn(), scope);
    inference.expressions.order(order, scope);
    if (grouping.setCalls == 1 && !doubtful) {
      grouping.soleSet.certainly();
    }
    if (select.into()) {
      inference.mayHave(Effect.CALL);
    }

    // Such a query gives a row even where no row passes its WHERE.
    boolean totals =
        groupBy == null ? grouping.aggregates || select.having() != null : groupBy.grandTotal();
    boolean hasInput = select.where() == null && scope.tables.shape().neverEmpty();
    if (hasInput || (!totals && !(mayTotal && groupBy == null))) {
      grouping.output.implies(grouping.notEmpty);
    }
    // SQLite takes a subquery's aggregate of this query's columns without totalling this query.
    boolean unsure = totals && groupBy == null && select.having() == null && !listsAggregate;
    inference.uncountable |= unsure;
    boolean hasRow = (totals && !(unsure && inference.provesMore())) || hasInput;
    boolean neverEmpty = hasRow && select.having() == null && grouping.setCalls == 0 && !doubtful;
    return list.counted(neverEmpty, uniqueness(select, list, grouping));
  }

  private Uniqueness uniqueness(Stmt.Select select, Shape list, Grouping grouping) {
    Stmt.GroupBy groupBy = select.groupBy();
    if (grouping.setCalls > 0 || (groupBy != null && groupBy.sets())) {
      return Uniqueness.NONE;
    }
    if (groupBy == null && grouping.aggregates) {
      return Uniqueness.SINGLE;
    }
    return new KeyedJoin(inference, null, select.from(), select.where())
        .of(list, groupBy == null ? null : groupBy.keys());
  }

  /** The fields of a select list or a RETURNING. */
  Shape list(List<Stmt.Item> items, Scope scope, Fact row) {
    List<Field> fields = new ArrayList<>();
    boolean stable = true;
    for (Stmt.Item item : items) {
      if (item.expr() instanceof Expr.Star star) {
        stable &= stars.expand(star, scope, fields);
        continue;
      }
      int volatileCalls = inference.volatileCalls;
      Value value = inference.expressions.value(item.expr(), scope);
      if (spreads(item.expr())) {
        fields.add(Field.gap());
        stable = false;
      } else {

        boolean steady = !(inference.sqlite() && volatileCalls != inference.volatileCalls);
        fields.add(
            new Field(name(item), value, Field.Role.SHOWN, null, steady, Sources.of(item, scope)));
      }
    }
    return new Shape(fields, row, false, stable);
  }

  private static boolean readsColumn(List<Stmt.Item> items) {
    return items.stream()
        .map(Stmt.Item::expr)
        .anyMatch(expr -> expr instanceof Expr.Reference || expr instanceof Expr.Star);
  }

  private static boolean spreads(Expr expr) {
    return (expr instanceof Expr.Part part && part.spread())
        || (expr instanceof Expr.Unknown unknown
            && unknown.tokens().stream().anyMatch(t -> t.is("*")));
  }

  /** SQLite's other clauses can name an entry of the select list, but only by its AS. */
  private List<Field> aliases(List<Stmt.Item> items, Shape list) {
    Set<String> names = new HashSet<>();
    items.stream().map(Stmt.Item::alias).filter(Objects::nonNull).forEach(names::add);
    return list.fields().stream().filter(field -> names.contains(field.name())).toList();
  }

  /** Marks what a grouping set that lacks this term turns to null. It may mark too much. */
  private void roll(Expr term, List<Stmt.Item> items, Scope scope) {
    Grouping grouping = scope.grouping;
    int before = grouping.namesRead.size();
    grouping.seesInput = true;
    inference.expressions.value(term, scope);
    boolean readsInput = grouping.namesRead.size() > before;
    List<Expr> meanings = readsInput ? List.of(term) : meanings(term, items);
    inference.expressions.values(meanings, scope);
    grouping.seesInput = false;
    grouping.rolledColumns.addAll(grouping.namesRead.subList(before, grouping.namesRead.size()));
    for (Expr meaning : meanings) {
      if (meaning instanceof Expr.Star || meaning instanceof Expr.Unknown) {
        scope.tables.shape().fields().forEach(field -> grouping.rolledColumns.add(field.name()));
      }
      // A column of this query is marked by its name, which is more exact.
      if (!Grouping.isColumn(meaning) || grouping.namesRead.size() == before) {
        grouping.rolledHeads.add(Grouping.head(meaning));
      }
    }
  }

  /** What a GROUP BY term that names no input column may mean: itself, or an entry of the list. */
  private List<Expr> meanings(Expr term, List<Stmt.Item> items) {
    BigDecimal position = term instanceof Expr.Literal literal ? Constants.number(literal) : null;
    boolean countable =
        items.stream().noneMatch(i -> i.expr() instanceof Expr.Star || spreads(i.expr()));
    List<Expr> meanings = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      Stmt.Item item = items.get(i);
      String label = name(item);
      boolean named =
          term instanceof Expr.Reference reference
              && (label == null || reference.name().equals(label));
      if (named || (position != null && (!countable || position.intValue() == i + 1))) {
        meanings.add(item.expr());
      }
    }
    return meanings.isEmpty() ? List.of(term) : meanings;
  }

  private @Nullable String name(Stmt.Item item) {
    if (item.alias() != null) {
      return item.alias();
    }
    return switch (inference.dialect()) {
      case SQLITE -> sqliteName(item);
      case POSTGRESQL -> postgresName(item.expr());
    };
  }

  private static String sqliteName(Stmt.Item item) {
    Expr expr = item.expr();
    while (expr instanceof Expr.Collate collate) {
      expr = collate.operand();
    }
    return expr instanceof Expr.Reference reference ? reference.name() : item.text();
  }

  private static @Nullable String postgresName(Expr expr) {
    if (expr instanceof Expr.Reference reference) {
      return reference.name();
    } else if (expr instanceof Expr.Call call) {
      return call.name().equals("trim") ? null : call.name();
    } else if (expr instanceof Expr.Cast cast) {
      String name = postgresName(cast.operand());
      return "?column?".equals(name) ? null : name;
    }
    boolean anonymous =
        expr instanceof Expr.Binary
            || expr instanceof Expr.Literal
            || expr instanceof Expr.Parameter
            || expr instanceof Expr.Junction;
    return anonymous ? "?column?" : null;
  }
}

package dev.querybundle.processor.infer;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.infer.function.TableFunctions;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import dev.querybundle.spi.Effect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** FROM clauses: which columns they give, and which of their rows an outer join may leave out. */
final class Joins {
  private final Inference inference;
  private final TableFunctions functions;

  Joins(Inference inference) {
    this.inference = inference;
    this.functions = new TableFunctions(inference);
  }

  /**
   * Gives a scope its tables. SQLite's ON clauses can name any of them and the select list too, so
   * they are walked by the returned action, once all that is known.
   */
  Runnable enter(@Nullable From from, Scope scope) {
    List<Runnable> late = new ArrayList<>();
    if (from != null) {
      scope.tables = tables(from, scope, FromClause.none(), late);
    }
    return () -> late.forEach(Runnable::run);
  }

  /**
   * The tables of one entry.
   *
   * @param scope the query that it is in, which has no tables yet
   * @param before the tables to its left, which a lateral entry can see
   */
  private FromClause tables(From from, Scope scope, FromClause before, List<Runnable> late) {
    if (from instanceof From.Table table) {
      inference.expressions.values(table.sampling(), scope);
      Shape rows = named(table, scope);
      inference.resolved.items.put(from, rows);
      return single(
          table.alias().name() == null ? table.schema() : null, table.name(), table.alias(), rows);
    } else if (from instanceof From.Derived derived) {
      Shape shape =
          inference
              .queries
              .shape(derived.query(), derived.lateral() ? scope.inner(before) : scope)
              .enclosed();
      inference.resolved.items.put(from, shape);
      return single(null, null, derived.alias(), shape);
    } else if (from instanceof From.Function function) {
      Shape rows = functions.shape(function, scope.inner(before));
      From.Alias alias = function.alias();
      String name = alias.name() != null ? alias.name() : TableFunctions.name(function);
      FromItem call =
          single(null, null, new From.Alias(name, alias.columns()), rows).sources().get(0);
      return new FromClause(
          List.of(new FromItem(null, call.name(), call.shape(), true)), call.shape(), false);
    } else if (from instanceof From.Nested nested) {
      return nested(nested, scope, before, late);
    }
    From.Joined joined = (From.Joined) from;
    inference.enter();
    FromClause left = tables(joined.first(), scope, before, late);
    for (From.Join join : joined.joins()) {
      FromClause right = tables(join.right(), scope, cross(before, left), late);
      if (inference.sqlite() && join.right() instanceof From.Nested && mergesAny(join.right())) {
        right = reordered(right);
      }
      left = join(left, right, join, scope, late);
    }
    inference.leave();
    return left;
  }

  private Shape named(From.Table table, Scope scope) {
    CommonTable common = table.schema() == null ? scope.commonTable(table.name()) : null;
    if (common != null) {
      return common.read();
    }
    Optional<Relation> relation = inference.schema.catalog().relation(table.schema(), table.name());
    if (relation.isEmpty()) {
      inference.mayHave(Effect.SELECT);
      return Shape.unknown();
    }
    return switch (inference.dialect()) {
      case SQLITE -> functions.sqlite(relation.get(), false);
      case POSTGRESQL -> inference.schema.read(relation.get(), inference);
    };
  }

  private FromClause nested(
      From.Nested nested, Scope scope, FromClause before, List<Runnable> late) {
    Scope own = scope.inner(FromClause.none());
    FromClause inner = tables(nested.inner(), own, before, late);
    own.tables = inner;
    if (nested.alias().name() == null) {
      return inner;
    }
    return switch (inference.dialect()) {
      case SQLITE -> {
        FromClause aliased = single(null, null, nested.alias(), inner.shape());
        yield reordered(inner.sources().size() == 1 ? aliased : aliased.beside(inner.sources()));
      }
      case POSTGRESQL -> {
        List<Field> shown =
            inner.shape().fields().stream().filter(f -> f.role() != Field.Role.HIDDEN).toList();
        yield single(null, null, nested.alias(), inner.shape().with(shown));
      }
    };
  }

  private static boolean mergesAny(From from) {
    if (from instanceof From.Nested nested) {
      return mergesAny(nested.inner());
    }
    return from instanceof From.Joined joined
        && (mergesAny(joined.first())
            || joined.joins().stream()
                .anyMatch(j -> j.natural() || !j.using().isEmpty() || mergesAny(j.right())));
  }

  /** SQLite makes a subquery of such joins, with an order of columns all its own. */
  private static FromClause reordered(FromClause tables) {
    Shape shape = new Shape(List.of(Field.gap()), tables.shape().row(), false, false);
    return new FromClause(tables.sources(), shape, true);
  }

  /** One table, under its alias or else its own name. */
  FromClause single(@Nullable String schema, @Nullable String name, From.Alias alias, Shape rows) {
    String qualifier = alias.name() != null ? alias.name() : name;
    Shape shape = rows.renamed(alias.columns());
    Map<String, Integer> counts = new HashMap<>();
    for (Field field : shape.fields()) {
      if (field.name() != null && field.role() == Field.Role.SHOWN) {
        counts.merge(key(field.name()), 1, Integer::sum);
      }
    }
    List<Field> fields = new ArrayList<>();
    for (Field field : shape.fields()) {
      String column = field.name();
      boolean unique = column != null && counts.getOrDefault(key(column), 0) == 1;
      fields.add(
          field
              .from(Sources.item(qualifier, name))
              .spelt(
                  column != null && unique
                      ? Stars.spell(qualifier, column, inference.dialect())
                      : null));
    }
    shape = shape.with(fields);
    return new FromClause(List.of(new FromItem(schema, qualifier, shape)), shape, false);
  }

  private String key(String name) {
    return Names.key(inference.dialect(), name);
  }

  /** Every pair of rows. */
  static FromClause cross(FromClause left, FromClause right) {
    List<Field> fields = new ArrayList<>(left.shape().fields());
    fields.addAll(right.shape().fields());
    Fact row = new Fact().implies(left.shape().row()).implies(right.shape().row());
    Shape shape = new Shape(fields, row, false, left.shape().stable() && right.shape().stable());
    return new FromClause(
        left.beside(right.sources()).sources(), shape, left.merges() || right.merges());
  }

  private FromClause join(
      FromClause left, FromClause right, From.Join join, Scope scope, List<Runnable> late) {
    FromClause both = cross(left, right);
    Fact matched = new Fact().implies(both.shape().row());
    boolean seesOnlyItsTables =
        switch (inference.dialect()) {
          case SQLITE -> false;
          case POSTGRESQL -> true;
        };
    if (seesOnlyItsTables) {
      matched.implies(inference.conditions.holds(join.on(), scope.inner(both)));
    } else if (join.on() != null) {
      late.add(() -> matched.implies(inference.conditions.holds(join.on(), scope)));
    }
    List<String> using = join.natural() ? shared(left.shape(), right.shape()) : join.using();
    boolean unsure =
        (join.natural() || !using.isEmpty())
            && both.shape().fields().stream().anyMatch(f -> f.name() == null);
    List<Field> fields = unsure ? List.of(Field.gap()) : merge(left, right, using, join, matched);

    Fact leftRow = left.shape().row();
    Fact rightRow = right.shape().row();
    boolean unconditional =
        using.isEmpty() && !unsure && (join.on() == null || Expr.Literal.TRUE.equals(join.on()));
    boolean leftMayLack = join.keepsRight() && !(unconditional && left.shape().neverEmpty());
    boolean rightMayLack = join.keepsLeft() && !(unconditional && right.shape().neverEmpty());
    // A fact about one side is a fact about the row that it has become part of.
    Fact row = new Fact();
    leftRow.implies(row);
    rightRow.implies(row);
    if (leftMayLack && rightMayLack) {
      row.impliesOneOf(List.of(leftRow, rightRow));
    } else if (rightMayLack) {
      row.implies(leftRow);
      rightRow.implies(matched);
    } else if (leftMayLack) {
      row.implies(rightRow);
      leftRow.implies(matched);
    } else {
      row.implies(matched);
    }
    boolean neverEmpty =
        (left.shape().neverEmpty()
            && (join.keepsLeft() || (unconditional && right.shape().neverEmpty())));
    Shape shape = new Shape(fields, row, neverEmpty, both.shape().stable());
    return new FromClause(
        both.sources(), shape, both.merges() || (join.keepsRight() && !using.isEmpty()));
  }

  private List<String> shared(Shape left, Shape right) {
    List<String> names = new ArrayList<>();
    for (Field field : left.fields()) {
      String name = field.name();
      if (name != null
          && field.role() == Field.Role.SHOWN
          && indexOf(right.fields(), name) >= 0
          && names.stream().noneMatch(other -> inference.same(name, other))) {
        names.add(name);
      }
    }
    return names;
  }

  /** The fields of a join. A merged column goes to the front, or takes the left one's place. */
  private List<Field> merge(
      FromClause left, FromClause right, List<String> using, From.Join join, Fact matched) {
    List<Field> lefts = new ArrayList<>(left.shape().fields());
    List<Field> rights = new ArrayList<>(right.shape().fields());
    List<Field> fields = new ArrayList<>();
    boolean toFront =
        switch (inference.dialect()) {
          case SQLITE -> false;
          case POSTGRESQL -> true;
        };
    List<Resolved.Pair> pairs = new ArrayList<>();
    inference.resolved.merged.put(join, pairs);
    for (String name : using) {
      int inLeft = indexOf(lefts, name);
      int inRight = indexOf(rights, name);
      if (inLeft < 0 || inRight < 0) {
        return List.of(Field.gap());
      }
      Field first = lefts.get(inLeft);
      Field second = rights.remove(inRight);
      pairs.add(new Resolved.Pair(first, second));
      matched.implies(
          inference.conditions.compare("=", steady(first), steady(second), join.offset()).isTrue());
      Field merged = first;
      if (join.keepsRight() || inference.postgres()) {
        Value value =
            inference.choices.firstPresent("coalesce", List.of(steady(first), steady(second)));
        if (!join.keepsRight()) {
          value = first.value().with(first.value().content().typed(value.content().type()));
        }
        String label = Objects.requireNonNullElse(first.name(), name);
        merged = Field.of(label, value).spelt(Stars.spell(null, label, inference.dialect()));
        merged = join.keepsRight() ? merged : merged.from(first.source());
      }
      if (toFront) {
        lefts.remove(inLeft);
        fields.add(merged);
      } else {
        lefts.set(inLeft, merged);
      }
    }
    fields.addAll(lefts);
    fields.addAll(rights);
    return fields;
  }

  private static Value steady(Field field) {
    Value value = field.value();
    return field.steady() ? value : value.withPresence(new Fact().ifSo(value.present()));
  }

  private int indexOf(List<Field> fields, String name) {
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).role() == Field.Role.SHOWN && inference.same(name, fields.get(i).name())) {
        return i;
      }
    }
    return -1;
  }
}

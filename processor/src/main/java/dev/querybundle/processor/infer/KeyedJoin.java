package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.Equality;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Follows the equalities of one FROM and WHERE to the keys of its items.
 *
 * <p>A column is <i>pinned</i> if it has the same value in all the rows that pass. An item is
 * <i>fixed</i> if they all hold the same row of it, as they do once one of its keys is pinned. That
 * pins its other columns in turn.
 */
final class KeyedJoin {
  private record Column(int item, int position, Equality equality) {}

  /**
   * One table or subquery.
   *
   * @param after how many of the first items must be fixed before it can be, since they decide
   *     whether an outer join finds it, or what a lateral query gives
   */
  private record Item(Uniqueness uniqueness, int after) {}

  /**
   * That a column equals another, or else a fixed value.
   *
   * @param after how many of the first items must be fixed for an outer join's ON to hold of all
   *     the rows or of none
   */
  private record Pin(Column column, @Nullable Column other, int after) {}

  private final Inference inference;
  private final List<Item> items = new ArrayList<>();
  private final List<Pin> pins = new ArrayList<>();

  /** By the fact of its presence, which stands for a value. */
  private final Map<Fact, Column> columns = new HashMap<>();

  private boolean keepsRight;

  /** Call it once the clauses have been walked. A write's target comes before its FROM. */
  KeyedJoin(
      Inference inference, @Nullable Shape target, @Nullable From from, @Nullable Expr where) {
    this.inference = inference;
    if (target != null) {
      add(target, 0);
    }
    if (from != null) {
      add(from, 0);
    }
    equate(where, 0);
  }

  boolean fixesTarget() {
    return !keepsRight && new Pinning(List.of()).fixed.get(0);
  }

  /**
   * What tells apart the rows of a select list over this join.
   *
   * @param groupBy null if the rows are not grouped
   */
  Uniqueness of(Shape list, @Nullable List<Expr> groupBy) {
    if (keepsRight) {
      return Uniqueness.NONE;
    }
    List<Column> terms =
        groupBy == null
            ? List.of()
            : groupBy.stream().map(term -> grouped(term, list)).flatMap(Optional::stream).toList();
    boolean byColumns = groupBy != null && terms.size() == groupBy.size();

    Map<Column, Integer> positions = new HashMap<>();
    Map<Integer, Equality> equalities = new HashMap<>();
    for (int i = 0; i < list.placed(); i++) {
      Column column = column(list.fields().get(i));
      if (column != null && (groupBy == null || terms.contains(column))) {
        positions.put(column, i);
        equalities.put(i, column.equality());
      }
    }

    Set<List<Column>> candidates = new HashSet<>(List.of(List.of(), terms));
    for (int i = 0; i < items.size(); i++) {
      for (Set<Integer> key : items.get(i).uniqueness().keys()) {
        candidates.add(columnsOf(i, key));
      }
    }
    Set<Set<Integer>> keys = new HashSet<>();
    for (List<Column> candidate : candidates) {
      List<Column> shown = candidate.stream().filter(positions::containsKey).toList();
      Pinning pinning = new Pinning(shown);
      if (pinning.fixes(items.size()) || (byColumns && terms.stream().allMatch(pinning::holds))) {
        keys.add(shown.stream().map(positions::get).collect(Collectors.toSet()));
      }
    }
    return new Uniqueness(equalities, keys);
  }

  private void add(From from, int after) {
    if (from instanceof From.Nested nested) {
      add(nested.inner(), after);
    } else if (from instanceof From.Joined joined) {
      add(joined.first(), after);
      for (From.Join join : joined.joins()) {
        keepsRight |= join.keepsRight();
        int own = join.keepsLeft() ? items.size() : after;
        add(join.right(), own);
        equate(join.on(), own);
        inference.resolved.merged.getOrDefault(join, List.of()).forEach(pair -> merge(pair, own));
      }
    } else {
      boolean lateral = from instanceof From.Derived derived && derived.lateral();
      add(
          inference.resolved.items.getOrDefault(from, Shape.unknown()),
          lateral ? items.size() : after);
    }
  }

  private void add(Shape rows, int after) {
    rows.uniqueness()
        .equalities()
        .forEach(
            (position, equality) ->
                columns.put(
                    rows.fields().get(position).value().present(),
                    new Column(items.size(), position, equality)));
    items.add(new Item(rows.uniqueness(), after));
  }

  private void merge(Resolved.Pair pair, int after) {
    if (!link(column(pair.left()), column(pair.right()), after)) {
      // The merged column shares the left one's fact, but may have been converted with loss.
      columns.remove(pair.left().value().present());
    }
  }

  private void equate(@Nullable Expr condition, int after) {
    if (condition instanceof Expr.Junction junction && junction.and()) {
      junction.operands().forEach(operand -> equate(operand, after));
    } else if (condition instanceof Expr.Binary binary && binary.operator().equals("=")) {
      link(column(binary.left()), column(binary.right()), after);
      pin(column(binary.left()), binary.right(), after);
      pin(column(binary.right()), binary.left(), after);
    }
  }

  private void pin(@Nullable Column column, Expr value, int after) {
    if (column != null && new FixedValues(inference).pins(value, column.equality())) {
      pins.add(new Pin(column, null, after));
    }
  }

  private boolean link(@Nullable Column first, @Nullable Column second, int after) {
    if (first == null || second == null || !first.equality().equals(second.equality())) {
      return false;
    }
    pins.add(new Pin(first, second, after));
    pins.add(new Pin(second, first, after));
    return true;
  }

  /** The column that a term of a GROUP BY names, or counts to in the select list. */
  private Optional<Column> grouped(Expr term, Shape list) {
    for (int i = 0; i < list.placed(); i++) {
      if (term.equals(new Expr.Literal(Expr.Literal.Sort.NUMBER, Integer.toString(i + 1)))) {
        return Optional.ofNullable(column(list.fields().get(i)));
      }
    }
    return Optional.ofNullable(column(term));
  }

  private @Nullable Column column(Expr expr) {
    Field field =
        expr instanceof Expr.Reference reference ? inference.resolved.columns.get(reference) : null;
    return field == null ? null : column(field);
  }

  private @Nullable Column column(Field field) {
    return columns.get(field.value().present());
  }

  private List<Column> columnsOf(int item, Set<Integer> positions) {
    Map<Integer, Equality> equalities = items.get(item).uniqueness().equalities();
    return positions.stream()
        .map(
            position ->
                new Column(item, position, Objects.requireNonNull(equalities.get(position))))
        .toList();
  }

  /** All that follows from the conditions, if some columns are pinned besides. */
  private final class Pinning {
    final Set<Column> pinned;
    final BitSet fixed = new BitSet();

    Pinning(List<Column> given) {
      pinned = new HashSet<>(given);
      for (int before = -1; before < pinned.size() + fixed.cardinality(); ) {
        before = pinned.size() + fixed.cardinality();
        for (Pin pin : pins) {
          if (fixes(pin.after()) && (pin.other() == null || holds(pin.other()))) {
            pinned.add(pin.column());
          }
        }
        for (int i = 0; i < items.size(); i++) {
          fixed.set(i, fixed.get(i) || isKeyed(i));
        }
      }
    }

    boolean fixes(int firstItems) {
      return fixed.nextClearBit(0) >= firstItems;
    }

    boolean holds(Column column) {
      return pinned.contains(column) || fixed.get(column.item());
    }

    private boolean isKeyed(int index) {
      Item item = items.get(index);
      return fixes(item.after())
          && item.uniqueness().keys().stream()
              .anyMatch(key -> pinned.containsAll(columnsOf(index, key)));
    }
  }
}

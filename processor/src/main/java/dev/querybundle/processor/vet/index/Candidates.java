package dev.querybundle.processor.vet.index;

import dev.querybundle.processor.vet.index.Condition.Comparison;
import dev.querybundle.processor.vet.index.Operand.TableUse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The indexes that would lead from a statement's parameters to its rows: to a table that they
 * filter, and from there along its joins. What no parameter leads to is read whole on purpose.
 */
final class Candidates {
  private final WhatIf whatIf;
  private final Set<TableUse> filtered;
  private final Set<Index> joins = new LinkedHashSet<>();
  private final Set<Index> filters = new LinkedHashSet<>();

  private Candidates(List<Condition> conditions, WhatIf whatIf) {
    this.whatIf = whatIf;
    this.filtered = reachable(conditions, whatIf::isPlannable);
  }

  /** Those that the schema lacks. Joins come last, as the likelier to find few rows. */
  static List<Index> of(List<Condition> conditions, WhatIf whatIf) {
    // A planner may pass over such a way in, as when it skips along an index's first column.
    Set<TableUse> narrowed = reachable(conditions, whatIf::isServed);
    Candidates candidates = new Candidates(conditions, whatIf);
    candidates.collect(conditions, use -> !narrowed.contains(use));
    return Stream.concat(candidates.filters.stream(), candidates.joins.stream())
        .distinct()
        .toList();
  }

  /** The tables that the parameters lead to through such indexes. */
  private static Set<TableUse> reachable(List<Condition> conditions, Predicate<Index> through) {
    Set<TableUse> found = new HashSet<>();
    Predicate<Comparison> leads =
        comparison ->
            comparison.value().followsParameters(found) && through.test(alone(comparison));
    boolean grew = true;
    while (grew) {
      grew = found.addAll(reached(conditions, leads));
    }
    return found;
  }

  private static Set<TableUse> reached(List<Condition> conditions, Predicate<Comparison> leads) {
    Set<TableUse> reached = new HashSet<>();
    for (Condition condition : conditions) {
      if (condition instanceof Comparison comparison && leads.test(comparison)) {
        reached.add(comparison.key().use());
      } else if (condition instanceof Condition.AnyOf or) {
        Set<TableUse> byAll = reached(or.branches().get(0), leads);
        or.branches().stream().skip(1).forEach(branch -> byAll.retainAll(reached(branch, leads)));
        reached.addAll(byAll);
      }
    }
    return reached;
  }

  private boolean isUsable(Comparison comparison) {
    return comparison.value().followsParameters(filtered) && whatIf.isPlannable(alone(comparison));
  }

  /** Comparisons of one table with parameters, or with one other table, share an index. */
  private void collect(List<Condition> conditions, Predicate<TableUse> wanted) {
    record Group(TableUse use, Set<TableUse> joinedTo) {}
    Map<Group, List<Index.Term>> groups = new LinkedHashMap<>();
    for (Condition condition : conditions) {
      if (condition instanceof Condition.AnyOf or) {
        Set<TableUse> byAll = reached(List.of(or), this::isUsable);
        or.branches().forEach(branch -> collect(branch, wanted.and(byAll::contains)));
      } else if (condition instanceof Comparison comparison
          && wanted.test(comparison.key().use())
          && isUsable(comparison)
          && whatIf.isMissing(alone(comparison))) {
        groups
            .computeIfAbsent(
                new Group(comparison.key().use(), comparison.value().tables()),
                group -> new ArrayList<>())
            .add(comparison.term());
      }
    }
    groups.forEach(
        (group, terms) ->
            (group.joinedTo.isEmpty() ? filters : joins)
                .add(new Index(group.use.table(), ordered(terms))));
  }

  /** A B-tree serves any equalities and then one range; containment needs an index to itself. */
  private static List<Index.Term> ordered(List<Index.Term> terms) {
    Map<String, Index.Term> byKey = new LinkedHashMap<>();
    Stream.concat(
            terms.stream().filter(term -> term.operator().equals("=")),
            terms.stream().filter(term -> term.operator().equals(">")).limit(1))
        .forEach(term -> byKey.putIfAbsent(term.sql(), term));
    return byKey.isEmpty() ? terms.subList(0, 1) : List.copyOf(byKey.values());
  }

  private static Index alone(Comparison comparison) {
    return new Index(comparison.key().use().table(), List.of(comparison.term()));
  }
}

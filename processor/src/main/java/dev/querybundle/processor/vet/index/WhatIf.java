package dev.querybundle.processor.vet.index;

import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.engine.Planner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/** Tries indexes on a scratch database, and leaves none behind. */
final class WhatIf {
  private static final int MOST_NAMES = 4;

  private final Planner planner;
  private final Map<Index, OptionalInt> lookups = new HashMap<>();
  private final Map<Index, Optional<String>> statements = new HashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Map<String, String> byDefinition = new HashMap<>();

  WhatIf(Planner planner) {
    this.planner = planner;
  }

  /** Whether the engine takes the index's terms as conditions on its table. */
  boolean isPlannable(Index index) {
    return scansWithout(index).isPresent();
  }

  /** Whether the schema has an index that serves as this one would. */
  boolean isServed(Index index) {
    return scansWithout(index).equals(OptionalInt.of(0));
  }

  /** Whether the schema has no index that serves as this one would, and this one can be made. */
  boolean isMissing(Index index) {
    return scansWithout(index).orElse(0) > 0 && create(index).isPresent();
  }

  /** The statement that makes the index, if it then serves its terms. */
  Optional<String> create(Index index) {
    return statements.computeIfAbsent(index, this::firstThatWorks);
  }

  /** The usual name may be taken, by the schema or by another suggestion. */
  private Optional<String> firstThatWorks(Index index) {
    String usual = index.create(planner.dialect(), "");
    if (byDefinition.containsKey(usual)) {
      return Optional.of(byDefinition.get(usual));
    }
    for (int i = 0; i < MOST_NAMES; i++) {
      String create = index.create(planner.dialect(), i == 0 ? "" : String.valueOf(i));
      String name = Tokens.of(create, planner.dialect()).dottedName(2);
      if (!names.contains(name)
          && scans(index.lookup(planner.dialect()), List.of(create))
              < scansWithout(index).orElse(0)) {
        names.add(name);
        byDefinition.put(usual, create);
        return Optional.of(create);
      }
    }
    return Optional.empty();
  }

  /**
   * The candidates without which a query reads more whole tables. Of two that serve alike, the
   * later stays. They are tried together, since a join may need one at each end.
   *
   * @param assumed indexes that are taken to exist
   */
  List<Index> needed(Probe query, List<Index> candidates, Collection<Index> assumed) {
    List<Index> kept = new ArrayList<>(candidates);
    kept.removeIf(index -> assumed.contains(index) || create(index).isEmpty());
    int fewest = kept.isEmpty() ? 0 : scans(query, kept, assumed);
    for (Index candidate : List.copyOf(kept)) {
      List<Index> others = kept.stream().filter(index -> !index.equals(candidate)).toList();
      int without = scans(query, others, assumed);
      if (without <= fewest) {
        kept.remove(candidate);
        fewest = without;
      }
    }
    return kept;
  }

  private int scans(Probe query, List<Index> indexes, Collection<Index> assumed) {
    return scans(
        query,
        Stream.concat(assumed.stream(), indexes.stream())
            .flatMap(index -> create(index).stream())
            .distinct()
            .toList());
  }

  /** A refusal counts as the worst plan, so that it proves nothing. */
  private int scans(Probe query, List<String> before) {
    List<String> all = Stream.concat(before.stream(), query.statements().stream()).toList();
    return planner
        .countScans(new Probe(query.query(), all, query.parameters(), null))
        .orElse(Integer.MAX_VALUE);
  }

  private OptionalInt scansWithout(Index index) {
    return lookups.computeIfAbsent(
        index, each -> planner.countScans(each.lookup(planner.dialect())));
  }
}

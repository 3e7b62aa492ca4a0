package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.Equality;
import dev.querybundle.processor.catalog.Keys;
import dev.querybundle.processor.catalog.Relation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What tells the rows of a table or a query apart. Columns go by their positions.
 *
 * @param equalities of the columns that are a table's own values; no other is ever relied on, since
 *     it may be computed afresh wherever it is named
 * @param keys the sets of columns in which no two rows are equal; an empty one allows no second row
 */
public record Uniqueness(Map<Integer, Equality> equalities, Set<Set<Integer>> keys) {
  static final Uniqueness NONE = new Uniqueness(Map.of(), Set.of());
  static final Uniqueness SINGLE = new Uniqueness(Map.of(), Set.of(Set.of()));

  static Uniqueness of(Relation table, Catalog catalog) {
    Keys declared = catalog.keys(table);
    List<String> names = table.columns().stream().map(Relation.Attribute::name).toList();
    Map<Integer, Equality> equalities = new HashMap<>();
    declared
        .equalities()
        .forEach((name, equality) -> equalities.put(names.indexOf(name), equality));
    Set<Set<Integer>> keys = new HashSet<>();
    declared.unique().stream()
        .filter(declared.equalities().keySet()::containsAll)
        .forEach(key -> keys.add(key.stream().map(names::indexOf).collect(Collectors.toSet())));
    if (catalog.hasRowid(table) && catalog.rowidKey(table).isEmpty()) {
      // The rowid's first name comes right after the columns.
      equalities.put(names.size(), new Equality(Equality.family(Dialect.SQLITE, "integer"), ""));
      keys.add(Set.of(names.size()));
    }
    return new Uniqueness(equalities, keys);
  }

  boolean isSingle() {
    return keys.contains(Set.of());
  }
}

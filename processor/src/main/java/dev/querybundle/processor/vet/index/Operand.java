package dev.querybundle.processor.vet.index;

import dev.querybundle.processor.catalog.Relation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What an expression's value comes from.
 *
 * @param keys what an index could hold of it: one for a column, several for a column of a union
 * @param tables those that it reads
 */
record Operand(List<Key> keys, Set<TableUse> tables, boolean hasParameter) {
  static final Operand CONSTANT = new Operand(List.of(), Set.of(), false);
  static final Operand PARAMETER = new Operand(List.of(), Set.of(), true);

  /** One mention of a table; a table that is joined to itself has two numbers. */
  record TableUse(Relation table, int number) {}

  /** A column, or an expression of it, as an index's definition would have it. */
  record Key(TableUse use, String column, String sql) {}

  /** A value that is either this or the other. */
  Operand or(Operand other) {
    Set<TableUse> both = new HashSet<>(tables);
    both.addAll(other.tables);
    return new Operand(
        Stream.concat(keys.stream(), other.keys.stream()).distinct().toList(),
        both,
        hasParameter || other.hasParameter);
  }

  /** A value that is computed from this, in a way that an index can repeat. */
  Operand wrapped(UnaryOperator<String> expression) {
    return withKeys(
        keys.stream().map(key -> new Key(key.use, key.column, expression.apply(key.sql))).toList());
  }

  Operand withKeys(List<Key> others) {
    return new Operand(others, tables, hasParameter);
  }

  /** Whether the parameters decide it, given that they decide which rows of these tables count. */
  boolean followsParameters(Set<TableUse> filtered) {
    return (hasParameter || !tables.isEmpty()) && filtered.containsAll(tables);
  }
}

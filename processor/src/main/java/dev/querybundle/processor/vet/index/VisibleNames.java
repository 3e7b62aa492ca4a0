package dev.querybundle.processor.vet.index;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that an expression can see. It may resolve one wrongly, since the planner has the last
 * word on what comes of it.
 *
 * @param sources the tables and subqueries of one FROM clause, so far
 */
record VisibleNames(
    Dialect dialect,
    @Nullable VisibleNames outer,
    List<Source> sources,
    Map<String, List<Column>> commonTables) {
  record Column(String name, Operand value) {}

  /**
   * An entry of a FROM clause.
   *
   * @param unlisted a function's value, which any other column name stands for
   */
  record Source(String name, List<Column> columns, @Nullable Operand unlisted) {}

  static VisibleNames empty(Dialect dialect) {
    return new VisibleNames(dialect, null, new ArrayList<>(), new HashMap<>());
  }

  VisibleNames inner() {
    return new VisibleNames(dialect, this, new ArrayList<>(), new HashMap<>(commonTables));
  }

  /** This scope with only some of its sources, and none around it. */
  VisibleNames slice(int from, int to) {
    return new VisibleNames(dialect, null, List.copyOf(sources.subList(from, to)), commonTables);
  }

  /** The columns that {@code *} or {@code t.*} stands for. */
  List<Column> columns(List<String> qualifier) {
    return named(qualifier).flatMap(source -> source.columns.stream()).toList();
  }

  Optional<Operand> find(List<String> qualifier, String name) {
    return columns(qualifier).stream()
        .filter(column -> Names.same(dialect, column.name, name))
        .map(Column::value)
        .findFirst()
        .or(() -> outer == null ? Optional.empty() : outer.find(qualifier, name))
        .or(
            () ->
                named(qualifier).flatMap(source -> Stream.ofNullable(source.unlisted)).findFirst());
  }

  boolean holds(Operand.TableUse use) {
    return columns(List.of()).stream().anyMatch(column -> column.value.tables().contains(use));
  }

  private Stream<Source> named(List<String> qualifier) {
    return sources.stream()
        .filter(
            source ->
                qualifier.isEmpty()
                    || Names.same(dialect, source.name, qualifier.get(qualifier.size() - 1)));
  }
}

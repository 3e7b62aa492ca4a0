package dev.querybundle.processor.diff.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.processor.diff.plan.Decisions;
import dev.querybundle.processor.diff.plan.DiffRefusal;
import dev.querybundle.processor.diff.plan.Quoting;
import dev.querybundle.processor.diff.postgres.Part.Kind;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the author's expressions that read a column whose values change. They must see the old
 * values, as they do in a SQLite rebuild, but here the columns change one after another.
 */
final class Readers {
  private final PostgresSchema from;
  private final PostgresSchema to;
  private final Changes changes;
  private final Decisions decisions;

  Readers(PostgresSchema from, PostgresSchema to, Changes changes, Decisions decisions) {
    this.from = from;
    this.to = to;
    this.changes = changes;
    this.decisions = decisions;
  }

  /** The columns to take before this part: its readers, and new ones that stand before those. */
  List<Part> before(Part part) {
    List<Part> readers = of(part);
    if (readers.isEmpty()) {
      return readers;
    }
    List<Part> columns = to.ownedBy(to.part(part.owner()), Kind.COLUMN);
    return columns.subList(0, columns.indexOf(readers.get(readers.size() - 1)) + 1).stream()
        .filter(column -> changes.isNew(column) || readers.contains(column))
        .toList();
  }

  /** Refuses an order in which a column changes before it is read, as when two read each other. */
  void requireOldValues(List<Part> order) {
    for (Part part : order) {
      for (Part reader : of(part)) {
        if (order.indexOf(reader) > order.indexOf(part)) {
          throw new DiffRefusal(
              "the expression for %s reads %s, whose values change first; make the change in two migrations"
                  .formatted(to.column(reader).name(), to.column(part).name()));
        }
      }
    }
  }

  private List<Part> of(Part part) {
    if (!part.is(Kind.COLUMN) || changes.isNew(part) || !changes.isRetyped(part)) {
      return List.of();
    }
    Column column = to.column(part);
    String oldType = from.column(from.part(part.key())).baseType();
    if (expressionsFor(part).findAny().isEmpty()
        && Widening.keepsValues(oldType, column.baseType())) {
      return List.of();
    }
    return to.ownedBy(to.part(part.owner()), Kind.COLUMN).stream()
        .filter(other -> !other.key().equals(part.key()))
        .filter(other -> expressionsFor(other).anyMatch(sql -> reads(sql, column)))
        .toList();
  }

  private Stream<String> expressionsFor(Part part) {
    Column column = to.column(part);
    if (column.isGenerated()) {
      return Stream.empty();
    }
    if (changes.isNew(part)) {
      return decisions.fill(column.name()).stream();
    }
    boolean fillsNulls = column.notNull() && !from.column(from.part(part.key())).notNull();
    return Stream.concat(
        decisions.conversion(column.name()).stream(),
        fillsNulls ? decisions.fill(column.name()).stream() : Stream.empty());
  }

  private static boolean reads(String sql, Column column) {
    return Lexer.significant(sql, Dialect.POSTGRESQL).stream()
        .map(Quoting::postgresName)
        .anyMatch(column.name().name()::equals);
  }
}

package dev.querybundle.processor.diff.postgres;

import dev.querybundle.processor.diff.postgres.SchemaObject.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Orders a schema's objects by their dependencies, and folds new ones into CREATE TABLE where they
 * fit.
 */
final class CreationOrder {
  /**
   * A part's turn.
   *
   * @param sql the statement that creates it, a column's definition, or empty if it exists
   */
  record Step(SchemaObject part, String sql) {}

  private final PostgresSchema schema;
  private final Predicate<SchemaObject> isNew;

  private final Set<String> started = new HashSet<>();
  private final Set<String> done = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();

  private CreationOrder(PostgresSchema schema, Predicate<SchemaObject> isNew) {

    this.schema = schema;
    this.isNew = isNew;
  }

  /** Orders every part. */
  static List<Step> of(PostgresSchema schema, Predicate<SchemaObject> isNew) {
    CreationOrder order = new CreationOrder(schema, isNew);
    schema.parts().forEach(order::visit);
    return order.steps;
  }

  private void visit(SchemaObject part) {
    if (part.is(Kind.OPAQUE) || done.contains(part.key()) || !started.add(part.key())) {
      return;
    }
    visitNeeds(part);

    if (done.contains(part.key())) {
      return;
    }
    if (!isNew.test(part)) {
      add(part, "");
    } else if (part.is(Kind.TABLE)) {
      createTable(part);
    } else if (part.is(Kind.COLUMN)) {
      // Only a default given with the column reaches the rows that exist.
      if (!isSerial(part)) {
        schema.ownedBy(part, Kind.DEFAULT).forEach(this::visitNeeds);
      }
      add(part, define(part));
    } else {
      add(part, part.create());
    }
    // An index or default runs its function on the rows that exist, and so what that calls.
    visitIfFree(schema.calledBy(part).stream());
  }

  private void visitNeeds(SchemaObject part) {
    part.needs().forEach(key -> visit(schema.part(key)));
  }

  private void visitIfFree(Stream<SchemaObject> parts) {
    parts.filter(part -> isFree(part, new HashSet<>())).forEach(this::visit);
  }

  private void add(SchemaObject part, String sql) {
    done.add(part.key());
    steps.add(new Step(part, sql));
  }

  private void createTable(SchemaObject table) {
    List<SchemaObject> columns = schema.ownedBy(table, Kind.COLUMN);
    List<SchemaObject> constraints = schema.ownedBy(table, Kind.CONSTRAINT, Kind.FOREIGN_KEY);
    List<SchemaObject> clauses = new ArrayList<>(constraints);
    for (SchemaObject column : columns) {
      outsideNeeds(column, table).forEach(this::visit);
      if (!isSerial(column)) {
        clauses.addAll(schema.ownedBy(column, Kind.DEFAULT));
      }
    }
    for (SchemaObject clause : clauses) {
      visitIfFree(outsideNeeds(clause, table));
    }
    List<String> lines = new ArrayList<>();
    done.add(table.key());
    for (SchemaObject column : columns) {
      done.add(column.key());
      lines.add(define(column));
    }
    for (SchemaObject constraint : constraints) {
      if (!constraint.inline().isEmpty() && done.containsAll(constraint.needs())) {
        done.add(constraint.key());
        lines.add(constraint.inline());
      }
    }
    String body =
        lines.isEmpty()
            ? (table.create().contains(" PARTITION OF ") ? "" : " ()")
            : " (\n  " + String.join(",\n  ", lines) + "\n)";
    add(table, table.create() + body + table.inline());
    schema.ownedBy(table, Kind.INDEX).stream()
        .filter(index -> done.containsAll(index.needs()))
        .forEach(this::visit);
  }

  private Stream<SchemaObject> outsideNeeds(SchemaObject part, SchemaObject table) {
    return part.needs().stream()
        .map(schema::part)
        .filter(need -> !need.key().equals(table.key()) && !need.owner().equals(table.key()));
  }

  /**
   * Whether a part can be made now, as it needs nothing that is still waiting for its own needs.
   */
  private boolean isFree(SchemaObject part, Set<String> seen) {
    if (done.contains(part.key()) || !seen.add(part.key())) {
      return true;
    }
    return !started.contains(part.key())
        && part.needs().stream().allMatch(key -> isFree(schema.part(key), seen));
  }

  private boolean isSerial(SchemaObject column) {
    return !schema.column(column).serial().isEmpty()
        && schema.ownedBy(column, Kind.SEQUENCE).stream()
            .allMatch(sequence -> isNew.test(sequence) && !started.contains(sequence.key()));
  }

  private String define(SchemaObject part) {
    ColumnDetails column = schema.column(part);
    if (isSerial(part)) {
      for (SchemaObject implied : schema.ownedBy(part, Kind.DEFAULT, Kind.SEQUENCE)) {
        done.add(implied.key());
        schema.ownedBy(implied, Kind.PROPERTY).stream()
            .filter(property -> property.needs().contains(part.key()))
            .forEach(ownership -> done.add(ownership.key()));
      }
      return column.quoted() + " " + column.serial();
    }
    for (SchemaObject value : schema.ownedBy(part, Kind.DEFAULT)) {
      if (value.needs().stream().allMatch(key -> done.contains(key) || key.equals(part.key()))) {
        done.add(value.key());
        return column.definition() + " " + value.inline();
      }
    }
    return column.definition();
  }
}

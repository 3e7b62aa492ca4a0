package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.syntax.Expr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Expands {@code *} into its columns, so that a query means the same once a table gains a column.
 */
final class Stars {
  private final Inference inference;

  Stars(Inference inference) {
    this.inference = inference;
  }

  /**
   * How a select list names a column. SQLite would take an unknown name in double quotes for a
   * string, unless it is qualified.
   */
  static String spell(@Nullable String qualifier, String column, Dialect dialect) {
    if (qualifier == null) {
      return switch (dialect) {
        case SQLITE -> "`" + column.replace("`", "``") + "`";
        case POSTGRESQL -> Names.quoted(column);
      };
    }
    return Names.quoted(qualifier) + "." + Names.quoted(column);
  }

  /** Adds a star's fields, and tells whether they will stay the same. */
  boolean expand(Expr.Star star, Scope scope, List<Field> into) {
    List<Shape> shapes = shapes(star, scope);
    List<String> expanded = new ArrayList<>();
    boolean stable = true;
    boolean expandable = star.end() > 0;
    // There SQLite gives the merged column, where t.id would be the table's own.
    expandable &= !(inference.sqlite() && !star.qualifier().isEmpty() && scope.tables.merges());
    for (Shape shape : shapes) {
      stable &= shape.stable();
      for (Field field : shape.fields()) {
        if (field.role() == Field.Role.HIDDEN) {
          continue;
        }
        into.add(field.with(read(field, scope)).from(Sources.starred(field)));
        String name = field.name();
        if (field.sql() == null || name == null) {
          expandable = false;
        } else {
          expanded.add(field.sql() + (needsAlias(name, scope) ? " AS " + Names.quoted(name) : ""));
        }
      }
    }
    if (stable || !expandable || expanded.isEmpty()) {
      return stable;
    }
    String columns = String.join(", ", expanded);
    inference.stars.put(
        star.start(), new Analysis.Star(inference.statement, star.start(), star.end(), columns));
    return true;
  }

  private static Value read(Field field, Scope scope) {
    Value value = scope.read(field);
    for (Scope outer = scope.outer; outer != null; outer = outer.outer) {
      value = outer.grouping.afterGrouping(field.name(), value);
    }
    return value;
  }

  private static List<Shape> shapes(Expr.Star star, Scope scope) {
    if (star.qualifier().isEmpty()) {
      return List.of(scope.tables.shape());
    }
    Scope owner = scope.owner(star.qualifier());
    return owner == null
        ? List.of(Shape.unknown())
        : owner.sources(star.qualifier()).stream().map(FromItem::shape).toList();
  }

  /**
   * SQLite's ORDER BY finds a star's column by its name, but a listed one only by its AS. And it
   * labels a FULL join's merged column with its quotes.
   */
  private boolean needsAlias(String name, Scope scope) {
    if (!inference.sqlite() || scope.tables.sources().size() < 2) {
      return false;
    }
    return scope.tables.merges()
        || scope.tables.shape().fields().stream()
                .filter(f -> inference.same(name, f.name()))
                .count()
            > 1;
  }
}

package dev.querybundle.processor.infer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What has been proven of a view or a common table expression, which is analysed once however often
 * it is read.
 */
record Summary(List<Column> columns, boolean neverEmpty, boolean stable, Uniqueness uniqueness) {
  private static final int MOST_RELATED = 100;

  /**
   * One column.
   *
   * @param brings the nullable columns that are present whenever it is
   */
  record Column(
      @Nullable String name,
      Field.Role role,
      boolean steady,
      Content content,
      boolean present,
      boolean items,
      boolean notZero,
      List<Integer> brings) {}

  static Summary of(Shape shape) {
    Knowledge known = Knowledge.of(shape.row());
    List<Field> fields = shape.fields();
    List<Integer> nullable = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      if (!known.proves(fields.get(i).value().present())) {
        nullable.add(i);
      }
    }
    List<Column> columns = new ArrayList<>();
    for (Field field : fields) {
      Value value = field.value();
      boolean present = Collections.binarySearch(nullable, columns.size()) < 0;
      Knowledge ifPresent = known.and(value.present());
      List<Integer> brings = new ArrayList<>();
      if (!present && nullable.size() <= MOST_RELATED) {
        brings.addAll(nullable);
        brings.removeIf(i -> !ifPresent.provesDirectly(fields.get(i).value().present()));
      }
      columns.add(
          new Column(
              field.name(),
              field.role(),
              field.steady(),
              value.content().constant(null).by(Content.Route.PASSED),
              present,
              value.items() != null && ifPresent.proves(value.items()),
              known.provesDirectly(value.isNotZero()),
              brings));
    }
    return new Summary(columns, shape.neverEmpty(), shape.stable(), shape.uniqueness());
  }

  /** One reading of the rows, with facts of its own. */
  Shape instance() {
    Fact row = new Fact();
    List<Field> fields = new ArrayList<>();
    for (Column column : columns) {
      Value value = new Value(column.content(), new Fact().implies(row));
      if (column.present()) {
        value.present().ifSo(row);
      }
      if (column.notZero()) {
        value.isNotZero().certainly();
      }
      value = value.withItems(column.items() ? Fact.always() : null);
      fields.add(new Field(column.name(), value, column.role(), column.steady()));
    }
    for (int i = 0; i < columns.size(); i++) {
      for (int other : columns.get(i).brings()) {
        fields.get(i).value().present().implies(fields.get(other).value().present());
      }
    }
    return new Shape(fields, row, neverEmpty, stable, uniqueness);
  }
}

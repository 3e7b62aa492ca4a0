package dev.querybundle.processor.infer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table of a FROM clause, under the name that qualifies its columns.
 *
 * @param schema its schema, if that was written
 * @param function whether it is a call, whose name stands for its value rather than for a row
 */
record FromItem(@Nullable String schema, @Nullable String name, Shape shape, boolean function) {
  FromItem(@Nullable String schema, @Nullable String name, Shape shape) {
    this(schema, name, shape, false);
  }

  /** What its bare name means on PostgreSQL. */
  Value whole() {
    List<Field> fields = shape.fields();
    if (function && (fields.size() == 1 || shape.hasGap())) {
      return new Value(Content.UNKNOWN, new Fact().ifSo(fields.get(0).value().present()));
    }
    return new Value(Content.UNKNOWN, new Fact().ifSo(shape.row()));
  }
}

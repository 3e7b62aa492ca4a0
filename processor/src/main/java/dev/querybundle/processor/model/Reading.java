package dev.querybundle.processor.model;

import dev.querybundle.spi.JsonShape;
import java.util.List;

/** How a Java value is made from the current row. */
public sealed interface Reading {
  JavaType javaType();

  /** One column, by its index in the query. */
  record Cell(int column, ValueType type, boolean nullable) implements Reading {
    @Override
    public JavaType javaType() {
      return type.javaType(nullable);
    }
  }

  /**
   * A record, with a reading for each component in its order.
   *
   * @param accessors the methods that give the components, where it is also written as JSON
   */
  record Row(JavaClass javaClass, List<Reading> components, List<String> accessors)
      implements Reading {
    public Row(JavaClass javaClass, List<Reading> components) {
      this(javaClass, components, List.of());
    }

    @Override
    public JavaType javaType() {
      return JavaType.of(javaClass, false);
    }
  }

  /** A list of children or one child, by its index among its level's children. */
  record Child(int index, boolean many, boolean optional, Reading row) implements Reading {
    @Override
    public JavaType javaType() {
      JavaType item = row.javaType();
      return many
          ? new JavaType(
              item.base(),
              item.dimensions() + 1,
              item.list() ? item.itemsNullable() : item.nullable(),
              false)
          : item.orNull(optional);
    }
  }

  /**
   * JSON in a column, or in a member of other JSON, by its index.
   *
   * @param content an object's row; else how each item is read
   */
  record Json(int column, JsonShape.Form form, boolean nullable, Reading content)
      implements Reading {
    /** Not for a map, which only an application's record has. */
    @Override
    public JavaType javaType() {
      JavaType inner = content.javaType();
      return form == JsonShape.Form.OBJECT
          ? inner.orNull(nullable)
          : new JavaType(
              inner.base(),
              inner.dimensions() + 1,
              inner.list() ? inner.itemsNullable() : inner.nullable(),
              nullable);
    }
  }

  /** A record that holds whichever columns the caller chose, in a map. */
  record OpenRow(JavaClass javaClass) implements Reading {
    @Override
    public JavaType javaType() {
      return JavaType.of(javaClass, false);
    }
  }
}

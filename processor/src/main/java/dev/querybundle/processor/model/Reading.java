package dev.querybundle.processor.model;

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

  /** A record, with a reading for each component in its order. */
  record Row(JavaClass javaClass, List<Reading> components) implements Reading {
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

  /** A record that holds whichever columns the caller chose, in a map. */
  record OpenRow(JavaClass javaClass) implements Reading {
    @Override
    public JavaType javaType() {
      return JavaType.of(javaClass, false);
    }
  }
}

package dev.querybundle.spi;

import java.util.List;

/**
 * The shape of a table or view, as far as compiled queries depend on it.
 *
 * @param schema empty for one that its bare name finds
 */
public record Table(String schema, String name, boolean view, List<Field> fields) {
  /** Copies the list. */
  public Table {
    fields = List.copyOf(fields);
  }

  /** Returns a table. */
  public static Table of(String schema, String name, Field... fields) {
    return new Table(schema, name, false, List.of(fields));
  }

  /** Returns a view, or a table whose constraints nothing enforces. */
  public static Table view(String schema, String name, Field... fields) {
    return new Table(schema, name, true, List.of(fields));
  }

  /** Returns a nullable column with no default. */
  public static Field column(String name, String type) {
    return new Field(name, type, false, false, List.of());
  }

  /**
   * A column.
   *
   * @param type as the schema declares it
   * @param hasDefault whether an INSERT may leave it out and still get a value
   * @param labels an enum's values; else empty
   * @param open whether the enum may have gained values
   */
  public record Field(
      String name,
      String type,
      boolean neverNull,
      boolean hasDefault,
      List<String> labels,
      boolean open) {
    /** Copies the list. */
    public Field {
      labels = List.copyOf(labels);
    }

    /** Makes a column that is not open. */
    public Field(
        String name, String type, boolean neverNull, boolean hasDefault, List<String> labels) {
      this(name, type, neverNull, hasDefault, labels, false);
    }

    /** Returns this column as one that holds no null. */
    public Field notNull() {
      return new Field(name, type, true, hasDefault, labels, open);
    }

    /** Returns this column as one with a default. */
    public Field withDefault() {
      return new Field(name, type, neverNull, true, labels, open);
    }

    /** Returns this column as one of an enum type. */
    public Field oneOf(String... values) {
      return new Field(name, type, neverNull, hasDefault, List.of(values));
    }

    /** Returns this column as one whose enum may have gained values. */
    public Field orLater() {
      return new Field(name, type, neverNull, hasDefault, labels, true);
    }
  }
}

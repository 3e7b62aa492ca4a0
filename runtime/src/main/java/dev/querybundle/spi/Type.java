package dev.querybundle.spi;

import dev.querybundle.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value's type. Generated code uses the constants and factories, never the constructor.
 *
 * @param scale a decimal column's declared scale, else null
 * @param labels the only strings that the type holds, as in a PostgreSQL enum; empty for any
 * @param item an array's item type, else null. In an array of two dimensions it is an array
 * @param javaClass the class of a value, which is its kind's except in {@link #INT} and {@link
 *     #CALENDAR_INTERVAL}
 * @param shape what its text holds as JSON, if that is known: for a string, children that the query
 *     builds; for JSON, an application's record
 * @param open whether a string that is none of the labels may be read too
 */
public record Type(
    Kind kind,
    @Nullable Integer scale,
    List<String> labels,
    @Nullable Type item,
    boolean itemsNullable,
    Class<?> javaClass,
    @Nullable JsonShape shape,
    boolean open) {
  public static final Type STRING = of(Kind.STRING);
  public static final Type INTEGER = of(Kind.INTEGER);
  public static final Type FLOAT = of(Kind.FLOAT);
  public static final Type BOOLEAN = of(Kind.BOOLEAN);
  public static final Type BLOB = of(Kind.BLOB);
  public static final Type DECIMAL = of(Kind.DECIMAL);
  public static final Type DATE = of(Kind.DATE);
  public static final Type TIME = of(Kind.TIME);
  public static final Type TIMESTAMP = of(Kind.TIMESTAMP);
  public static final Type INSTANT = of(Kind.INSTANT);
  public static final Type INTERVAL = of(Kind.INTERVAL);
  public static final Type UUID = of(Kind.UUID);
  public static final Type JSON = of(Kind.JSON);
  public static final Type ANY = of(Kind.ANY);

  /** An integer of 32 bits: a larger one is 2020 as a parameter, 3120 when read. */
  public static final Type INT =
      new Type(Kind.INTEGER, null, List.of(), null, false, Integer.class);

  /** An interval that keeps its months and days. */
  public static final Type CALENDAR_INTERVAL =
      new Type(Kind.INTERVAL, null, List.of(), null, false, Interval.class);

  public Type {
    labels = List.copyOf(labels);
  }

  public Type(
      Kind kind,
      @Nullable Integer scale,
      List<String> labels,
      @Nullable Type item,
      boolean itemsNullable) {
    this(kind, scale, labels, item, itemsNullable, kind.javaClass());
  }

  public Type(
      Kind kind,
      @Nullable Integer scale,
      List<String> labels,
      @Nullable Type item,
      boolean itemsNullable,
      Class<?> javaClass) {
    this(kind, scale, labels, item, itemsNullable, javaClass, null, false);
  }

  public static Type of(Kind kind) {
    return new Type(kind, null, List.of(), null, false);
  }

  /** A decimal that is read at this scale, and as a parameter is rounded half up to it. */
  public static Type decimal(int scale) {
    return new Type(Kind.DECIMAL, scale, List.of(), null, false);
  }

  /** A string that is one of these labels: any other is 2020 as a parameter, 3120 when read. */
  public static Type labelled(String... labels) {
    return new Type(Kind.STRING, null, List.of(labels), null, false);
  }

  public static Type arrayOf(Type item) {
    return new Type(Kind.ARRAY, null, List.of(), item, false);
  }

  public static Type arrayOfNullable(Type item) {
    return new Type(Kind.ARRAY, null, List.of(), item, true);
  }

  /** This type, or that of an array's innermost items. */
  public Type scalar() {
    return item == null ? this : item.scalar();
  }

  /** This type, with a {@link #shape}. */
  public Type holding(JsonShape json) {
    return new Type(kind, scale, labels, item, itemsNullable, javaClass, json, open);
  }

  /** This labelled type, {@link #open} to the labels that a later migration adds. */
  public Type orLater() {
    return new Type(kind, scale, labels, item, itemsNullable, javaClass, shape, true);
  }

  /** Whether this value, when read, is a label that the type does not take. */
  public boolean refuses(Object value) {
    return !open && !labels.isEmpty() && !labels.contains(value);
  }

  /** Whether it is a list that a query builds as JSON, for which null means no rows. */
  public boolean isBuiltList() {
    return kind == Kind.STRING && shape != null && shape.form() == JsonShape.Form.LIST;
  }
}

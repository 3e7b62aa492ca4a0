package dev.querybundle.processor.model;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The type of a component: a class or a list of it, with what may be null.
 *
 * @param dimensions 1 for a list, 2 for a list of lists, else 0
 * @param itemsNullable of the innermost list
 */
public record JavaType(JavaClass base, int dimensions, boolean itemsNullable, boolean nullable) {
  /** The slots that a record's components may fill: a constructor has 255, less one for this. */
  public static final int MOST_SLOTS = 254;

  private static final Map<JavaClass, String> PRIMITIVES =
      Map.of(
          JavaClass.of(Integer.class),
          "int",
          JavaClass.of(Long.class),
          "long",
          JavaClass.of(Double.class),
          "double",
          JavaClass.of(Boolean.class),
          "boolean");

  public JavaType(JavaClass base, boolean list, boolean itemsNullable, boolean nullable) {
    this(base, list ? 1 : 0, itemsNullable, nullable);
  }

  public static JavaType of(JavaClass base, boolean nullable) {
    return new JavaType(base, false, false, nullable);
  }

  public boolean list() {
    return dimensions > 0;
  }

  /** The primitive that stands for it, if one does. */
  public Optional<String> primitive() {
    String name = base.equals(base.boxed()) ? PRIMITIVES.get(base) : base.simpleName();
    return list() || nullable ? Optional.empty() : Optional.ofNullable(name);
  }

  /** A long or double takes two slots, and any other value one. */
  public int slots() {
    return primitive().filter(Set.of("long", "double")::contains).isPresent() ? 2 : 1;
  }

  public boolean isPrimitiveNumber() {
    return primitive().filter(name -> !name.equals("boolean")).isPresent();
  }

  /** Whether a value may be or hold a {@code byte[]}, whose own {@code equals} is of no use. */
  public boolean mayHoldBytes() {
    return base.equals(JavaClass.of(byte[].class)) || base.equals(JavaClass.of(Object.class));
  }

  public JavaType orNull(boolean mayBeNull) {
    return new JavaType(base, dimensions, itemsNullable, mayBeNull);
  }

  /** The same with {@code long} in place of {@code int}. */
  public JavaType widened() {
    return isInt()
        ? new JavaType(JavaClass.of(Long.class), dimensions, itemsNullable, nullable)
        : this;
  }

  /**
   * The type that holds both this and another, which differs only in width and in what may be null.
   */
  public JavaType holding(JavaType other) {
    return new JavaType(
        isInt() ? other.base : base,
        dimensions,
        itemsNullable || other.itemsNullable,
        nullable || other.nullable);
  }

  private boolean isInt() {
    return base.equals(JavaClass.of(Integer.class));
  }

  /** Whether source code with this text means this type, boxed or not. */
  public boolean isSpelt(String source) {
    return source.equals(orNull(true).toString()) || source.equals(orNull(false).toString());
  }

  /** As source code has it, without annotations. */
  @Override
  public String toString() {
    return primitive()
        .orElse("java.util.List<".repeat(dimensions) + base.boxed() + ">".repeat(dimensions));
  }
}

package dev.querybundle.processor.model;

import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import org.jspecify.annotations.Nullable;

/**
 * What is stored, and the class that stands for it.
 *
 * @param mapping applies to the value, or to an array's items; null for the type's own class
 */
public record ValueType(Type type, @Nullable Mapping mapping) {
  public static ValueType plain(Type type) {
    return new ValueType(type, null);
  }

  /** An array of this type. */
  public ValueType array(boolean itemsNullable) {
    return new ValueType(itemsNullable ? Type.arrayOfNullable(type) : Type.arrayOf(type), mapping);
  }

  /** The type, or that of an array's innermost items. */
  public Type scalar() {
    return type.scalar();
  }

  /** The same, with another type in place of {@link #scalar}. */
  public ValueType withScalar(Type scalar) {
    Type item = type.item();
    return item == null
        ? new ValueType(scalar, mapping)
        : new ValueType(item, mapping).withScalar(scalar).array(type.itemsNullable());
  }

  /** The same with {@code long} for {@code int}, and {@code Duration} for {@code Interval}. */
  public ValueType withClassOfKind() {
    Kind kind = scalar().kind();
    return mapping != null || scalar().javaClass() == kind.javaClass()
        ? this
        : withScalar(Type.of(kind));
  }

  /** An array of two dimensions as one of one; any other type as it is. */
  public ValueType flat() {
    Type item = type.item();
    return item != null && item.item() != null ? new ValueType(item, mapping) : this;
  }

  public JavaType javaType(boolean nullable) {
    JavaClass base = mapping == null ? JavaClass.of(scalar().javaClass()) : mapping.javaClass();
    int dimensions = type.item() == null ? 0 : type.item().item() == null ? 1 : 2;
    return new JavaType(base, dimensions, flat().type().itemsNullable(), nullable);
  }
}

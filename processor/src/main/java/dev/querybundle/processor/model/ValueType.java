package dev.querybundle.processor.model;

import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.Objects;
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

  /** The type, or an array's item type. */
  public Type scalar() {
    return Objects.requireNonNullElse(type.item(), type);
  }

  public JavaType javaType(boolean nullable) {
    JavaClass base =
        mapping == null ? JavaClass.of(scalar().kind().javaClass()) : mapping.javaClass();
    return new JavaType(base, type.kind() == Kind.ARRAY, type.itemsNullable(), nullable);
  }
}

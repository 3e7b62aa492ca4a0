package dev.querybundle.processor.model;

import dev.querybundle.spi.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a Java class is converted to and from a stored value. */
public sealed interface Mapping {
  JavaClass javaClass();

  /**
   * An enum that the compiler writes, with {@code of} and {@code value}.
   *
   * @param open whether it has a constant for unknown labels, which {@code ofStored} gives
   */
  record GeneratedEnum(JavaClass javaClass, boolean open) implements Mapping {}

  /** A record of one component: a typed id, or the user's own. */
  record Wrapper(JavaClass javaClass, String component, boolean generated) implements Mapping {}

  /** A class of the JDK, by itself or as the component of the user's record. */
  record Usual(UsualType type, @Nullable Wrapper wrapper) implements Mapping {
    @Override
    public JavaClass javaClass() {
      return wrapper == null ? type.javaClass() : wrapper.javaClass();
    }
  }

  /** Any class, through a converter that each call takes from its {@code Db}. */
  record Supplied(JavaClass javaClass, JavaClass converter) implements Mapping {}

  /** The user's enum, with the label that is stored for each constant. */
  record UserEnum(JavaClass javaClass, List<String> constants, List<String> labels)
      implements Mapping {}

  /** The user's record, stored as JSON of this type. */
  record JsonRecord(JavaClass javaClass, Type type, Reading.Json reading) implements Mapping {}

  /** Any class, through the user's converter. */
  record Converted(JavaClass javaClass, JavaClass converter) implements Mapping {}
}

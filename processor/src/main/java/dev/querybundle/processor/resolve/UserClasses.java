package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.JavaClass;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks up the application's own classes, as far as javac or the command line can see them. */
public interface UserClasses {
  /** Finds a class by its canonical name, as seen from the bundle's package. */
  Optional<UserClass> find(String name);

  /**
   * A class of the application.
   *
   * @param usable whether generated code may name it: it is accessible and has no type parameters
   * @param constants an enum's; else empty
   * @param components a record's, or a Kotlin data class's; else empty
   * @param conversion null unless it is a {@code Converter}
   * @param constructor the parameters of a record, or of a class's one public constructor; else
   *     empty
   * @param generatedIds what its {@code Generated} marker lists; null if it has none
   */
  record UserClass(
      JavaClass name,
      boolean usable,
      List<String> constants,
      List<Component> components,
      @Nullable Conversion conversion,
      List<Component> constructor,
      @Nullable List<String> generatedIds) {}

  /**
   * A record's component.
   *
   * @param type as source code has it, without annotations; a type that is yet to be generated is
   *     spelt as it was written, and is empty if the compiler cannot say even that
   * @param takesNull false for a primitive, and in null-marked code without {@code Nullable}
   * @param nullableAt where it is marked {@code Nullable}: 0 for itself, 1 for its last type
   *     argument, and so on
   * @param accessor the method that gives its value
   */
  record Component(
      String name, String type, boolean takesNull, Set<Integer> nullableAt, String accessor) {
    public Component(String name, String type, boolean takesNull) {
      this(name, type, takesNull, Set.of(), name);
    }
  }

  /**
   * What a converter converts.
   *
   * @param constructible whether {@code new} with no arguments works and throws nothing checked
   */
  record Conversion(String javaType, String storedType, boolean constructible) {}
}

package dev.querybundle.processor.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A type that the compiler writes besides the queries' classes: at the top level, or inside one.
 */
public sealed interface Declaration {
  JavaClass javaClass();

  /**
   * An enum of strings.
   *
   * @param subject the parameter or database type that it is for
   * @param values by constant
   * @param open whether it also has a constant for the labels that it lacks
   */
  record EnumType(JavaClass javaClass, String subject, Map<String, String> values, boolean open)
      implements Declaration {
    /** The name and value of that constant. A real label keeps the name that it has without it. */
    public static String unknownBeside(Map<String, String> values) {
      String name = "UNKNOWN";
      while (values.containsKey(name) || values.containsValue(name)) {
        name += "_";
      }
      return name;
    }
  }

  /**
   * A row or a typed id.
   *
   * @param keyOf an id's table; null for a row
   */
  record RecordType(
      JavaClass javaClass, String description, List<Component> components, @Nullable String keyOf)
      implements Declaration {
    public RecordType(JavaClass javaClass, String description, List<Component> components) {
      this(javaClass, description, components, null);
    }
  }

  /** A record's component. */
  record Component(String name, JavaType type) {}
}

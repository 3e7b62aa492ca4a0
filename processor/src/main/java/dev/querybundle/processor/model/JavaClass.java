package dev.querybundle.processor.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * A class's name.
 *
 * @param simpleNames from the top-level class inwards
 */
public record JavaClass(String packageName, List<String> simpleNames) {
  public static JavaClass of(Class<?> topLevel) {
    return topLevel(topLevel.isArray() ? "" : topLevel.getPackageName(), topLevel.getSimpleName());
  }

  public static JavaClass topLevel(String packageName, String name) {
    return new JavaClass(packageName, List.of(name));
  }

  public JavaClass nested(String name) {
    return new JavaClass(
        packageName, Stream.concat(simpleNames.stream(), Stream.of(name)).toList());
  }

  /**
   * The class of a primitive, else this. A {@link UsualType} is named as its primitive, so that a
   * {@code Short} from the user's own converter stays boxed.
   */
  public JavaClass boxed() {
    return switch (packageName.isEmpty() ? simpleName() : "") {
      case "int" -> of(Integer.class);
      case "short" -> of(Short.class);
      case "byte" -> of(Byte.class);
      case "float" -> of(Float.class);
      default -> this;
    };
  }

  public JavaClass outermost() {
    return topLevel(packageName, simpleNames.get(0));
  }

  public String simpleName() {
    return simpleNames.get(simpleNames.size() - 1);
  }

  @Override
  public String toString() {
    return (packageName.isEmpty() ? "" : packageName + ".") + String.join(".", simpleNames);
  }
}

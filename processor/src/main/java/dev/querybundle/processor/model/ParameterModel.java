package dev.querybundle.processor.model;

import dev.querybundle.spi.Parameter;
import java.util.List;

/**
 * A parameter and its Java component.
 *
 * @param type of its value, or of its items
 * @param fields of a list of rows, the components of an item
 */
public record ParameterModel(
    Parameter parameter,
    String javaName,
    ValueType type,
    String description,
    List<ParameterModel> fields) {
  public ParameterModel(Parameter parameter, String javaName, ValueType type, String description) {
    this(parameter, javaName, type, description, List.of());
  }

  /** Whether it has three states, so that its component is a {@code Patch}. */
  public boolean isPatch() {
    return parameter.isOptional() && parameter.isNullable();
  }

  public boolean isRequired() {
    return !parameter.isOptional() && !parameter.defaultValue().isGiven();
  }

  /** The type of the value that a caller gives, without any {@code Patch} around it. */
  public JavaType javaType() {
    JavaType value = type.javaType(parameter.isNullable() || parameter.isOptional());
    return parameter.form().isList()
        ? new JavaType(value.base(), true, false, value.nullable())
        : value;
  }
}

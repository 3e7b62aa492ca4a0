package dev.querybundle.spring.boot;

import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reads and prints a generated enum by its label, and a typed id by its value. */
final class LabelConverter implements ConditionalGenericConverter {
  private final ConversionService values;

  /**
   * @param values converts an id's value, as it does any other of that type
   */
  LabelConverter(ConversionService values) {
    this.values = values;
  }

  @Override
  public Set<ConvertiblePair> getConvertibleTypes() {
    return Stream.of(Enum.class, Record.class)
        .flatMap(
            type ->
                Stream.of(
                    new ConvertiblePair(String.class, type),
                    new ConvertiblePair(type, String.class)))
        .collect(Collectors.toSet());
  }

  @Override
  public boolean matches(TypeDescriptor source, TypeDescriptor target) {
    Class<?> type = (source.getType() == String.class ? target : source).getType();
    boolean shaped =
        type.isRecord()
            ? type.getRecordComponents().length == 1
            : ClassUtils.getStaticMethod(type, "of", String.class) != null;
    return shaped
        && ClassUtils.hasMethod(type, "value")
        && new BundlePackage(type.getPackageName(), type.getClassLoader()).hasBundle();
  }

  @Override
  public @Nullable Object convert(
      @Nullable Object given, TypeDescriptor source, TypeDescriptor target) {
    if (given == null) {
      return null;
    }
    if (!(given instanceof String text)) {
      Method value = ClassUtils.getMethod(source.getType(), "value");
      return values.convert(ReflectionUtils.invokeMethod(value, given), String.class);
    }
    Class<?> type = target.getType();
    if (text.isEmpty()) {
      return null;
    }
    if (type.isEnum()) {
      return ReflectionUtils.invokeMethod(
          ClassUtils.getMethod(type, "of", String.class), null, text);
    }
    Class<?> stored = type.getRecordComponents()[0].getType();
    Object value = values.convert(text, stored);
    return value == null
        ? null
        : BeanUtils.instantiateClass(
            Objects.requireNonNull(ClassUtils.getConstructorIfAvailable(type, stored)), value);
  }
}

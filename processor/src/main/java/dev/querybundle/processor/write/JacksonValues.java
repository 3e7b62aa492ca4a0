package dev.querybundle.processor.write;

import com.palantir.javapoet.CodeBlock;
import dev.querybundle.Interval;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.JsonText;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.ValueSteps;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What Jackson is given for a value: its stored form, in a class that needs no module of Jackson's.
 */
record JacksonValues(Conversions conversions) {
  private static final Set<Class<?>> AS_TEXT =
      Set.of(
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Instant.class,
          Duration.class,
          Interval.class);

  /**
   * A component.
   *
   * @param type null if Jackson is to see it as it is
   */
  record Value(JavaType shape, @Nullable ValueType type) {
    /**
     * A supplied converter is not to be had without a Db, and JSON would reach a record's decimals
     * as doubles.
     */
    static Value of(JavaType shape, ValueType type) {
      boolean convertible =
          !(type.mapping() instanceof Mapping.Supplied)
              && !(type.mapping() instanceof Mapping.JsonRecord record
                  && holdsDecimal(record.type()))
              && shape.base().equals(type.javaType(false).base());
      return new Value(shape, convertible ? type : null);
    }

    private static boolean holdsDecimal(Type type) {
      JsonShape shape = type.shape();
      return type.scalar().kind() == Kind.DECIMAL
          || (shape != null
              && shape.members().stream().anyMatch(member -> holdsDecimal(member.type())));
    }

    JavaType seen() {
      if (type == null) {
        return shape;
      }
      Type stored = type.scalar();
      Class<?> base =
          stored.kind() == Kind.JSON
              ? JsonText.class
              : AS_TEXT.contains(stored.javaClass()) ? String.class : stored.javaClass();
      return new JavaType(
          JavaClass.of(base), shape.dimensions(), shape.itemsNullable(), shape.nullable());
    }
  }

  /** The class of this name, if Jackson is given its values as text. */
  static @Nullable Class<?> timeClass(JavaClass name) {
    return AS_TEXT.stream()
        .filter(each -> JavaClass.of(each).equals(name))
        .findFirst()
        .orElse(null);
  }

  CodeBlock write(Value value, CodeBlock component) {
    ValueType type = value.type();
    if (type == null) {
      return component;
    }
    CodeBlock stored = conversions.toStored(component, type, value.shape());
    if (type.scalar().kind() == Kind.JSON) {
      return each(stored, value, CodeBlock.of("$T::new", JsonText.class));
    }
    return AS_TEXT.contains(type.scalar().javaClass())
        ? each(stored, value, CodeBlock.of("$T::text", ValueSteps.class))
        : stored;
  }

  CodeBlock read(Value value, CodeBlock seen) {
    ValueType type = value.type();
    if (type == null) {
      return seen;
    }
    Class<?> javaClass = type.scalar().javaClass();
    CodeBlock stored = seen;
    if (type.scalar().kind() == Kind.JSON) {
      stored = each(seen, value, CodeBlock.of("$T::text", JsonText.class));
    } else if (AS_TEXT.contains(javaClass)) {
      stored = each(seen, value, CodeBlock.of("(String text) -> $T.parse(text)", javaClass));
    }
    // Only the database may give a label that the enum lacks.
    ValueType strict =
        type.mapping() instanceof Mapping.GeneratedEnum generated
            ? new ValueType(type.type(), new Mapping.GeneratedEnum(generated.javaClass(), false))
            : type;
    return conversions.fromStored(stored, strict, value.shape());
  }

  private static CodeBlock each(CodeBlock code, Value value, CodeBlock function) {
    return Conversions.mapped(code, value.shape().orNull(true), function);
  }
}

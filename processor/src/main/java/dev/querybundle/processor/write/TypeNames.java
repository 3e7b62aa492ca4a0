package dev.querybundle.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.querybundle.Patch;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ParameterModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The model's types as JavaPoet's. */
final class TypeNames {
  private static final AnnotationSpec NULLABLE = AnnotationSpec.builder(Nullable.class).build();

  private TypeNames() {}

  static ClassName of(JavaClass given) {
    JavaClass name = given.boxed();
    List<String> names = name.simpleNames();
    return ClassName.get(
        name.packageName(), names.get(0), names.subList(1, names.size()).toArray(String[]::new));
  }

  /** The type of a variable: primitive where it can be, and marked where it may be null. */
  static TypeName of(JavaType type) {
    return type.primitive().isPresent() ? boxed(type).unbox() : boxed(type);
  }

  /** The type as a type argument. */
  static TypeName boxed(JavaType type) {
    TypeName base =
        type.base().equals(JavaClass.of(byte[].class))
            ? TypeName.get(byte[].class)
            : of(type.base());
    TypeName whole = type.list() && type.itemsNullable() ? nullable(base) : base;
    for (int i = 0; i < type.dimensions(); i++) {
      whole = generic(List.class, whole);
    }
    return type.nullable() ? nullable(whole) : whole;
  }

  static TypeName component(ParameterModel parameter) {
    return parameter.isPatch()
        ? generic(Patch.class, boxed(parameter.javaType().orNull(false)))
        : of(parameter.javaType());
  }

  static TypeName nullable(TypeName type) {
    return type.annotated(NULLABLE);
  }

  static TypeName generic(Class<?> raw, TypeName... arguments) {
    return ParameterizedTypeName.get(ClassName.get(raw), arguments);
  }
}

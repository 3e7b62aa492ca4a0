package dev.querybundle.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import java.util.List;

/** Silences an analyzer on just the types where it is known to be wrong, since users cannot. */
final class Suppressions {
  private static final JavaClass BYTES = JavaClass.of(byte[].class);

  private Suppressions() {}

  /** Error Prone distrusts an array in a record, whose {@code equals} here looks inside it. */
  static List<AnnotationSpec> forRecord(List<JavaType> components) {
    return components.stream().anyMatch(Suppressions::isBytes)
        ? List.of(suppressing("ArrayRecordComponent"))
        : List.of();
  }

  /**
   * NullAway infers no nullable type argument, and overlooks the annotation of an array in a
   * compact constructor.
   */
  static List<AnnotationSpec> forQuery(QueryModel model) {
    Reading result = model.result();
    boolean inResult = result != null && (result.javaType().nullable() || holdsNulls(result));
    boolean inParameters =
        model.parameters().stream()
            .map(ParameterModel::javaType)
            .anyMatch(type -> type.itemsNullable() || (isBytes(type) && type.nullable()));
    return inResult || inParameters ? List.of(suppressing("NullAway")) : List.of();
  }

  private static boolean holdsNulls(Reading reading) {
    if (reading instanceof Reading.Row row) {
      return row.components().stream().anyMatch(Suppressions::holdsNulls);
    }
    if (reading instanceof Reading.Child child) {
      return holdsNulls(child.row());
    }
    return reading instanceof Reading.OpenRow || reading.javaType().itemsNullable();
  }

  private static boolean isBytes(JavaType type) {
    return !type.list() && type.base().equals(BYTES);
  }

  private static AnnotationSpec suppressing(String check) {
    return AnnotationSpec.builder(SuppressWarnings.class).addMember("value", "$S", check).build();
  }
}

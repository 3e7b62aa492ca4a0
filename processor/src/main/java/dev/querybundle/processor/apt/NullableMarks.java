package dev.querybundle.processor.apt;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.AnnotatedConstruct;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;

/** Finds where a record's component says {@code Nullable}, by an annotation of any package. */
final class NullableMarks {
  private static final int FIRST_TO_READ_CLASS_FILES = 22;

  private NullableMarks() {}

  /** The depths that are marked, going down by the last type argument. */
  static Set<Integer> of(RecordComponentElement component, boolean inSource) {
    // An older javac loses type annotations in class files, and refusing a valid null is worse than
    // passing one on.
    boolean mayBeLost = !inSource && Runtime.version().feature() < FIRST_TO_READ_CLASS_FILES;
    Element accessor = component.getAccessor();
    return depths(
        component.asType(),
        mayBeLost || isMarked(component) || (accessor != null && isMarked(accessor)),
        mayBeLost);
  }

  /** Kotlin tells Java whether a value may be null, but not whether its items may. */
  static Set<Integer> ofKotlin(ExecutableElement accessor) {
    return depths(accessor.getReturnType(), isMarked(accessor), true);
  }

  private static Set<Integer> depths(TypeMirror outermost, boolean itself, boolean items) {
    Set<Integer> depths = new HashSet<>();
    TypeMirror type = outermost;
    for (int depth = 0; type != null && !type.getKind().isPrimitive(); depth++) {
      if ((depth == 0 ? itself : items) || isMarked(type)) {
        depths.add(depth);
      }
      List<? extends TypeMirror> arguments =
          type instanceof DeclaredType declared ? declared.getTypeArguments() : List.of();
      type = arguments.isEmpty() ? null : arguments.get(arguments.size() - 1);
    }
    return type == null ? depths : Set.of();
  }

  private static boolean isMarked(AnnotatedConstruct construct) {
    return construct.getAnnotationMirrors().stream()
        .anyMatch(
            mark -> mark.getAnnotationType().asElement().getSimpleName().contentEquals("Nullable"));
  }
}

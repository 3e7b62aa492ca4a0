package dev.querybundle.processor.apt;

import dev.querybundle.Converter;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.resolve.UserClasses;
import dev.querybundle.spi.Generated;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * The application's classes as the Java compiler sees them from a package, while it compiles some
 * sources.
 */
record ElementClasses(
    ProcessingEnvironment environment, PackageElement from, Set<String> sourceTypes)
    implements UserClasses {
  @Override
  public Optional<UserClass> find(String name) {
    return Optional.ofNullable(environment.getElementUtils().getTypeElement(name))
        .map(
            type ->
                new UserClass(
                    nameOf(type),
                    isAccessible(type) && type.getTypeParameters().isEmpty(),
                    constants(type),
                    type.getKind() == ElementKind.RECORD ? components(type) : dataComponents(type),
                    conversion(type),
                    type.getKind() == ElementKind.RECORD ? components(type) : constructor(type),
                    generatedIds(type)));
  }

  private JavaClass nameOf(TypeElement type) {
    String simpleName = type.getSimpleName().toString();
    return type.getEnclosingElement() instanceof TypeElement outer
        ? nameOf(outer).nested(simpleName)
        : JavaClass.topLevel(
            environment.getElementUtils().getPackageOf(type).getQualifiedName().toString(),
            simpleName);
  }

  private boolean isAccessible(Element element) {
    Set<Modifier> modifiers = element.getModifiers();
    boolean samePackage = environment.getElementUtils().getPackageOf(element).equals(from);
    return (modifiers.contains(Modifier.PUBLIC)
            || (samePackage && !modifiers.contains(Modifier.PRIVATE)))
        && (!(element.getEnclosingElement() instanceof TypeElement outer) || isAccessible(outer));
  }

  private static List<String> constants(TypeElement type) {
    return type.getEnclosedElements().stream()
        .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
        .map(constant -> constant.getSimpleName().toString())
        .toList();
  }

  private List<Component> components(TypeElement type) {
    return type.getRecordComponents().stream()
        .map(
            component ->
                new Component(
                    component.getSimpleName().toString(),
                    spell(component.asType()),
                    takesNull(component, type),
                    NullableMarks.of(component, isInSource(type)),
                    component.getSimpleName().toString()))
        .toList();
  }

  /** A Kotlin data class gives its constructor's values by component1, component2 and so on. */
  private List<Component> dataComponents(TypeElement type) {
    if (!has(type.getAnnotationMirrors(), "Metadata")) {
      return List.of();
    }
    List<Component> components = new ArrayList<>();
    for (Component parameter : constructor(type)) {
      String name = "component" + (components.size() + 1);
      Optional<ExecutableElement> accessor =
          ElementFilter.methodsIn(type.getEnclosedElements()).stream()
              .filter(method -> method.getSimpleName().contentEquals(name) && isAccessible(method))
              .findFirst();
      if (accessor.isEmpty()) {
        return List.of();
      }
      components.add(
          new Component(
              parameter.name(),
              parameter.type(),
              parameter.takesNull(),
              NullableMarks.ofKotlin(accessor.get()),
              name));
    }
    return components;
  }

  private boolean takesNull(RecordComponentElement component, TypeElement owner) {
    List<AnnotationMirror> marks = new ArrayList<>(component.getAnnotationMirrors());
    if (component.getAccessor() != null) {
      marks.addAll(component.getAccessor().getAnnotationMirrors());
      marks.addAll(component.getAccessor().getReturnType().getAnnotationMirrors());
    }
    return takesNull(component.asType(), marks, owner);
  }

  private boolean takesNull(TypeMirror type, List<AnnotationMirror> marks, TypeElement owner) {
    if (type.getKind().isPrimitive()) {
      return false;
    }
    marks.addAll(type.getAnnotationMirrors());
    // javac loses the annotations of a type that is yet to be generated, and before JDK 22 those
    // of any type in a class file.
    boolean mayBeLost = type.getKind() == TypeKind.ERROR || !isInSource(owner);
    return has(marks, "Nullable")
        || (!has(marks, "NonNull") && (mayBeLost || !isNullMarked(owner)));
  }

  /**
   * One with no parameters does not count: Kotlin adds it where all have defaults, and JPA asks for
   * it.
   */
  private List<Component> constructor(TypeElement type) {
    List<ExecutableElement> all =
        ElementFilter.constructorsIn(type.getEnclosedElements()).stream()
            .filter(
                made ->
                    made.getModifiers().contains(Modifier.PUBLIC)
                        && !made.getParameters().isEmpty())
            .toList();
    if (!canBeMade(type) || all.size() != 1 || !all.get(0).getThrownTypes().isEmpty()) {
      return List.of();
    }
    return all.get(0).getParameters().stream()
        .map(
            parameter ->
                new Component(
                    parameter.getSimpleName().toString(),
                    spell(parameter.asType()),
                    takesNull(parameter, type)))
        .toList();
  }

  private boolean takesNull(VariableElement parameter, TypeElement owner) {
    List<AnnotationMirror> marks = new ArrayList<>(parameter.getAnnotationMirrors());
    // Kotlin marks its parameters with the first.
    boolean refused = has(marks, "NotNull") || has(marks, "Nonnull");
    return !refused && takesNull(parameter.asType(), marks, owner);
  }

  private static @Nullable List<String> generatedIds(TypeElement type) {
    Generated marker = type.getAnnotation(Generated.class);
    return marker == null ? null : List.of(marker.ids());
  }

  private boolean isInSource(TypeElement type) {
    return type.getEnclosingElement() instanceof TypeElement outer
        ? isInSource(outer)
        : sourceTypes.contains(type.getQualifiedName().toString());
  }

  private static boolean isNullMarked(@Nullable Element element) {
    if (element == null || has(element.getAnnotationMirrors(), "NullUnmarked")) {
      return false;
    }
    return has(element.getAnnotationMirrors(), "NullMarked")
        || isNullMarked(element.getEnclosingElement());
  }

  private static boolean has(List<? extends AnnotationMirror> annotations, String simpleName) {
    return annotations.stream()
        .anyMatch(
            mark -> mark.getAnnotationType().asElement().getSimpleName().contentEquals(simpleName));
  }

  private @Nullable Conversion conversion(TypeElement type) {
    Deque<TypeMirror> supertypes = new ArrayDeque<>(List.of(type.asType()));
    while (!supertypes.isEmpty()) {
      TypeMirror next = supertypes.remove();
      if (next instanceof DeclaredType declared
          && spell(next).startsWith(Converter.class.getName() + "<")) {
        List<? extends TypeMirror> arguments = declared.getTypeArguments();
        return new Conversion(
            spell(arguments.get(0)), spell(arguments.get(1)), isConstructible(type));
      }
      supertypes.addAll(environment.getTypeUtils().directSupertypes(next));
    }
    return null;
  }

  private static boolean canBeMade(TypeElement type) {
    Set<Modifier> modifiers = type.getModifiers();
    return type.getKind() != ElementKind.ENUM
        && !modifiers.contains(Modifier.ABSTRACT)
        && (type.getNestingKind() == NestingKind.TOP_LEVEL || modifiers.contains(Modifier.STATIC));
  }

  private boolean isConstructible(TypeElement type) {
    return canBeMade(type)
        && ElementFilter.constructorsIn(type.getEnclosedElements()).stream()
            .anyMatch(
                made ->
                    made.getParameters().isEmpty()
                        && made.getThrownTypes().isEmpty()
                        && isAccessible(made));
  }

  private static String spell(TypeMirror type) {
    if (type instanceof ArrayType array) {
      return spell(array.getComponentType()) + "[]";
    }
    // Kotlin compiles a List<T> of an open class to a List<? extends T>.
    if (type instanceof WildcardType any && any.getExtendsBound() != null) {
      return spell(any.getExtendsBound());
    }
    if (!(type instanceof DeclaredType declared)) {
      return type.getKind().name().toLowerCase(Locale.ROOT);
    }
    String name = ((TypeElement) declared.asElement()).getQualifiedName().toString();
    // The second is what kapt calls a class that is yet to be generated.
    if (name.startsWith("<") || name.equals("error.NonExistentClass")) {
      return "";
    }
    return declared.getTypeArguments().isEmpty()
        ? name
        : declared.getTypeArguments().stream()
            .map(ElementClasses::spell)
            .collect(Collectors.joining(", ", name + "<", ">"));
  }
}

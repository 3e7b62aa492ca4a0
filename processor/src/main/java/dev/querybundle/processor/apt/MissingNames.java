package dev.querybundle.processor.apt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;

/**
 * Finds the names that sources expect of broken bundles. They come from the sources, since a file
 * that is not JSON tells none. After a processor's error javac checks imports and signatures, but
 * no method's body.
 */
final class MissingNames {
  /** A processor is shown no imports, so they are read from the text. */
  private static final Pattern IMPORT =
      Pattern.compile("\\bimport\\s+(?:static\\s+)?([\\p{javaJavaIdentifierPart}.*\\s]+);");

  private final Elements elements;
  private final List<String> packages;
  private final Set<String> names = new HashSet<>();

  /**
   * Looks for the names in these top-level types.
   *
   * @param packages those of the broken bundles
   * @param textOf gives the text of a type's file
   */
  MissingNames(
      Elements elements,
      List<String> packages,
      List<TypeElement> types,
      Function<TypeElement, String> textOf) {
    this.elements = elements;
    this.packages = packages;
    // With no type in it, a package could be neither imported nor exported.
    packages.forEach(name -> add(name + ".Queries"));
    List<List<String>> uses = new ArrayList<>();
    for (TypeElement type : types) {
      List<String> imports =
          IMPORT
              .matcher(textOf.apply(type))
              .results()
              .map(found -> found.group(1).replaceAll("\\s", ""))
              .toList();
      imports.forEach(imported -> add(imported.replace(".*", "")));
      String home = elements.getPackageOf(type).getQualifiedName().toString();
      signatures(type)
          .flatMap(MissingNames::unresolved)
          .distinct()
          .forEach(name -> uses.add(readings(name, home, imports)));
    }
    // Two readings of one name would make it ambiguous, so one that is already taken is preferred.
    uses.sort(Comparator.comparing(List::size));
    for (List<String> readings : uses) {
      readings.stream()
          .filter(
              reading -> names.stream().anyMatch(name -> (name + ".").startsWith(reading + ".")))
          .findFirst()
          .or(() -> readings.stream().findFirst())
          .ifPresent(names::add);
    }
  }

  /** The names that are missing from a package, each as its parts below it. */
  List<List<String>> in(String packageName) {
    return names.stream()
        .filter(name -> isMissingFrom(packageName, name))
        .map(name -> List.of(name.substring(packageName.length() + 1).split("\\.")))
        .toList();
  }

  /** The missing names that a name in a signature may mean. */
  private List<String> readings(String name, String home, List<String> imports) {
    String first = name.replaceFirst("\\..*", "");
    Stream<String> unimported =
        Stream.concat(
            Stream.of(name, home + "." + name),
            imports.stream()
                .filter(imported -> imported.endsWith("*"))
                .map(imported -> imported.replace("*", name)));
    return imports.stream()
        .filter(imported -> imported.endsWith("." + first))
        .findFirst()
        .map(imported -> Stream.of(imported + name.substring(first.length())))
        .orElse(unimported)
        .filter(this::isMissing)
        .toList();
  }

  private void add(String name) {
    if (isMissing(name)) {
      names.add(name);
    }
  }

  private boolean isMissing(String name) {
    return packages.stream().anyMatch(packageName -> isMissingFrom(packageName, name));
  }

  /** Whether a qualified name is that of a class that the package lacks, or of something in one. */
  private boolean isMissingFrom(String packageName, String name) {
    if (!name.startsWith(packageName + ".") || !SourceVersion.isName(name)) {
      return false;
    }
    String topLevel = name.substring(packageName.length() + 1).replaceFirst("\\..*", "");
    // No generated class starts in lower case, as a package below this one does.
    return !Character.isLowerCase(topLevel.codePointAt(0))
        && elements.getTypeElement(packageName + "." + topLevel) == null;
  }

  private static Stream<TypeMirror> signatures(Element element) {
    List<TypeMirror> types = new ArrayList<>(List.of(element.asType()));
    List<Element> parts = new ArrayList<>(element.getEnclosedElements());
    if (element instanceof TypeElement type) {
      types.add(type.getSuperclass());
      types.addAll(type.getInterfaces());
      parts.addAll(type.getTypeParameters());
    } else if (element instanceof ExecutableElement method) {
      types.add(method.getReturnType());
      parts.addAll(method.getParameters());
      parts.addAll(method.getTypeParameters());
    } else if (element instanceof TypeParameterElement parameter) {
      types.addAll(parameter.getBounds());
    }
    return Stream.concat(types.stream(), parts.stream().flatMap(MissingNames::signatures));
  }

  private static Stream<String> unresolved(TypeMirror type) {
    if (type instanceof DeclaredType declared) {
      return type.getKind() == TypeKind.ERROR
          ? Stream.of(((TypeElement) declared.asElement()).getQualifiedName().toString())
          : declared.getTypeArguments().stream().flatMap(MissingNames::unresolved);
    }
    if (type instanceof WildcardType any) {
      return Stream.of(any.getExtendsBound(), any.getSuperBound())
          .filter(Objects::nonNull)
          .flatMap(MissingNames::unresolved);
    }
    return type instanceof ArrayType array ? unresolved(array.getComponentType()) : Stream.of();
  }
}

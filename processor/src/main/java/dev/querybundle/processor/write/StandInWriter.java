package dev.querybundle.processor.write;

import com.palantir.javapoet.TypeSpec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;

/**
 * Writes empty types that stand in for those of a broken bundle. Each name is an interface, which
 * can be implemented, and also satisfies the static import of a method or a constant.
 */
public final class StandInWriter {
  private StandInWriter() {}

  /** Takes each name as its parts below the package, such as {@code [GetUser, Row]}. */
  public static List<JavaSource> write(String packageName, Collection<List<String>> names) {
    return types(names, 0).stream().map(type -> BundleWriter.source(packageName, type)).toList();
  }

  private static List<TypeSpec> types(Collection<List<String>> names, int depth) {
    Map<String, List<List<String>>> byPart =
        names.stream()
            // Java does not let a type have the name of one around it.
            .filter(name -> name.size() > depth && name.indexOf(name.get(depth)) == depth)
            .collect(
                Collectors.groupingBy(name -> name.get(depth), TreeMap::new, Collectors.toList()));
    Modifier[] modifiers =
        depth == 0
            ? new Modifier[] {Modifier.PUBLIC}
            : new Modifier[] {Modifier.PUBLIC, Modifier.STATIC};
    return byPart.entrySet().stream()
        .map(
            part ->
                TypeSpec.interfaceBuilder(part.getKey())
                    .addModifiers(modifiers)
                    .addTypes(types(part.getValue(), depth + 1))
                    .build())
        .toList();
  }
}

package dev.querybundle.processor.write;

import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The Java names of a query's parameters. Where they are variables, one named {@code org} hides the
 * package {@code org} from an expression that must spell out {@code org.acme.Status}.
 */
final class Components {
  private final JavaClass home;
  private final Set<String> names;
  private final Set<String> packageRoots = new HashSet<>(Set.of("java", "dev"));

  Components(QueryModel model) {
    List<ParameterModel> parameters = model.parameters();
    home = model.javaClass();
    names = parameters.stream().map(ParameterModel::javaName).collect(Collectors.toSet());
    parameters.forEach(parameter -> packageRoots.add(packageRoot(parameter.javaType().base())));
  }

  /** Whether an expression beside the components may be unable to name this class. */
  boolean mayHide(JavaClass javaClass) {
    boolean inQueryClass = javaClass.outermost().equals(home);
    return names.contains(javaClass.simpleName())
        || (!inQueryClass && names.contains(packageRoot(javaClass)));
  }

  /** Whether code inside {@code Params} is cut off from a package that it may need. */
  boolean hideAPackage() {
    return !Collections.disjoint(names, packageRoots);
  }

  /** A name for a component's field that leaves every package within its initializers' reach. */
  String fieldFor(ParameterModel parameter) {
    return parameter.javaName() + (packageRoots.contains(parameter.javaName()) ? "_" : "");
  }

  private static String packageRoot(JavaClass javaClass) {
    return javaClass.packageName().replaceFirst("\\..*", "");
  }
}

package dev.querybundle.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Sql;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;

/**
 * Keeps a query's constants within the 64 KB that a class's initialiser may have. In a large query,
 * each parameter, each plan and the query itself is made by a method of its own.
 */
final class Initializers {
  private static final int MOST_PARTS_IN_PLACE = 100;

  private final boolean large;
  private final List<MethodSpec> methods = new ArrayList<>();

  Initializers(Query query) {
    int sql =
        query.plans().stream()
            .flatMap(plan -> plan.statements().stream())
            .mapToInt(statement -> size(statement.parts()))
            .sum();
    this.large = query.parameters().size() + query.columns().size() + sql > MOST_PARTS_IN_PLACE;
  }

  /** The expression itself, or a call that gives its value. */
  CodeBlock of(Class<?> type, CodeBlock expression) {
    if (!large) {
      return expression;
    }
    MethodSpec method =
        MethodSpec.methodBuilder("make" + type.getSimpleName() + (methods.size() + 1))
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .returns(type)
            .addCode("return $L;\n", expression)
            .build();
    methods.add(method);
    return CodeBlock.of("$N()", method);
  }

  /** The methods that the expressions given so far call. */
  List<MethodSpec> methods() {
    return methods;
  }

  private static int size(List<Sql> parts) {
    return parts.stream().mapToInt(part -> 1 + sizeInside(part)).sum();
  }

  private static int sizeInside(Sql part) {
    if (part instanceof Sql.Text text) {
      return text.values().size();
    }
    if (part instanceof Sql.Fragment fragment) {
      return size(fragment.body());
    }
    if (part instanceof Sql.IfAny choice) {
      return size(choice.body()) + size(choice.otherwise());
    }
    return part instanceof Sql.Commas commas
        ? commas.items().stream().mapToInt(Initializers::size).sum()
        : 0;
  }
}

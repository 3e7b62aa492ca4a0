package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Calls;
import dev.querybundle.processor.model.Calls.Method;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.read.Definition.Expect;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Chooses a query's methods, and how they take its parameters. */
record CallResolver(AnalyzedQuery query) {
  private static final int MOST_VALUES_IN_FIRST_EDITION = 3;

  Calls resolve(List<ParameterModel> parameters, boolean givesRows) {
    boolean required = parameters.stream().allMatch(ParameterModel::isRequired);
    boolean guarded = query.lexed().edition().guardsAgainstSwaps();
    boolean takesValues =
        required
            && (guarded
                ? query.lexed().signature().orderIsDeclared() || !maySwap(parameters)
                : parameters.size() <= MOST_VALUES_IN_FIRST_EDITION);
    boolean hasBuilder = !takesValues || (guarded && parameters.size() > 1);
    Expect expect = query.lexed().definition().expect();
    if (!givesRows) {
      return expect == Expect.ONE
          ? new Calls(List.of(Method.EXECUTE_ONE), Method.EXECUTE_ONE, takesValues, hasBuilder)
          : new Calls(
              List.of(Method.EXECUTE, Method.EXECUTE_ONE), Method.EXECUTE, takesValues, hasBuilder);
    }
    Method usual =
        expect != null
            ? Method.valueOf(expect.name())
            : switch (query.rows()) {
              case ONE -> Method.ONE;
              case AT_MOST_ONE -> Method.OPTIONAL;
              case ANY -> Method.LIST;
            };
    List<Method> methods =
        Stream.of(Method.LIST, Method.ONE, Method.OPTIONAL, Method.STREAM)
            .filter(method -> expect == null || isSingle(method) == isSingle(usual))
            .toList();
    if (!query.lexed().definition().paging().isEmpty()) {
      return new Calls(
          Stream.concat(methods.stream(), Stream.of(Method.PAGE)).toList(),
          expect == null ? Method.PAGE : usual,
          takesValues,
          hasBuilder);
    }
    return new Calls(methods, usual, takesValues, hasBuilder);
  }

  private static boolean isSingle(Method method) {
    return method == Method.ONE || method == Method.OPTIONAL;
  }

  /** Java widens one number to another, and takes anything for an Object. */
  private static boolean maySwap(List<ParameterModel> parameters) {
    List<String> types =
        parameters.stream()
            .map(ParameterModel::javaType)
            .map(
                type ->
                    type.orNull(false).isPrimitiveNumber()
                        ? "number"
                        : type.orNull(true).toString())
            .toList();
    return Set.copyOf(types).size() < types.size()
        || (types.size() > 1 && types.contains(Object.class.getName()));
  }
}

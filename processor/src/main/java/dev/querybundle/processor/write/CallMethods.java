package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeName;
import dev.querybundle.Db;
import dev.querybundle.Page;
import dev.querybundle.Pipeline;
import dev.querybundle.processor.model.Calls;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.NoParams;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** The static methods that an application calls to run a query. */
record CallMethods(QueryModel model, ClassName params) {

  record Call(String name, TypeName returns, String javadoc) {}

  List<MethodSpec> all() {
    List<ParameterModel> parameters = model.parameters();
    List<MethodSpec> methods = new ArrayList<>();
    for (Calls.Method method : model.calls().methods()) {
      Call call = call(method);
      if (method == Calls.Method.PAGE) {
        methods.add(page(call));
        continue;
      }
      if (parameters.isEmpty()) {
        methods.add(
            start(call, "db")
                .addStatement(
                    "$LRUNNER.$L(db, $T.INSTANCE)",
                    returnKeyword(call),
                    call.name(),
                    NoParams.class)
                .build());
        continue;
      }
      methods.add(
          start(call, "db")
              .addParameter(params, "params")
              .addStatement("$LRUNNER.$L(db, params)", returnKeyword(call), call.name())
              .build());
      if (model.calls().takesValues()) {
        methods.add(withValues(call));
      }
    }
    if (!parameters.isEmpty() && (model.result() == null || mayWrite())) {
      methods.add(batch());
    }
    if (!parameters.isEmpty() && model.result() == null) {
      methods.add(batchCounts());
    }
    methods.addAll(forPipeline());
    return methods;
  }

  private List<MethodSpec> forPipeline() {
    Reading result = model.result();
    TypeName returns =
        result == null
            ? ClassName.get(Pipeline.WriteCall.class)
            : TypeNames.generic(Pipeline.RowCall.class, TypeNames.boxed(result.javaType()));
    MethodSpec call =
        MethodSpec.methodBuilder("call")
            .addJavadoc("Returns a call to add to a pipeline.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
            .returns(returns)
            .build();
    if (model.parameters().isEmpty()) {
      return List.of(
          call.toBuilder().addStatement("return RUNNER.call($T.INSTANCE)", NoParams.class).build());
    }
    MethodSpec withParams =
        call.toBuilder()
            .addParameter(params, "params")
            .addStatement("return RUNNER.call(params)")
            .build();
    if (!model.calls().takesValues()) {
      return List.of(withParams);
    }
    MethodSpec.Builder withValues = call.toBuilder();
    model
        .parameters()
        .forEach(each -> withValues.addParameter(TypeNames.component(each), each.javaName()));
    String names =
        model.parameters().stream().map(ParameterModel::javaName).collect(Collectors.joining(", "));
    return List.of(
        withParams, withValues.addStatement("return call(new $T($L))", params, names).build());
  }

  Call call(Calls.Method method) {
    Reading result = model.result();
    JavaType row =
        result == null ? JavaType.of(JavaClass.of(Void.class), false) : result.javaType();
    return switch (method) {
      case EXECUTE ->
          new Call(
              "execute", TypeName.LONG, "Runs the query and returns the number of rows affected.");
      case EXECUTE_ONE ->
          new Call(
              "executeOne",
              TypeName.VOID,
              "Runs the query, and undoes it and throws unless exactly one row is affected.");
      case LIST ->
          new Call(
              "list", TypeNames.generic(List.class, TypeNames.boxed(row)), "Returns all rows.");
      case ONE ->
          new Call(
              "one",
              TypeNames.of(row),
              "Returns the only row, and throws if there is none or a second.");
      case OPTIONAL ->
          new Call(
              "optional",
              TypeNames.generic(Optional.class, TypeNames.boxed(row.orNull(false))),
              "Returns the only row, if there is one"
                  + (row.nullable() ? " that is not null" : "")
                  + ", and throws if there is a second.");
      case PAGE ->
          new Call(
              "page",
              TypeNames.generic(Page.class, TypeNames.boxed(row)),
              "Returns at most {@code limit} rows after the first {@code offset}, and the total.");
      case STREAM ->
          new Call(
              "stream",
              TypeNames.generic(Stream.class, TypeNames.boxed(row)),
              "Returns the rows as they are read. Close the stream when done.");
    };
  }

  /** It takes no values one by one, which could be taken for its two numbers. */
  private MethodSpec page(Call call) {
    boolean none = model.parameters().isEmpty();
    return start(call, "db")
        .addParameters(pageParameters())
        .addStatement(
            "return RUNNER.page(db, $L, offset, limit)",
            none ? CodeBlock.of("$T.INSTANCE", NoParams.class) : "params")
        .build();
  }

  List<ParameterSpec> pageParameters() {
    return Stream.of(
            ParameterSpec.builder(params, "params"),
            ParameterSpec.builder(long.class, "offset"),
            ParameterSpec.builder(long.class, "limit"))
        .skip(model.parameters().isEmpty() ? 1 : 0)
        .map(ParameterSpec.Builder::build)
        .toList();
  }

  private MethodSpec withValues(Call call) {
    List<String> names = model.parameters().stream().map(ParameterModel::javaName).toList();
    String db = names.contains("db") ? "db_" : "db";
    MethodSpec.Builder method = start(call, db);
    model
        .parameters()
        .forEach(
            parameter -> method.addParameter(TypeNames.component(parameter), parameter.javaName()));
    return method
        .addStatement(
            "$L$L($L, new $T($L))",
            returnKeyword(call),
            call.name(),
            db,
            params,
            String.join(", ", names))
        .build();
  }

  private MethodSpec batch() {
    Reading result = model.result();
    TypeName returns =
        result == null
            ? TypeName.LONG
            : TypeNames.generic(List.class, TypeNames.boxed(result.javaType()));
    String rows = result == null ? "the rows affected." : "the rows in that order.";
    Call call =
        new Call(
            "batch", returns, "Runs the query once for each item, atomically, and returns " + rows);
    return start(call, "db")
        .addParameter(TypeNames.generic(Iterable.class, params), "params")
        .addStatement("return RUNNER.batch(db, params)")
        .build();
  }

  private MethodSpec batchCounts() {
    Call call =
        new Call(
            "batchCounts",
            TypeNames.generic(List.class, TypeName.LONG.box()),
            "Runs the query once for each item, atomically, and returns the rows that each affected.");
    return start(call, "db")
        .addParameter(TypeNames.generic(Iterable.class, params), "params")
        .addStatement("return RUNNER.batchCounts(db, params)")
        .build();
  }

  private boolean mayWrite() {
    return model.query().plans().stream()
        .flatMap(plan -> plan.statements().stream())
        .anyMatch(
            statement -> statement.effect() != Effect.READ && statement.effect() != Effect.SELECT);
  }

  private static MethodSpec.Builder start(Call call, String db) {
    return MethodSpec.methodBuilder(call.name())
        .addJavadoc("$L\n", call.javadoc())
        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
        .returns(call.returns())
        .addParameter(Db.class, db);
  }

  static String returnKeyword(Call call) {
    return call.returns().equals(TypeName.VOID) ? "" : "return ";
  }
}

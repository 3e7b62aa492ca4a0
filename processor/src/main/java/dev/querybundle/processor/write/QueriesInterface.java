package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Db;
import dev.querybundle.processor.model.Calls;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.Generated;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;

/**
 * Writes the interface that {@code $interface} names: one method for each query, and {@code on}.
 */
final class QueriesInterface {
  // No name of a user's has an underscore inside, so none can hide this one.
  private static final String DB = "on_db";

  private QueriesInterface() {}

  static TypeSpec.Builder write(JavaClass javaClass, List<QueryModel> queries) {
    ClassName name = TypeNames.of(javaClass);
    TypeSpec.Builder type =
        TypeSpec.interfaceBuilder(name)
            .addAnnotation(Generated.class)
            .addJavadoc("The queries of this package, as one type to inject.\n")
            .addModifiers(Modifier.PUBLIC);
    TypeSpec.Builder implementation = TypeSpec.anonymousClassBuilder("").addSuperinterface(name);
    boolean hidesDb =
        queries.stream()
            .flatMap(query -> query.parameters().stream())
            .anyMatch(each -> each.javaName().equals("db"));
    String db = hidesDb ? DB : "db";
    for (QueryModel query : queries) {
      ClassName home = TypeNames.of(query.javaClass());
      CallMethods methods = new CallMethods(query, home.nestedClass("Params"));
      CallMethods.Call call = methods.call(query.calls().usual());
      List<ParameterSpec> parameters =
          query.calls().usual() == Calls.Method.PAGE
              ? methods.pageParameters()
              : parameters(query, home);
      String description = query.query().description().strip();
      type.addMethod(
          method(query, call, parameters)
              .addJavadoc(
                  "$L$L\n\n@see $T\n",
                  description.isEmpty() ? "" : JavaText.javadoc(description) + "\n\n<p>",
                  call.javadoc(),
                  home)
              .addModifiers(Modifier.ABSTRACT)
              .build());
      implementation.addMethod(
          method(query, call, parameters)
              .addAnnotation(Override.class)
              // An anonymous class can carry no marker of its own.
              .addAnnotation(Generated.class)
              .addStatement(
                  "$L$T.$L($L$L)",
                  CallMethods.returnKeyword(call),
                  home,
                  call.name(),
                  db,
                  parameters.stream().map(each -> ", " + each.name()).collect(Collectors.joining()))
              .build());
    }
    return type.addMethod(
        MethodSpec.methodBuilder("on")
            .addJavadoc("Returns the queries as they run on this database or transaction.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
            .returns(name)
            .addParameter(Db.class, db)
            .addStatement("$T.requireNonNull($L)", Objects.class, db)
            .addCode("return $L;\n", implementation.build())
            .build());
  }

  private static List<ParameterSpec> parameters(QueryModel query, ClassName home) {
    // In a script without capitals, a value may be named as its query's class is, and would hide
    // it.
    boolean values =
        query.calls().takesValues()
            && query.parameters().stream()
                .noneMatch(each -> each.javaName().equals(home.simpleName()));
    return values
        ? query.parameters().stream()
            .map(each -> ParameterSpec.builder(TypeNames.component(each), each.javaName()).build())
            .toList()
        : List.of(ParameterSpec.builder(home.nestedClass("Params"), "params").build());
  }

  private static MethodSpec.Builder method(
      QueryModel query, CallMethods.Call call, List<ParameterSpec> parameters) {
    return MethodSpec.methodBuilder(JavaNames.member(query.query().name()))
        .addModifiers(Modifier.PUBLIC)
        .returns(call.returns())
        .addParameters(parameters);
  }
}

package dev.querybundle.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Bundle;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;

/** Writes {@code Queries}, which finds a package's queries by name without loading them all. */
final class QueriesClass {
  // A method holds 64 KB of code, and a class 65,535 constants.
  private static final int MOST_IN_ONE_CLASS = 500;

  private QueriesClass() {}

  static TypeSpec.Builder write(BundleModel bundle) {
    ClassName name = ClassName.get(bundle.packageName(), "Queries");
    TypeSpec.Builder type =
        TypeSpec.classBuilder(name)
            .addAnnotation(marker(bundle))
            .addJavadoc("The queries of this package.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build());
    FieldSpec.Builder field =
        FieldSpec.builder(Bundle.class, "BUNDLE", Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
            .addJavadoc("Every query by name, for the JSON adapter.\n");
    List<QueryModel> queries = bundle.listedQueries();
    if (queries.isEmpty()) {
      return type.addField(
          field.initializer("$T.of($T.of())", QueryIndex.class, List.class).build());
    }
    if (queries.size() <= MOST_IN_ONE_CLASS) {
      return type.addField(field.initializer(bundleOf(queries, name)).build())
          .addMethod(lookUp(queries));
    }
    List<CodeBlock> parts = new ArrayList<>();
    for (int start = 0; start < queries.size(); start += MOST_IN_ONE_CLASS) {
      List<QueryModel> some =
          queries.subList(start, Math.min(queries.size(), start + MOST_IN_ONE_CLASS));
      ClassName part = name.nestedClass("Part_" + (parts.size() + 1));
      type.addType(
          TypeSpec.classBuilder(part)
              .addAnnotation(Generated.class)
              .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
              .addField(
                  FieldSpec.builder(Bundle.class, "BUNDLE", Modifier.STATIC, Modifier.FINAL)
                      .initializer(bundleOf(some, part))
                      .build())
              .addMethod(lookUp(some))
              .build());
      parts.add(CodeBlock.of("$T.BUNDLE", part));
    }
    return type.addField(
        field.initializer("$T.concat($L)", Bundle.class, JavaLiterals.lines(parts)).build());
  }

  /** Lists the typed ids, since a package that shares them sees only class files. */
  private static AnnotationSpec marker(BundleModel bundle) {
    AnnotationSpec.Builder marker = AnnotationSpec.builder(Generated.class);
    for (Declaration declaration : bundle.declarations()) {
      if (declaration instanceof Declaration.RecordType id && id.keyOf() != null) {
        marker.addMember("ids", JavaLiterals.of(id.keyOf() + "=" + id.javaClass().simpleName()));
      }
    }
    return marker.build();
  }

  private static CodeBlock bundleOf(List<QueryModel> queries, ClassName home) {
    CodeBlock names = JavaLiterals.of(queries.stream().map(query -> query.query().name()).toList());
    return CodeBlock.of(
        "$T.of($L)",
        QueryIndex.class,
        JavaLiterals.lines(List.of(names, CodeBlock.of("$T::query", home))));
  }

  private static MethodSpec lookUp(List<QueryModel> queries) {
    CodeBlock.Builder cases = CodeBlock.builder().add("return switch (name) {\n$>");
    queries.forEach(
        query ->
            cases.add(
                "case $L -> $T.QUERY;\n",
                JavaLiterals.of(query.query().name()),
                TypeNames.of(query.javaClass())));
    cases.add("default -> throw new $T(name);\n$<};\n", IllegalArgumentException.class);
    return MethodSpec.methodBuilder("query")
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
        .returns(Query.class)
        .addParameter(String.class, "name")
        .addCode(cases.build())
        .build();
  }
}

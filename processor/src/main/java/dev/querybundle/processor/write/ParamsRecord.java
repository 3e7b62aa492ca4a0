package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Patch;
import dev.querybundle.internal.check.Branches;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.ValueSteps;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Writes a query's {@code Params}, and the method that hands one to the runtime. */
record ParamsRecord(QueryModel model, ParameterFields fields, Conversions conversions) {
  ClassName name() {
    return TypeNames.of(model.javaClass()).nestedClass("Params");
  }

  void addTo(TypeSpec.Builder queryClass, boolean jackson) {
    List<ParameterModel> parameters = model.parameters();
    Map<String, TypeName> components = new LinkedHashMap<>();
    parameters.forEach(each -> components.put(each.javaName(), TypeNames.component(each)));
    TypeSpec.Builder type =
        DeclarationWriter.record(name(), javadoc(), components)
            .addAnnotations(
                Suppressions.forRecord(
                    parameters.stream()
                        .filter(parameter -> !parameter.isPatch())
                        .map(ParameterModel::javaType)
                        .toList()));
    CodeBlock checks = checks();
    if (!checks.isEmpty()) {
      type.addMethod(
          MethodSpec.compactConstructorBuilder()
              .addJavadoc("Checks the constraints.\n")
              .addModifiers(Modifier.PUBLIC)
              .addCode(checks)
              .build());
    }
    if (model.calls().hasBuilder()) {
      new StagedBuilder(model, fields, conversions).addTo(type, queryClass);
    }
    if (parameters.stream().anyMatch(parameter -> parameter.javaType().mayHoldBytes())) {
      type.addMethods(DeclarationWriter.byContent(name(), components.keySet()));
    }
    if (parameters.stream().anyMatch(each -> each.parameter().isSecret())) {
      type.addMethod(toStringWithoutSecrets());
    }
    if (jackson) {
      JacksonForm.addToParams(type, name(), model);
    }
    queryClass.addMethod(binder()).addType(type.build());
  }

  private MethodSpec toStringWithoutSecrets() {
    CodeBlock.Builder text = CodeBlock.builder();
    String before = "Params[";
    for (ParameterModel each : model.parameters()) {
      String label = before + each.javaName() + "=";
      text.add(
          each.parameter().isSecret()
              ? CodeBlock.of("$S$W+ ", label + "<secret>")
              : CodeBlock.of("$S + $L$W+ ", label, each.javaName()));
      before = ", ";
    }
    return MethodSpec.methodBuilder("toString")
        .addAnnotation(Override.class)
        .addModifiers(Modifier.PUBLIC)
        .returns(String.class)
        .addStatement("return $L$S", text.build(), "]")
        .build();
  }

  private MethodSpec binder() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("bind")
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .addParameter(name(), "params")
            .addParameter(Arguments.class, "arguments");
    int index = 0;
    for (ParameterModel parameter : model.parameters()) {
      CodeBlock component = CodeBlock.of("params.$L()", parameter.javaName());
      if (parameter.isPatch() && parameter.type().mapping() == null) {
        method.addStatement("arguments.setIfGiven($L, $L)", index++, component);
      } else if (parameter.isPatch()) {
        method
            .beginControlFlow("if ($L.isGiven())", component)
            .addStatement("arguments.set($L, $L)", index++, stored(parameter, component))
            .endControlFlow();
      } else {
        method.addStatement(
            "arguments.$L($L, $L)",
            parameter.parameter().isOptional() ? "setIfPresent" : "set",
            index++,
            stored(parameter, component));
      }
    }
    return method.build();
  }

  private CodeBlock checks() {
    CodeBlock.Builder code = CodeBlock.builder();
    for (ParameterModel parameter : model.parameters()) {
      CodeBlock field = fields.of(parameter.parameter());
      CodeBlock component = CodeBlock.of("$L", parameter.javaName());
      JavaType type = parameter.javaType();
      // These are looked into before they are checked.
      if (parameter.isPatch()
          || (!type.nullable() && (type.list() || parameter.type().mapping() != null))) {
        code.addStatement("$T.required($L, $L)", ValueSteps.class, field, component);
      }
      if (type.list() && parameter.isPatch()) {
        code.addStatement(
            "$1L = $1L.isGiven() ? $2T.of($3T.$4L($1L.value())) : $1L",
            component,
            Patch.class,
            ValueSteps.class,
            Conversions.copier(type));
      } else if (type.list()) {
        code.addStatement(
            "$1L = $2T.$3L($1L)", component, ValueSteps.class, Conversions.copier(type));
      }
      if (canBeInvalid(parameter) && !(parameter.type().mapping() instanceof Mapping.Supplied)) {
        code.addStatement("$L.check($L)", field, stored(parameter, component));
      }
    }
    for (ParameterModel parameter : model.parameters()) {
      List<String> others = Branches.others(parameter.parameter().branches());
      if (!others.isEmpty()) {
        List<String> names =
            Stream.concat(Stream.of(parameter.parameter().name()), others.stream()).toList();
        code.addStatement(
            "$L.checkBranch($L)",
            fields.of(parameter.parameter()),
            JavaLiterals.joined(names, this::effectiveValue));
      }
    }
    return code.build();
  }

  private static boolean canBeInvalid(ParameterModel model) {
    Parameter parameter = model.parameter();
    JavaType type = model.javaType();
    if (model.type().mapping() instanceof Mapping.GeneratedEnum generated
        && !generated.open()
        && !type.list()) {
      return parameter.min() != null || parameter.max() != null || parameter.pattern() != null;
    }
    boolean anyValueWillDo =
        !type.list()
            && (parameter.type().kind() == Kind.INTEGER || parameter.type().kind() == Kind.BOOLEAN);
    return !anyValueWillDo
        || parameter.min() != null
        || parameter.max() != null
        || !parameter.allowed().isEmpty();
  }

  /** A parameter's stored value, or the default that stands in for it. */
  private CodeBlock effectiveValue(String name) {
    ParameterModel parameter =
        model.parameters().stream()
            .filter(candidate -> candidate.parameter().name().equals(name))
            .findFirst()
            .orElseThrow();
    CodeBlock component = CodeBlock.of("$L", parameter.javaName());
    if (!parameter.parameter().isOptional() || !parameter.parameter().defaultValue().isGiven()) {
      return stored(parameter, component);
    }
    return CodeBlock.of(
        parameter.isPatch() ? "$L.isGiven() ? $L : $L" : "$L != null ? $L : $L",
        component,
        stored(parameter, component),
        CodeBlock.of("$L.defaultValue().value()", fields.of(parameter.parameter())));
  }

  private CodeBlock stored(ParameterModel parameter, CodeBlock component) {
    CodeBlock value = parameter.isPatch() ? CodeBlock.of("$L.value()", component) : component;
    if (!parameter.fields().isEmpty()) {
      // No name of a user's has an underscore inside.
      CodeBlock row =
          JavaLiterals.joined(
              parameter.fields(),
              field ->
                  conversions.toStored(
                      CodeBlock.of("one_item.$L()", field.javaName()),
                      field.type(),
                      field.type().javaType(false)));
      return CodeBlock.of(
          "$T.mapEach$L($L, one_item -> $T.<Object>asList($L))",
          ValueSteps.class,
          parameter.javaType().nullable() ? "OrNull" : "",
          value,
          Arrays.class,
          row);
    }
    CodeBlock stored = conversions.toStored(value, parameter.type(), parameter.javaType());
    // The constructor has no Db to ask for a supplied converter, so the check waits for the call.
    return parameter.type().mapping() instanceof Mapping.Supplied
        ? CodeBlock.of(
            "$T.checked($L, $L)", ValueSteps.class, fields.of(parameter.parameter()), stored)
        : stored;
  }

  private String javadoc() {
    StringBuilder doc = new StringBuilder("The query's parameters.\n");
    String gap = "\n";
    for (ParameterModel parameter : model.parameters()) {
      if (!parameter.description().isBlank()) {
        doc.append(gap)
            .append("@param ")
            .append(parameter.javaName())
            .append(' ')
            .append(JavaText.javadoc(parameter.description().strip()))
            .append('\n');
        gap = "";
      }
    }
    return doc.toString();
  }
}

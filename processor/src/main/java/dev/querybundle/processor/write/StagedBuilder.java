package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Patch;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.ValueSteps;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;

/**
 * Writes {@code Params.builder()}: an interface for each required value, which leads to the next,
 * so that {@code build} cannot be reached while one is missing.
 */
final class StagedBuilder {
  // Past this many setters in all, optional values are set on the last stage alone.
  private static final int MOST_REPEATED_SETTERS = 200;

  private final List<ParameterModel> parameters;
  private final List<ParameterModel> required;
  private final List<ParameterModel> others;
  private final ParameterFields fields;
  private final Conversions conversions;
  private final Components components;
  private final ClassName params;
  private final List<ClassName> stages = new ArrayList<>();
  private final ClassName implementation;

  StagedBuilder(QueryModel model, ParameterFields fields, Conversions conversions) {
    this.parameters = model.parameters();
    this.required = parameters.stream().filter(ParameterModel::isRequired).toList();
    this.others = parameters.stream().filter(parameter -> !parameter.isRequired()).toList();
    this.fields = fields;
    this.conversions = conversions;
    this.components = new Components(model);
    JavaClass home = model.javaClass().nested("Params");
    this.params = TypeNames.of(home);
    NameAllocator names = new NameAllocator();
    // A stage must not hide the class around it, or that of a value.
    names.newName(model.javaClass().simpleName());
    parameters.forEach(parameter -> names.newName(parameter.javaType().base().simpleName()));
    for (ParameterModel parameter : required) {
      String name = JavaNames.type("needs_" + parameter.javaName());
      stages.add(params.nestedClass(names.newName(name.length() > 100 ? "NeedsValue" : name)));
    }
    stages.add(params.nestedClass("Builder"));
    // No name of a user's has an underscore inside.
    this.implementation =
        components.hideAPackage()
            ? params.peerClass("Params_Stages")
            : params.nestedClass(names.newName("Stages"));
  }

  void addTo(TypeSpec.Builder type, TypeSpec.Builder queryClass) {
    type.addMethod(
        MethodSpec.methodBuilder("builder")
            .addJavadoc("Returns a builder, which asks for the required values in order.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
            .returns(stages.get(0))
            .addStatement("return new $T()", implementation)
            .build());
    for (int stage = 0; stage < stages.size(); stage++) {
      type.addType(stage(stage));
    }
    (components.hideAPackage() ? queryClass : type).addType(implementation());
  }

  private TypeSpec stage(int index) {
    boolean last = index == required.size();
    TypeSpec.Builder stage =
        TypeSpec.interfaceBuilder(stages.get(index))
            .addAnnotation(Generated.class)
            .addModifiers(Modifier.PUBLIC);
    if (!last) {
      declareSetters(stage, required.get(index), stages.get(index + 1));
    }
    if (last || required.size() * others.size() <= MOST_REPEATED_SETTERS) {
      others.forEach(parameter -> declareSetters(stage, parameter, stages.get(index)));
    }
    if (last) {
      stage.addMethod(
          MethodSpec.methodBuilder("build")
              .addJavadoc("Checks the constraints and returns the parameters.\n")
              .addModifiers(Modifier.PUBLIC, Modifier.ABSTRACT)
              .returns(params)
              .build());
    }
    return stage.build();
  }

  private static void declareSetters(
      TypeSpec.Builder stage, ParameterModel parameter, ClassName next) {
    String onNull =
        parameter.parameter().isNullable() ? "Null is SQL NULL.\n" : "Null leaves it out.\n";
    for (JavaType type : setterTypes(parameter)) {
      stage.addMethod(
          setter(parameter, type, next)
              .addJavadoc(type.nullable() ? onNull : "")
              .addModifiers(Modifier.ABSTRACT)
              .build());
    }
  }

  private TypeSpec implementation() {
    TypeSpec.Builder type =
        TypeSpec.classBuilder(implementation)
            .addAnnotation(Generated.class)
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
            .addSuperinterfaces(stages);
    for (ParameterModel parameter : parameters) {
      type.addField(field(parameter));
      for (JavaType given : setterTypes(parameter)) {
        CodeBlock value =
            parameter.isPatch()
                ? CodeBlock.of("$T.of($L)", Patch.class, parameter.javaName())
                : CodeBlock.of("$L", parameter.javaName());
        type.addMethod(
            setter(parameter, given, implementation)
                .addAnnotation(Override.class)
                .addStatement("this.$L = $L", components.fieldFor(parameter), value)
                .addStatement("return this")
                .build());
      }
    }
    CodeBlock arguments =
        JavaLiterals.joined(
            parameters,
            parameter ->
                startsAsNull(parameter)
                    ? CodeBlock.of(
                        "$T.required($L, $L)",
                        ValueSteps.class,
                        fields.of(parameter.parameter()),
                        components.fieldFor(parameter))
                    : CodeBlock.of("$L", components.fieldFor(parameter)));
    return type.addMethod(
            MethodSpec.methodBuilder("build")
                .addAnnotation(Override.class)
                .addModifiers(Modifier.PUBLIC)
                .returns(params)
                .addStatement("return new $T($L)", params, arguments)
                .build())
        .build();
  }

  private FieldSpec field(ParameterModel parameter) {
    TypeName type = TypeNames.component(parameter);
    FieldSpec.Builder field =
        FieldSpec.builder(
            startsAsNull(parameter) ? TypeNames.nullable(type) : type,
            components.fieldFor(parameter),
            Modifier.PRIVATE);
    Object byDefault = parameter.parameter().defaultValue().value();
    if (parameter.isPatch()) {
      field.initializer("$T.absent()", Patch.class);
    } else if (byDefault != null && !parameter.parameter().isOptional()) {
      field.initializer(
          conversions.fromStored(
              JavaLiterals.of(byDefault), parameter.type(), parameter.javaType().orNull(false)));
    }
    return field.build();
  }

  private static boolean startsAsNull(ParameterModel parameter) {
    return parameter.isRequired()
        && !parameter.javaType().nullable()
        && parameter.javaType().primitive().isEmpty();
  }

  /** Java does not widen and box at once, so {@code limit(10)} needs a setter that takes a long. */
  private static List<JavaType> setterTypes(ParameterModel parameter) {
    JavaType type = parameter.javaType();
    boolean boxedNumber = type.nullable() && type.orNull(false).isPrimitiveNumber();
    return boxedNumber ? List.of(type, type.orNull(false)) : List.of(type);
  }

  private static MethodSpec.Builder setter(
      ParameterModel parameter, JavaType type, ClassName returns) {
    return MethodSpec.methodBuilder(parameter.javaName())
        .addModifiers(Modifier.PUBLIC)
        .returns(returns)
        .addParameter(TypeNames.of(type), parameter.javaName());
  }
}

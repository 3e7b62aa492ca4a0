package dev.querybundle.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Parameter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The constants that describe a query's parameters. */
final class ParameterFields {
  private final Map<String, FieldSpec> fields = new LinkedHashMap<>();

  ParameterFields(
      List<ParameterModel> parameters,
      NameAllocator names,
      Conversions conversions,
      LabelLists labels,
      Initializers initializers) {
    for (ParameterModel model : parameters) {
      String name = model.parameter().name();
      fields.put(
          name,
          DeclarationWriter.constant(
                  TypeName.get(Parameter.class), names.newName(JavaNames.constant(name) + "_PARAM"))
              .initializer(
                  "\n$>$>$L$<$<",
                  initializers.of(Parameter.class, describe(model, conversions, labels)))
              .build());
    }
  }

  Collection<FieldSpec> all() {
    return fields.values();
  }

  CodeBlock of(Parameter parameter) {
    return CodeBlock.of("$N", Objects.requireNonNull(fields.get(parameter.name())));
  }

  private static CodeBlock describe(
      ParameterModel model, Conversions conversions, LabelLists labels) {
    Parameter parameter = model.parameter();
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.$L($L, $L",
                Parameter.class,
                parameter.form().name().toLowerCase(Locale.ROOT),
                JavaLiterals.of(parameter.query()),
                JavaLiterals.of(parameter.name()))
            .add(
                parameter.form().isIdentifier()
                    ? CodeBlock.of(")")
                    : CodeBlock.of(", $L)", JavaLiterals.type(parameter.type(), labels)))
            .add("$>$>");
    for (CodeBlock refinement : refinements(model, conversions, labels)) {
      code.add("\n.$L", refinement);
    }
    return code.add("$<$<").build();
  }

  private static List<CodeBlock> refinements(
      ParameterModel model, Conversions conversions, LabelLists labels) {
    Parameter parameter = model.parameter();
    List<CodeBlock> calls = new ArrayList<>();
    if (parameter.isNullable()) {
      calls.add(CodeBlock.of("nullable()"));
    }
    if (parameter.isOptional()) {
      calls.add(CodeBlock.of("optional()"));
    }
    if (parameter.min() != null || parameter.max() != null) {
      calls.add(CodeBlock.of("range($S, $S)", parameter.min(), parameter.max()));
    }
    if (parameter.pattern() != null) {
      calls.add(CodeBlock.of("matching($L)", JavaLiterals.of(parameter.pattern())));
    }
    if (!parameter.allowed().isEmpty()) {
      calls.add(
          CodeBlock.of("oneOf($L)", JavaLiterals.joined(parameter.allowed(), JavaLiterals::of)));
    }
    if (!parameter.phrases().isEmpty()) {
      calls.add(
          CodeBlock.of(
              "phrases($L)",
              JavaLiterals.joined(
                  parameter.allowed(), name -> JavaLiterals.of(parameter.phrases().get(name)))));
    }
    if (parameter.isFlag()) {
      calls.add(CodeBlock.of("flag()"));
    }
    if (!model.fields().isEmpty()) {
      calls.add(
          CodeBlock.of(
              "ofRows($L)",
              JavaLiterals.lines(
                  model.fields().stream()
                      .map(field -> describe(field, conversions, labels))
                      .toList())));
    }
    parameter.branches().forEach(branch -> calls.add(branch(branch)));
    if (parameter.defaultValue().isGiven()) {
      calls.add(CodeBlock.of("orElse($L)", JavaLiterals.of(parameter.defaultValue().value())));
    }
    if (parameter.postgresType() != null) {
      calls.add(CodeBlock.of("postgres($L)", JavaLiterals.of(parameter.postgresType())));
    }
    if (parameter.storedBits() != Long.SIZE) {
      calls.add(CodeBlock.of("storedInBits($L)", parameter.storedBits()));
    }
    if (parameter.isSecret()) {
      calls.add(CodeBlock.of("secret()"));
    }
    Mapping mapping = model.type().mapping();
    if (mapping instanceof Mapping.Converted
        || mapping instanceof Mapping.Usual
        || mapping instanceof Mapping.JsonRecord
        || (mapping instanceof Mapping.Wrapper wrapper && !wrapper.generated())) {
      calls.add(
          CodeBlock.of(
              "parsedBy($T.class, $L)",
              model.type().scalar().javaClass(),
              conversions.parser(mapping, model.type())));
    }
    return calls;
  }

  private static CodeBlock branch(Parameter.Branch branch) {
    List<Object> arguments =
        Stream.concat(Stream.of(branch.other(), branch.key()), branch.allowed().stream()).toList();
    return CodeBlock.of("when($L)", JavaLiterals.joined(arguments, JavaLiterals::of));
  }
}

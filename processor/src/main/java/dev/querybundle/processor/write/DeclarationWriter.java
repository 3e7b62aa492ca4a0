package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.ValueSteps;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** Writes records and enums. */
final class DeclarationWriter {
  private DeclarationWriter() {}

  static TypeSpec.Builder write(Declaration declaration) {
    return declaration instanceof Declaration.EnumType type
        ? enumType(type)
        : recordType((Declaration.RecordType) declaration);
  }

  private static TypeSpec.Builder recordType(Declaration.RecordType record) {
    ClassName name = TypeNames.of(record.javaClass());
    Map<String, TypeName> components = new LinkedHashMap<>();
    record.components().forEach(each -> components.put(each.name(), TypeNames.of(each.type())));
    List<JavaType> types = record.components().stream().map(Declaration.Component::type).toList();
    TypeSpec.Builder type =
        record(name, JavaText.javadoc(record.description()) + "\n", components)
            .addAnnotations(Suppressions.forRecord(types));
    return types.stream().anyMatch(JavaType::mayHoldBytes)
        ? type.addMethods(byContent(name, components.keySet()))
        : type;
  }

  static TypeSpec.Builder record(ClassName name, String javadoc, Map<String, TypeName> components) {
    MethodSpec.Builder header = MethodSpec.constructorBuilder();
    components.forEach((component, type) -> header.addParameter(type, component));
    return TypeSpec.recordBuilder(name)
        .addAnnotation(Generated.class)
        .addJavadoc("$L", javadoc)
        .addModifiers(Modifier.PUBLIC)
        .recordConstructor(header.build());
  }

  static FieldSpec.Builder constant(TypeName type, String name) {
    return FieldSpec.builder(type, name, Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL);
  }

  static TypeSpec openRow(JavaClass javaClass) {
    ClassName name = TypeNames.of(javaClass);
    TypeName values =
        TypeNames.generic(
            Map.class, ClassName.get(String.class), TypeNames.nullable(ClassName.OBJECT));
    return record(
            name, "A row of the result: the chosen columns by name.\n", Map.of("values", values))
        .addMethods(byContent(name, List.of("values")))
        .build();
  }

  /** {@code equals} and {@code hashCode} for a record that may hold a {@code byte[]}. */
  static List<MethodSpec> byContent(ClassName record, Collection<String> components) {
    CodeBlock.Builder comparison =
        CodeBlock.builder().add("return other instanceof $T that$>$>", record);
    components.forEach(
        name -> comparison.add("\n&& $1T.equal(this.$2L, that.$2L)", ValueSteps.class, name));
    return List.of(
        MethodSpec.methodBuilder("equals")
            .addAnnotation(Override.class)
            .addModifiers(Modifier.PUBLIC)
            .returns(boolean.class)
            .addParameter(TypeNames.nullable(ClassName.OBJECT), "other")
            .addCode(comparison.add(";$<$<\n").build())
            .build(),
        MethodSpec.methodBuilder("hashCode")
            .addAnnotation(Override.class)
            .addModifiers(Modifier.PUBLIC)
            .returns(int.class)
            .addStatement(
                "return $T.hash($L)",
                ValueSteps.class,
                JavaLiterals.joined(components, name -> CodeBlock.of("$L", name)))
            .build());
  }

  private static TypeSpec.Builder enumType(Declaration.EnumType declaration) {
    ClassName name = TypeNames.of(declaration.javaClass());
    TypeSpec.Builder type =
        TypeSpec.enumBuilder(name)
            .addAnnotation(Generated.class)
            .addJavadoc("The values of $L.\n", JavaText.javadoc(declaration.subject()))
            .addModifiers(Modifier.PUBLIC);
    declaration
        .values()
        .forEach(
            (constant, value) ->
                type.addEnumConstant(
                    constant,
                    TypeSpec.anonymousClassBuilder("$L", JavaLiterals.of(value)).build()));
    if (declaration.open()) {
      addUnknown(type, name, Declaration.EnumType.unknownBeside(declaration.values()));
    }
    // A constant may have any name in capitals, and would hide a field or a type of that name.
    boolean hidden = declaration.values().containsKey(name.simpleName());
    return type.addField(
            constant(TypeNames.generic(Map.class, ClassName.get(String.class), name), "byValue")
                .initializer(
                    "$Z$T.index($L, $L)",
                    ValueSteps.class,
                    declaration.open()
                        ? CodeBlock.of(
                            "$T.copyOf(values(), $L)", Arrays.class, declaration.values().size())
                        : CodeBlock.of("values()"),
                    hidden
                        ? CodeBlock.of("constant -> constant.value")
                        : CodeBlock.of("$T::value", name))
                .build())
        .addField(String.class, "value", Modifier.PRIVATE, Modifier.FINAL)
        .addMethod(
            MethodSpec.constructorBuilder()
                .addParameter(String.class, "value")
                .addStatement("this.value = value")
                .build())
        .addMethod(
            MethodSpec.methodBuilder("of")
                .addJavadoc("Returns the constant for a value, or throws error 2020.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .returns(name)
                .addParameter(String.class, "value")
                .addCode(
                    "return $T.choose(byValue, $L, value);\n",
                    ValueSteps.class,
                    JavaLiterals.of(declaration.subject()))
                .build())
        .addMethod(
            MethodSpec.methodBuilder("value")
                .addJavadoc("Returns the value as it is spelt in SQL and JSON.\n")
                .addModifiers(Modifier.PUBLIC)
                .returns(String.class)
                .addStatement("return value")
                .build());
  }

  /** Its value is no label, so the check of a parameter refuses it. */
  private static void addUnknown(TypeSpec.Builder type, ClassName name, String unknown) {
    type.addEnumConstant(
            unknown,
            TypeSpec.anonymousClassBuilder("$S", unknown)
                .addJavadoc(
                    "Any label that was unknown at build time. As a parameter it is error 2020.\n")
                .build())
        .addMethod(
            MethodSpec.methodBuilder("ofStored")
                .addJavadoc(
                    "Returns the constant for a label that was read, or {@link #$L}.\n", unknown)
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .returns(name)
                .addParameter(String.class, "value")
                .addStatement("return byValue.getOrDefault(value, $L)", unknown)
                .build());
  }
}

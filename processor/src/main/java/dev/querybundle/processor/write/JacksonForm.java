package dev.querybundle.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Patch;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.ValueSteps;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * Writes the private class of fields that Jackson reads and writes in place of a record.
 * Annotations on the record itself could not tell a missing member from a null one, nor convert a
 * value.
 */
final class JacksonForm {
  private static final CodeBlock NULL = CodeBlock.of("null");

  private final ClassName record;
  private final ClassName name;
  private final Conversions conversions;
  private final JacksonValues values;
  private final List<FieldSpec> fields = new ArrayList<>();
  private final CodeBlock.Builder writing = CodeBlock.builder();
  private final List<CodeBlock> reading = new ArrayList<>();

  /** Starts on a record that this query uses. */
  JacksonForm(ClassName record, QueryModel query) {
    this.record = record;
    // No name of a user's has an underscore inside. Cut short, since it adds to a file's name.
    this.name =
        record.nestedClass("Jackson_" + record.simpleName().replaceFirst("(?s)(.{8}).*", "$1"));
    this.conversions =
        new Conversions(
            new NameAllocator(), new Components(query), LabelLists.suiting(Stream.empty()));
    this.values = new JacksonValues(conversions);
  }

  static void addToParams(TypeSpec.Builder type, ClassName params, QueryModel query) {
    JacksonForm form = new JacksonForm(params, query);
    query.parameters().forEach(form::addParameter);
    form.addTo(type);
  }

  /** Adds a member that may be missing only if it may be null. */
  void addMember(String member, JacksonValues.Value value, boolean writesNull) {
    addField(member, TypeNames.boxed(value.seen().orNull(false)), writesNull);
    writing.addStatement(
        "form.$L = $L", member, values.write(value, CodeBlock.of("source.$L()", member)));
    reading.add(read(member, value, CodeBlock.of("this.$L", member)));
  }

  private void addParameter(ParameterModel model) {
    Parameter parameter = model.parameter();
    String member = model.javaName();
    JacksonValues.Value value =
        model.fields().isEmpty()
            ? JacksonValues.Value.of(model.javaType(), model.type())
            : new JacksonValues.Value(model.javaType(), null);
    if (!parameter.isNullable() && (parameter.isOptional() || model.isRequired())) {
      addMember(member, value, false);
      return;
    }
    // Jackson leaves the field null for a missing member, and gives an empty reference for null.
    addField(
        member,
        TypeNames.generic(AtomicReference.class, TypeNames.boxed(value.seen().orNull(true))),
        false);
    CodeBlock written =
        CodeBlock.of(
            "new $T<>($L)",
            AtomicReference.class,
            values.write(
                value,
                CodeBlock.of(model.isPatch() ? "source.$L().value()" : "source.$L()", member)));
    CodeBlock given = read(member, value, CodeBlock.of("this.$L.get()", member));
    if (model.isPatch()) {
      writing.addStatement("form.$1L = source.$1L().isGiven() ? $2L : null", member, written);
      reading.add(
          CodeBlock.of(
              "this.$1L == null ? $2T.absent() : $2T.of($3L)", member, Patch.class, given));
      return;
    }
    writing.addStatement("form.$L = $L", member, written);
    if (model.isRequired()) {
      reading.add(
          read(
              member,
              value,
              CodeBlock.of("$1T.member($2S, this.$2L).get()", ValueSteps.class, member)));
      return;
    }
    Object stored = parameter.defaultValue().value();
    CodeBlock byDefault =
        stored == null
            ? NULL
            : conversions.fromStored(
                JavaLiterals.of(stored), model.type(), model.javaType().orNull(false));
    // Beside a primitive default, the conditional would unbox a null.
    JavaType present = value.shape().orNull(false);
    if (stored != null && parameter.isNullable() && present.primitive().isPresent()) {
      byDefault = CodeBlock.of("$T.valueOf($L)", TypeNames.boxed(present), byDefault);
    }
    reading.add(CodeBlock.of("this.$L == null ? $L : $L", member, byDefault, given));
  }

  private CodeBlock read(String member, JacksonValues.Value value, CodeBlock field) {
    return values.read(
        value,
        value.shape().nullable()
            ? field
            : CodeBlock.of("$T.member($S, $L)", ValueSteps.class, member, field));
  }

  private void addField(String member, TypeName type, boolean writesNull) {
    fields.add(
        FieldSpec.builder(TypeNames.nullable(type), member, Modifier.PRIVATE)
            .addAnnotation(annotation("JsonProperty"))
            .addAnnotations(
                writesNull
                    ? List.of()
                    : List.of(
                        AnnotationSpec.builder(annotation("JsonInclude"))
                            .addMember("value", "$T.Include.NON_NULL", annotation("JsonInclude"))
                            .build()))
            .build());
  }

  void addTo(TypeSpec.Builder type) {
    // Jackson 3 would sort the members by name.
    AnnotationSpec order =
        AnnotationSpec.builder(annotation("JsonPropertyOrder"))
            .addMember(
                "value",
                "{$L}",
                JavaLiterals.joined(fields, field -> CodeBlock.of("$S", field.name())))
            .build();
    type.addMethod(creator(record, name).addStatement("return json.read()").build())
        .addMethod(value(name).addStatement("return $T.write(this)", name).build())
        .addType(
            TypeSpec.classBuilder(name)
                .addAnnotation(Generated.class)
                .addAnnotation(order)
                .addAnnotation(
                    AnnotationSpec.builder(SuppressWarnings.class)
                        .addMember("value", "$S", "NullAway")
                        .build())
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                .addFields(conversions.fields())
                .addFields(fields)
                .addMethod(
                    MethodSpec.methodBuilder("write")
                        .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
                        .returns(name)
                        .addParameter(record, "source")
                        .addStatement("$1T form = new $1T()", name)
                        .addCode(writing.build())
                        .addStatement("return form")
                        .build())
                .addMethod(
                    MethodSpec.methodBuilder("read")
                        .addModifiers(Modifier.PRIVATE)
                        .returns(record)
                        .addCode("return new $T($L);\n", record, JavaLiterals.lines(reading))
                        .build())
                .build());
  }

  /** The method by which Jackson makes a value of its {@code json}. */
  static MethodSpec.Builder creator(ClassName made, TypeName json) {
    ClassName creator = annotation("JsonCreator");
    return MethodSpec.methodBuilder("from_json")
        .addAnnotation(
            AnnotationSpec.builder(creator)
                .addMember("mode", "$T.Mode.DELEGATING", creator)
                .build())
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
        .returns(made)
        .addParameter(json, "json");
  }

  /** The method whose result Jackson writes. The underscore keeps it apart from any component. */
  static MethodSpec.Builder value(TypeName json) {
    return MethodSpec.methodBuilder("to_json")
        .addAnnotation(annotation("JsonValue"))
        .addModifiers(Modifier.PRIVATE)
        .returns(json);
  }

  private static ClassName annotation(String simpleName) {
    return ClassName.get("com.fasterxml.jackson.annotation", simpleName);
  }
}

package dev.querybundle.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.JsonCursor;
import dev.querybundle.spi.JsonRecords;
import dev.querybundle.spi.JsonShape;
import dev.querybundle.spi.Type;
import dev.querybundle.spi.ValueSteps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import javax.lang.model.element.Modifier;

/**
 * Writes the code that reads JSON into records, and takes the user's records apart to be written.
 */
final class JsonCode {
  /** A variable starts as null, and only the cursor knows that a required one will be set. */
  private static final AnnotationSpec UNCHECKED_NULLS =
      AnnotationSpec.builder(SuppressWarnings.class).addMember("value", "$S", "NullAway").build();

  private final NameAllocator names;
  private final Conversions conversions;
  private final LabelLists labels;

  /** Methods are written last, since one may need a converter while another is being made. */
  private final Deque<Supplier<MethodSpec>> pending = new ArrayDeque<>();

  JsonCode(NameAllocator names, Conversions conversions, LabelLists labels) {
    this.names = names;
    this.conversions = conversions;
    this.labels = labels;
  }

  static CodeBlock type(Type type, JsonShape shape, LabelLists labels) {
    List<CodeBlock> members =
        shape.members().stream()
            .map(
                member ->
                    CodeBlock.of(
                        "$T.$L($L, $L)",
                        Column.class,
                        member.nullable() ? "nullable" : "of",
                        JavaLiterals.of(member.name()),
                        JavaLiterals.type(member.type(), labels)))
            .toList();
    return CodeBlock.of(
        "$T.$L.holding($T.$L($L))",
        Type.class,
        type.kind(),
        JsonShape.class,
        shape.form().name().toLowerCase(Locale.ROOT),
        JavaLiterals.lines(members));
  }

  /** Reads a column of the current row. */
  CodeBlock column(Reading.Json json) {
    return CodeBlock.of(
        "row.getJson$L($L, json -> $L)",
        json.nullable() ? "OrNull" : "",
        json.column(),
        read(json, 0));
  }

  CodeBlock converter(Mapping.JsonRecord record) {
    return CodeBlock.of(
        "$T.converter($L)",
        JsonRecords.class,
        JavaLiterals.lines(
            List.of(
                JavaLiterals.type(record.type(), labels),
                CodeBlock.of("json -> $L", read(record.reading(), 0)),
                CodeBlock.of(
                    "value -> $L(value)",
                    splitter((Reading.Row) record.reading().content(), record.type())))));
  }

  /** The methods that the code made so far calls. */
  List<MethodSpec> methods() {
    List<MethodSpec> methods = new ArrayList<>();
    while (!pending.isEmpty()) {
      methods.add(pending.remove().get());
    }
    return methods;
  }

  private CodeBlock read(Reading reading, int depth) {
    if (reading instanceof Reading.Cell cell) {
      JavaType type = cell.javaType().orNull(false);
      CodeBlock stored =
          CodeBlock.of(
              "$L.get($T.class)",
              cursor(depth + type.dimensions()),
              cell.type().scalar().javaClass());
      for (int level = depth + type.dimensions(); level > depth; level--) {
        stored = CodeBlock.of("$L.list($L -> $L)", cursor(level - 1), cursor(level), stored);
      }
      return conversions.fromStored(stored, cell.type(), type);
    }
    Reading.Json json = (Reading.Json) reading;
    CodeBlock content =
        json.content() instanceof Reading.Row row
            ? CodeBlock.of("$L($L)", reader(row), cursor(depth + 1))
            : read(json.content(), depth + 1);
    return CodeBlock.of(
        "$L.$L($L -> $L)",
        cursor(depth),
        json.form().name().toLowerCase(Locale.ROOT),
        cursor(depth + 1),
        content);
  }

  private static String cursor(int depth) {
    return depth == 0 ? "json" : "json" + depth;
  }

  private String reader(Reading.Row row) {
    String name = names.newName("read" + row.javaClass().simpleName());
    pending.add(() -> readerMethod(name, row));
    return name;
  }

  private MethodSpec readerMethod(String name, Reading.Row row) {
    MethodSpec.Builder method =
        method(name).returns(TypeNames.of(row.javaClass())).addParameter(JsonCursor.class, "json");
    CodeBlock.Builder cases = CodeBlock.builder();
    List<CodeBlock> values = new ArrayList<>();
    for (Reading component : row.components()) {
      int index =
          component instanceof Reading.Cell cell
              ? cell.column()
              : ((Reading.Json) component).column();
      method.addCode("$T member$L = null;\n", typeOf(component), index);
      cases.add("case $1L -> member$1L = $2L;\n", index, read(component, 0));
      values.add(CodeBlock.of("member$L", index));
    }
    return method
        .beginControlFlow(
            "for (int index = json.nextMember(); index >= 0; index = json.nextMember())")
        .beginControlFlow("switch (index)")
        .addCode(cases.build())
        .addCode("default -> {}\n")
        .endControlFlow()
        .endControlFlow()
        .addCode(
            "return new $T($L);\n", TypeNames.of(row.javaClass()), CodeBlock.join(values, ",$W"))
        .build();
  }

  private static TypeName typeOf(Reading reading) {
    if (reading instanceof Reading.Json json && json.form() != JsonShape.Form.OBJECT) {
      TypeName item = typeOf(json.content());
      return json.form() == JsonShape.Form.LIST
          ? TypeNames.generic(List.class, item)
          : TypeNames.generic(Map.class, TypeName.get(String.class), item);
    }
    return TypeNames.boxed(reading.javaType().orNull(false));
  }

  /** Names a method that gives the stored values of a record's components. */
  private String splitter(Reading.Row row, Type type) {
    String name = names.newName("split" + row.javaClass().simpleName());
    pending.add(
        () -> {
          List<CodeBlock> values = new ArrayList<>();
          for (Column member : membersOf(type)) {
            values.add(
                stored(
                    CodeBlock.of("value.$L()", row.accessors().get(values.size())),
                    row.components().get(values.size()),
                    member.type(),
                    1));
          }
          return method(name)
              .returns(Object[].class)
              .addParameter(TypeNames.of(row.javaClass()), "value")
              .addCode("return new $T[] {$L};\n", Object.class, JavaLiterals.lines(values))
              .build();
        });
    return name;
  }

  /** Lets any null through, for the runtime to refuse by name. */
  private CodeBlock stored(CodeBlock value, Reading reading, Type type, int depth) {
    if (reading instanceof Reading.Cell cell) {
      return conversions.toStored(value, cell.type(), cell.javaType().orNull(true));
    }
    Reading.Json json = (Reading.Json) reading;
    CodeBlock item = CodeBlock.of("value$L", depth);
    CodeBlock each =
        json.content() instanceof Reading.Row row
            ? CodeBlock.of("$L($L)", splitter(row, type), item)
            : stored(item, json.content(), membersOf(type).get(0).type(), depth + 1);
    if (each.equals(item)) {
      return value;
    }
    CodeBlock step =
        switch (json.form()) {
          case OBJECT -> CodeBlock.of("$T.mapOrNull", ValueSteps.class);
          case LIST -> CodeBlock.of("$T.mapEachOrNull", ValueSteps.class);
          case MAP -> CodeBlock.of("$T.mapValuesOrNull", JsonRecords.class);
        };
    return CodeBlock.of("$L($L, $L -> $L)", step, value, item, each);
  }

  private static List<Column> membersOf(Type type) {
    return Objects.requireNonNull(type.shape()).members();
  }

  private static MethodSpec.Builder method(String name) {
    return MethodSpec.methodBuilder(name)
        .addAnnotation(UNCHECKED_NULLS)
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC);
  }
}

package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.spi.ValueSteps;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes enums, typed ids and rows readable and writable by Jackson. */
final class JacksonDeclarations {
  private JacksonDeclarations() {}

  static void addTo(TypeSpec.Builder type, Declaration declaration, List<QueryModel> queries) {
    ClassName name = TypeNames.of(declaration.javaClass());
    if (!(declaration instanceof Declaration.RecordType record)) {
      TypeName text = ClassName.get(String.class);
      type.addMethod(JacksonForm.creator(name, text).addStatement("return of(json)").build())
          .addMethod(JacksonForm.value(text).addStatement("return value").build());
    } else if (record.keyOf() != null) {
      addToId(type, name, record.components().get(0).type());
    } else {
      addToRow(type, record, queries);
    }
  }

  private static void addToId(TypeSpec.Builder type, ClassName name, JavaType key) {
    Class<?> time = JacksonValues.timeClass(key.base());
    TypeName json = time == null ? TypeNames.of(key) : ClassName.get(String.class);
    CodeBlock read = time == null ? CodeBlock.of("json") : CodeBlock.of("$T.parse(json)", time);
    CodeBlock written =
        time == null ? CodeBlock.of("value") : CodeBlock.of("$T.text(value)", ValueSteps.class);
    type.addMethod(
            JacksonForm.creator(name, json).addStatement("return new $T($L)", name, read).build())
        .addMethod(JacksonForm.value(json).addStatement("return $L", written).build());
  }

  /** How a component is stored is known from the first query that reads the row. */
  private static void addToRow(
      TypeSpec.Builder type, Declaration.RecordType record, List<QueryModel> queries) {
    for (QueryModel query : queries) {
      Reading.Row row =
          Stream.concat(
                  rows(query.result()),
                  query.parameters().stream()
                      .filter(each -> !each.fields().isEmpty())
                      .map(JacksonDeclarations::asRow))
              .filter(each -> each.javaClass().equals(record.javaClass()))
              .findFirst()
              .orElse(null);
      if (row != null) {
        JacksonForm form = new JacksonForm(TypeNames.of(record.javaClass()), query);
        for (int i = 0; i < record.components().size(); i++) {
          Declaration.Component component = record.components().get(i);
          JacksonValues.Value value =
              inside(row.components().get(i)) instanceof Reading.Cell cell
                  ? JacksonValues.Value.of(component.type(), cell.type())
                  : new JacksonValues.Value(component.type(), null);
          form.addMember(component.name(), value, true);
        }
        form.addTo(type);
        return;
      }
    }
  }

  private static Stream<Reading.Row> rows(@Nullable Reading reading) {
    return reading != null && inside(reading) instanceof Reading.Row row
        ? Stream.concat(
            Stream.of(row), row.components().stream().flatMap(JacksonDeclarations::rows))
        : Stream.empty();
  }

  /** The record or value of which a child holds one or several. */
  private static Reading inside(Reading reading) {
    return reading instanceof Reading.Child child
        ? inside(child.row())
        : reading instanceof Reading.Json json ? inside(json.content()) : reading;
  }

  /** The items of a list of pairs are written as rows are. */
  private static Reading.Row asRow(ParameterModel list) {
    return new Reading.Row(
        list.javaType().base(),
        list.fields().stream()
            .<Reading>map(field -> new Reading.Cell(0, field.type(), false))
            .toList());
  }
}

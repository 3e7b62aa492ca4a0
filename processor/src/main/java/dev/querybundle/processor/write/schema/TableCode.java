package dev.querybundle.processor.write.schema;

import com.palantir.javapoet.CodeBlock;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Table;

/** Writes the expression that describes a table to {@code verify}. */
final class TableCode {
  private TableCode() {}

  static CodeBlock of(Table table) {
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.$L($L, $L$>$>",
                Table.class,
                table.view() ? "view" : "of",
                JavaText.string(table.schema()),
                JavaText.string(table.name()));
    LabelLists labels = LabelLists.suiting(table.fields().stream().map(Table.Field::labels));
    table.fields().forEach(field -> code.add(",\n$L", field(field, labels)));
    return code.add(")$<$<").build();
  }

  /** How many values the expression holds. */
  static int size(Table table) {
    return 1 + table.fields().stream().mapToInt(field -> 1 + field.labels().size()).sum();
  }

  private static CodeBlock field(Table.Field field, LabelLists labels) {
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.column($L, $L)",
                Table.class,
                JavaText.string(field.name()),
                JavaText.string(field.type()));
    if (field.neverNull()) {
      code.add(".notNull()");
    }
    if (field.hasDefault()) {
      code.add(".withDefault()");
    }
    if (!field.labels().isEmpty()) {
      code.add(".oneOf($L)", labels.arguments(field.labels()));
    }
    if (field.open()) {
      code.add(".orLater()");
    }
    return code.build();
  }
}

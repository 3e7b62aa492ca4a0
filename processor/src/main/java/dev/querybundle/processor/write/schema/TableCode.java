package dev.querybundle.processor.write.schema;

import com.palantir.javapoet.CodeBlock;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.Table;
import java.util.List;

/** Writes the expression that describes a table to {@code verify}. */
final class TableCode {
  private TableCode() {}

  static CodeBlock of(Relation relation) {
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.$L($L, $L$>$>",
                Table.class,
                relation.sort() == Relation.Sort.TABLE ? "of" : "view",
                JavaText.string(relation.schema()),
                JavaText.string(relation.name()));
    relation.columns().stream()
        .filter(column -> !column.hidden())
        .forEach(column -> code.add(",\n$L", column(column)));
    return code.add(")$<$<").build();
  }

  /** How many values the expression holds. */
  static int size(Relation relation) {
    return 1 + relation.columns().stream().mapToInt(column -> 1 + labels(column).size()).sum();
  }

  private static CodeBlock column(Relation.Attribute column) {
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "$T.column($L, $L)",
                Table.class,
                JavaText.string(column.name()),
                JavaText.string(column.declaredType()));
    if (column.notNull()) {
      code.add(".notNull()");
    }
    if (column.hasDefault() || column.generated()) {
      code.add(".withDefault()");
    }
    List<CodeBlock> labels = labels(column).stream().map(JavaText::string).toList();
    if (!labels.isEmpty()) {
      code.add(".oneOf($L)", CodeBlock.join(labels, ",$W"));
    }
    return code.build();
  }

  private static List<String> labels(Relation.Attribute column) {
    return column.type() == null ? List.of() : column.type().type().labels();
  }
}

package dev.querybundle.processor.write;

import com.palantir.javapoet.CodeBlock;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Values and types as Java expressions. */
final class JavaLiterals {
  private JavaLiterals() {}

  /** Expressions with commas between them, wrapped where a line grows long. */
  static <T> CodeBlock joined(Collection<T> items, Function<T, CodeBlock> code) {
    return items.stream().map(code).collect(CodeBlock.joining(",$W"));
  }

  /** Arguments on lines of their own, if there are several. */
  static CodeBlock lines(List<CodeBlock> arguments) {
    return arguments.size() == 1
        ? arguments.get(0)
        : CodeBlock.of("\n$>$>$L$<$<", CodeBlock.join(arguments, ",\n"));
  }

  static CodeBlock of(@Nullable Object value) {
    if (value == null
        || value instanceof Boolean
        || value instanceof Double
        || value instanceof Integer) {
      return CodeBlock.of("$L", String.valueOf(value));
    }
    if (value instanceof String text) {
      return JavaText.string(text);
    }
    if (value instanceof Long number) {
      return CodeBlock.of("$LL", number.toString());
    }
    if (value instanceof List<?> items) {
      return items.stream().anyMatch(Objects::isNull)
          ? CodeBlock.of(
              "$T.asList(new $T[] {$L})",
              Arrays.class,
              itemClass(items),
              joined(items, JavaLiterals::of))
          : CodeBlock.of("$T.of($L)", List.class, joined(items, JavaLiterals::item));
    }
    if (value instanceof byte[] bytes) {
      return CodeBlock.of(
          "$T.of().parseHex($L)", HexFormat.class, of(HexFormat.of().formatHex(bytes)));
    }
    String factory =
        value instanceof BigDecimal
            ? "new $T($L)"
            : value instanceof UUID ? "$T.fromString($L)" : "$T.parse($L)";
    return CodeBlock.of(factory, value.getClass(), of(value.toString()));
  }

  /** An inner list of nulls alone has no class to go by, and takes that of its place. */
  private static CodeBlock item(Object value) {
    return value instanceof List<?> inner && inner.stream().allMatch(Objects::isNull)
        ? CodeBlock.of("$T.nCopies($L, null)", Collections.class, inner.size())
        : of(value);
  }

  private static Class<?> itemClass(List<?> items) {
    return items.stream()
        .filter(Objects::nonNull)
        .<Class<?>>map(Object::getClass)
        .findFirst()
        .orElse(Object.class);
  }

  static CodeBlock type(Type type, LabelLists labels) {
    if (type.shape() != null) {
      return JsonCode.type(type, type.shape(), labels);
    }
    if (type.item() != null) {
      return CodeBlock.of(
          "$T.$L($L)",
          Type.class,
          type.itemsNullable() ? "arrayOfNullable" : "arrayOf",
          type(type.item(), labels));
    }
    if (!type.labels().isEmpty()) {
      return CodeBlock.of(
          "$T.labelled($L)$L",
          Type.class,
          labels.arguments(type.labels()),
          type.open() ? ".orLater()" : "");
    }
    if (type.javaClass() != type.kind().javaClass()) {
      return CodeBlock.of("$T.$L", Type.class, type.equals(Type.INT) ? "INT" : "CALENDAR_INTERVAL");
    }
    return type.scale() == null
        ? CodeBlock.of("$T.$L", Type.class, type.kind())
        : CodeBlock.of("$T.decimal($L)", Type.class, type.scale());
  }
}

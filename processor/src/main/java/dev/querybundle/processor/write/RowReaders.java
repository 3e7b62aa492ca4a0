package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.RowReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javax.lang.model.element.Modifier;

/** Writes the methods that make a query's Java values from the current row. */
final class RowReaders {
  private final ClassName home;
  private final NameAllocator names;
  private final Conversions conversions;
  private final Deque<MethodSpec> methods = new ArrayDeque<>();

  RowReaders(ClassName home, NameAllocator names, Conversions conversions) {
    this.home = home;
    this.names = names;
    this.conversions = conversions;
  }

  /** The method {@code read}, and one for each child. */
  List<MethodSpec> methods(Reading result) {
    addMethod(names.newName("read"), result);
    return List.copyOf(methods);
  }

  private void addMethod(String name, Reading reading) {
    methods.addFirst(
        MethodSpec.methodBuilder(name)
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .returns(TypeNames.of(reading.javaType()))
            .addParameter(RowReader.class, "row")
            .addCode("return $L;\n", expression(reading))
            .build());
  }

  private CodeBlock expression(Reading reading) {
    if (reading instanceof Reading.Cell cell) {
      return conversions.fromStored(stored(cell), cell.type(), cell.javaType());
    }
    if (reading instanceof Reading.Row row) {
      return CodeBlock.of(
          "new $T($L)",
          TypeNames.of(row.javaClass()),
          JavaLiterals.lines(row.components().stream().map(this::expression).toList()));
    }
    if (reading instanceof Reading.Json json) {
      return conversions.json.column(json);
    }
    if (reading instanceof Reading.Child child) {
      String method =
          names.newName("read" + child.row().javaType().base().simpleName().replace("[]", ""));
      addMethod(method, child.row());
      return CodeBlock.of(
          "row.$L($L, $T::$L)",
          child.many() ? "getChildren" : child.optional() ? "getChildOrNull" : "getChild",
          child.index(),
          home,
          method);
    }
    return CodeBlock.of("new $T(row.getChosen())", TypeNames.of(reading.javaType()));
  }

  private static CodeBlock stored(Reading.Cell cell) {
    String orNull = cell.nullable() ? "OrNull" : "";
    Class<?> javaClass = cell.type().scalar().javaClass();
    if (cell.type().type().kind() == Kind.ARRAY) {
      String list = cell.javaType().dimensions() == 2 ? "NestedList" : "List";
      return CodeBlock.of("row.get$L$L($L, $T.class)", list, orNull, cell.column(), javaClass);
    }
    boolean primitive =
        ValueType.plain(cell.type().type()).javaType(cell.nullable()).primitive().isPresent();
    String name = javaClass == Integer.class ? "Int" : javaClass.getSimpleName();
    return primitive || javaClass == String.class
        ? CodeBlock.of("row.get$L$L($L)", name, orNull, cell.column())
        : CodeBlock.of("row.get$L($L, $T.class)", orNull, cell.column(), javaClass);
  }
}

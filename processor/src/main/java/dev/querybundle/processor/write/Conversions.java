package dev.querybundle.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import dev.querybundle.Converter;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.write.text.LabelLists;
import dev.querybundle.spi.UsualTypes;
import dev.querybundle.spi.ValueSteps;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The code between stored values and the classes that stand for them, in one query's class. */
final class Conversions {
  private final NameAllocator names;
  private final Components components;
  private final LabelLists labels;
  final JsonCode json;
  private final Map<Mapping, FieldSpec> converters = new LinkedHashMap<>();

  Conversions(NameAllocator names, Components components, LabelLists labels) {
    this.names = names;
    this.components = components;
    this.labels = labels;
    this.json = new JsonCode(names, this, labels);
  }

  /** The converters that the code made so far needs. */
  Collection<FieldSpec> fields() {
    return converters.values();
  }

  /** The stored form of an expression, which may be a list or null as its type says. */
  CodeBlock toStored(CodeBlock value, ValueType type, JavaType shape) {
    Mapping mapping = type.mapping();
    if (mapping == null) {
      return value;
    }
    String accessor = accessor(mapping);
    if (shape.list() || shape.nullable()) {
      return mapped(
          value,
          shape,
          needsConverter(mapping)
              ? CodeBlock.of("$L::toDatabase", converter(mapping, type, "arguments"))
              : CodeBlock.of("$L::$L", named(mapping), accessor));
    }
    return needsConverter(mapping)
        ? CodeBlock.of("$L.toDatabase($L)", converter(mapping, type, "arguments"), value)
        : CodeBlock.of("$L.$L()", value, accessor);
  }

  /** The reverse of {@link #toStored}. */
  CodeBlock fromStored(CodeBlock stored, ValueType type, JavaType shape) {
    Mapping mapping = type.mapping();
    if (mapping == null) {
      return stored;
    }
    if (shape.list() || shape.nullable()) {
      return mapped(stored, shape, parser(mapping, type));
    }
    if (needsConverter(mapping)) {
      return CodeBlock.of("$L.fromDatabase($L)", converter(mapping, type, "row"), stored);
    }
    return mapping instanceof Mapping.Wrapper
        ? CodeBlock.of("new $L($L)", named(mapping), stored)
        : CodeBlock.of("$L.$L($L)", named(mapping), factory(mapping), stored);
  }

  /** A method reference from one stored value to its class. */
  CodeBlock parser(Mapping mapping, ValueType type) {
    return needsConverter(mapping)
        ? CodeBlock.of("$L::fromDatabase", converter(mapping, type, "row"))
        : maker(mapping);
  }

  static CodeBlock mapped(CodeBlock value, JavaType shape, CodeBlock function) {
    String method =
        switch (shape.dimensions()) {
              case 0 -> "map";
              case 1 -> "mapEach";
              default -> "mapNested";
            }
            + (shape.nullable() ? "OrNull" : "");
    return CodeBlock.of("$T.$L($L, $L)", ValueSteps.class, method, value, function);
  }

  /** The method of {@link ValueSteps} that copies a list of this shape. */
  static String copier(JavaType shape) {
    return (shape.dimensions() == 2 ? "copyNested" : "copy") + (shape.nullable() ? "OrNull" : "");
  }

  private static CodeBlock named(Mapping mapping) {
    return CodeBlock.of("$T", TypeNames.of(mapping.javaClass()));
  }

  private static String accessor(Mapping mapping) {
    return mapping instanceof Mapping.Wrapper wrapper ? wrapper.component() : "value";
  }

  private static CodeBlock maker(Mapping mapping) {
    return CodeBlock.of(
        "$L::$L", named(mapping), mapping instanceof Mapping.Wrapper ? "new" : factory(mapping));
  }

  private static String factory(Mapping mapping) {
    return mapping instanceof Mapping.GeneratedEnum generated && generated.open()
        ? "ofStored"
        : "of";
  }

  private static boolean convertsItself(Mapping mapping) {
    return mapping instanceof Mapping.GeneratedEnum || mapping instanceof Mapping.Wrapper;
  }

  /** A converter is a constant of the query's class, where no component hides a name. */
  private boolean needsConverter(Mapping mapping) {
    return !convertsItself(mapping) || components.mayHide(mapping.javaClass());
  }

  /** A supplied converter is asked of the call, which is the variable of this name. */
  private CodeBlock converter(Mapping mapping, ValueType type, String call) {
    return mapping instanceof Mapping.Supplied supplied
        ? CodeBlock.of("$L.converter($T.class)", call, TypeNames.of(supplied.converter()))
        : CodeBlock.of("$N", converter(mapping, type));
  }

  private FieldSpec converter(Mapping mapping, ValueType type) {
    return converters.computeIfAbsent(
        mapping,
        key -> {
          ClassName javaClass = TypeNames.of(mapping.javaClass());
          return DeclarationWriter.constant(
                  TypeNames.generic(
                      Converter.class, javaClass, TypeName.get(type.scalar().javaClass())),
                  names.newName(JavaNames.constant(javaClass.simpleName()) + "_CONVERTER"))
              .initializer("$Z$L", newConverter(mapping, javaClass))
              .build();
        });
  }

  private CodeBlock newConverter(Mapping mapping, ClassName javaClass) {
    if (convertsItself(mapping)) {
      return CodeBlock.of(
          "$T.converting($T::$L, $L)",
          ValueSteps.class,
          javaClass,
          accessor(mapping),
          maker(mapping));
    }
    if (mapping instanceof Mapping.Usual usual) {
      CodeBlock plain = CodeBlock.of("$T.$L", UsualTypes.class, usual.type().name());
      return usual.wrapper() == null
          ? plain
          : CodeBlock.of(
              "$1T.converting($Zvalue -> $2L.toDatabase(value.$3L()),$Wstored -> new $4T($2L.fromDatabase(stored)))",
              ValueSteps.class,
              plain,
              usual.wrapper().component(),
              javaClass);
    }
    if (mapping instanceof Mapping.JsonRecord record) {
      return json.converter(record);
    }
    if (mapping instanceof Mapping.UserEnum own) {
      CodeBlock constants =
          JavaLiterals.joined(
              own.constants(), constant -> CodeBlock.of("$T.$L", javaClass, constant));
      return CodeBlock.of(
          "$T.labelling($Z$T.of($L),$W$T.of($L))",
          ValueSteps.class,
          List.class,
          constants,
          List.class,
          labels.arguments(own.labels()));
    }
    return CodeBlock.of("new $T()", TypeNames.of(((Mapping.Converted) mapping).converter()));
  }
}

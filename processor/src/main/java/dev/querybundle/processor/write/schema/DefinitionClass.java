package dev.querybundle.processor.write.schema;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Dialect;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.SchemaDefinition;
import dev.querybundle.spi.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Writes the class that holds one dialect's migrations and tables. Each script has a class of its
 * own, so that the JVM loads only those that are pending.
 */
final class DefinitionClass {
  // A method holds at most 64 KB of bytecode, so long lists are cut into parts.
  private static final int MIGRATIONS_PER_PART = 500;
  private static final int VALUES_PER_PART = 2000;
  private static final int LONGEST_VERSION_IN_NAME = 40;

  private final ClassName name;
  private final TypeSpec.Builder type;

  private DefinitionClass(ClassName name) {
    this.name = name;
    this.type = TypeSpec.classBuilder(name).addAnnotation(Generated.class).addModifiers(FINAL);
  }

  /** A name that no query's class can have, since theirs hold no underscore in the middle. */
  static ClassName name(String packageName, Dialect dialect) {
    return ClassName.get(packageName, "Schema_" + JavaNames.type(dialect.key()));
  }

  static TypeSpec write(ClassName name, SchemaDefinition schema) {
    return new DefinitionClass(name).build(schema);
  }

  private TypeSpec build(SchemaDefinition schema) {
    Dialect dialect = schema.dialect();
    type.addJavadoc("The scripts and tables of {@link Schema} on $L.\n", dialect.key())
        .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build())
        .addMethod(
            MethodSpec.methodBuilder("definition")
                .addModifiers(STATIC)
                .returns(SchemaDefinition.class)
                .addStatement(
                    "return new $T($T.$L, migrations(), $T::tables)$L",
                    SchemaDefinition.class,
                    Dialect.class,
                    dialect.name(),
                    name,
                    settings(schema))
                .build());
    List<Item> scripts = new ArrayList<>();
    for (Migration migration : schema.migrations()) {
      scripts.add(new Item(migration(migration, scripts.size() + 1), 1));
    }
    addList("migrations", Migration.class, scripts, MIGRATIONS_PER_PART);
    List<Item> tables =
        schema.tables().get().stream()
            .map(table -> new Item(TableCode.of(table), TableCode.size(table)))
            .toList();
    addList("tables", Table.class, tables, VALUES_PER_PART);
    return type.build();
  }

  private static CodeBlock settings(SchemaDefinition schema) {
    CodeBlock.Builder code = CodeBlock.builder();
    new TreeMap<>(schema.placeholders())
        .forEach(
            (name, value) ->
                code.add("\n.placeholder($L, $L)", JavaText.string(name), JavaText.string(value)));
    if (!schema.tools().isEmpty()) {
      code.add("\n.writtenFor($L)", strings(schema.tools()));
    }
    if (!schema.assumed().isEmpty()) {
      code.add("\n.assuming($L)", strings(schema.assumed()));
    }
    return code.build();
  }

  private static CodeBlock strings(List<String> texts) {
    return texts.stream().map(JavaText::string).collect(CodeBlock.joining(",$W"));
  }

  private static CodeBlock rules(Migration.Rules rules) {
    CodeBlock.Builder code = CodeBlock.builder();
    if (!rules.sortKey().isEmpty()) {
      code.add("\n.sortedAs($S)", rules.sortKey());
    }
    if (!rules.condition().isEmpty()) {
      code.add("\n.onlyIf($L)", JavaText.string(rules.condition()));
    }
    return code.add(rules.utc() ? "\n.inUtc()" : "")
        .add(rules.placeholders() ? "\n.withPlaceholders()" : "")
        .build();
  }

  private CodeBlock migration(Migration migration, int number) {
    ClassName holder = name.nestedClass(holderName(migration, number));
    TypeSpec.Builder scripts =
        TypeSpec.classBuilder(holder)
            .addAnnotation(Generated.class)
            .addJavadoc("$L\n", JavaText.javadoc(migration.script()))
            .addModifiers(PRIVATE, STATIC, FINAL)
            .addMethod(text("up", migration.up()));
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add("$T.$L(\n$>$>", Migration.class, migration.role().name().toLowerCase(Locale.ROOT));
    if (migration.role() != Migration.Role.REPEATABLE) {
      code.add("$S, ", migration.version());
    }
    code.add(
        "$L, $L,\n$S,\n() -> $T.up())",
        JavaText.string(migration.description()),
        JavaText.string(migration.script()),
        migration.checksum(),
        holder);
    Supplier<String> down = migration.down();
    if (down != null && down.get().equals(migration.up().get())) {
      // The migrator takes each section out of the one text.
      code.add("\n.undoneBy(() -> $T.up())", holder);
    } else if (down != null) {
      scripts.addMethod(text("down", down));
      code.add("\n.undoneBy(() -> $T.down())", holder);
    }
    if (!migration.transactional()) {
      code.add("\n.outsideTransaction()");
    }
    type.addType(scripts.build());
    return code.add(rules(migration.rules())).add("$<$<").build();
  }

  private static String holderName(Migration migration, int number) {
    String version = migration.version().replace('.', '_');
    return version.isEmpty() || version.length() > LONGEST_VERSION_IN_NAME
        ? "Script" + number
        : (migration.role() == Migration.Role.BASELINE ? "B" : "V") + version;
  }

  private static MethodSpec text(String method, Supplier<String> script) {
    return MethodSpec.methodBuilder(method)
        .addModifiers(STATIC)
        .returns(String.class)
        .addCode("return $>$>$L$<$<;\n", JavaText.string(script.get()))
        .build();
  }

  /** Adds a method that lists the items, from nested classes if one method cannot hold them. */
  private void addList(String method, Class<?> itemType, List<Item> items, int partSize) {
    List<List<CodeBlock>> parts = new ArrayList<>(List.of(new ArrayList<>()));
    int size = 0;
    for (Item item : items) {
      if (size > 0 && size + item.size() > partSize) {
        parts.add(new ArrayList<>());
        size = 0;
      }
      parts.get(parts.size() - 1).add(item.code());
      size += item.size();
    }
    MethodSpec.Builder whole = listMethod(method, itemType).addModifiers(PRIVATE);
    if (parts.size() == 1) {
      type.addMethod(whole.addCode(returnList(parts.get(0))).build());
      return;
    }
    whole.addStatement("$T<$T> all = new $T<>()", List.class, itemType, ArrayList.class);
    for (int i = 0; i < parts.size(); i++) {
      ClassName holder = name.nestedClass(itemType.getSimpleName() + "s" + (i + 1));
      type.addType(
          TypeSpec.classBuilder(holder)
              .addAnnotation(Generated.class)
              .addModifiers(PRIVATE, STATIC, FINAL)
              .addMethod(listMethod("list", itemType).addCode(returnList(parts.get(i))).build())
              .build());
      whole.addStatement("all.addAll($T.list())", holder);
    }
    type.addMethod(whole.addStatement("return all").build());
  }

  private static MethodSpec.Builder listMethod(String method, Class<?> itemType) {
    return MethodSpec.methodBuilder(method)
        .addModifiers(STATIC)
        .returns(ParameterizedTypeName.get(List.class, itemType));
  }

  private static CodeBlock returnList(List<CodeBlock> items) {
    return items.isEmpty()
        ? CodeBlock.of("return $T.of();\n", List.class)
        : CodeBlock.of("return $T.of(\n$>$>$L);$<$<\n", List.class, CodeBlock.join(items, ",\n"));
  }

  /** An element of a list, and its share of a method's size. */
  private record Item(CodeBlock code, int size) {}
}

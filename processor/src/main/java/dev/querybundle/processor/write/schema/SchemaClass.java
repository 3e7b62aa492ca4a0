package dev.querybundle.processor.write.schema;

import static javax.lang.model.element.Modifier.ABSTRACT;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeSpec;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.Migrator;
import dev.querybundle.migration.Verification;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.processor.write.text.JavaText;
import dev.querybundle.spi.Generated;
import dev.querybundle.spi.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes {@code Schema}, through which an application migrates and verifies its database. */
public final class SchemaClass {
  private final ClassName stepsType;

  /** Each step's name, and the script that declares it. */
  private final Map<String, String> steps = new LinkedHashMap<>();

  private SchemaClass(String packageName, Map<Dialect, SchemaScripts> scripts) {
    stepsType = ClassName.get(packageName, "Schema", "Steps");
    for (SchemaScripts each : scripts.values()) {
      each.steps().forEach(step -> steps.putIfAbsent(step, each.scriptOf(step)));
    }
  }

  /**
   * The {@code Schema} class, then one package-private class for each dialect's scripts and tables.
   *
   * @param tables what each dialect's scripts add up to
   */
  public static List<TypeSpec> write(
      String packageName, Map<Dialect, SchemaScripts> scripts, Map<Dialect, List<Table>> tables) {
    Map<Dialect, SchemaScripts> ordered = new TreeMap<>(scripts);
    List<TypeSpec> types = new ArrayList<>();
    List<CodeBlock> definitions = new ArrayList<>();
    ordered.forEach(
        (dialect, each) -> {
          ClassName name = DefinitionClass.name(packageName, dialect);
          definitions.add(CodeBlock.of("$T.definition()", name));
          types.add(
              DefinitionClass.write(
                  name, each.definition(tables.getOrDefault(dialect, List.of()))));
        });
    types.add(0, new SchemaClass(packageName, ordered).schema(definitions));
    return types;
  }

  private TypeSpec schema(List<CodeBlock> definitions) {
    TypeSpec.Builder schema =
        TypeSpec.classBuilder("Schema")
            .addAnnotation(Generated.class)
            .addJavadoc("The schema that this package's queries were checked against.\n")
            .addModifiers(PUBLIC, FINAL)
            .addField(
                FieldSpec.builder(Migrator.class, "MIGRATOR", PRIVATE, STATIC, FINAL)
                    .initializer("$T.of($L)", Migrator.class, CodeBlock.join(definitions, ", "))
                    .build())
            .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build())
            .addMethod(migrate())
            .addMethod(verify())
            .addMethod(migrator());
    return steps.isEmpty() ? schema.build() : schema.addType(stepsInterface()).build();
  }

  private MethodSpec migrate() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("migrate")
            .addJavadoc("Applies the pending migrations, and returns them.\n")
            .addModifiers(PUBLIC, STATIC)
            .returns(ParameterizedTypeName.get(List.class, MigrationStatus.class))
            .addParameter(Db.class, "db");
    return steps.isEmpty()
        ? method.addStatement("return MIGRATOR.migrate(db)").build()
        : method
            .addParameter(stepsType, "steps")
            .addStatement("return migrator(steps).migrate(db)")
            .build();
  }

  private static MethodSpec verify() {
    return MethodSpec.methodBuilder("verify")
        .addJavadoc("Says whether the database fits what was compiled. Changes nothing.\n")
        .addModifiers(PUBLIC, STATIC)
        .returns(Verification.class)
        .addParameter(Db.class, "db")
        .addStatement("return MIGRATOR.verify(db)")
        .build();
  }

  private MethodSpec migrator() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("migrator")
            .addJavadoc("Returns the migrator, for its options, status, baseline and take-over.\n")
            .addModifiers(PUBLIC, STATIC)
            .returns(Migrator.class);
    if (steps.isEmpty()) {
      return method.addStatement("return MIGRATOR").build();
    }
    // One statement each, since javac overflows its stack on a long chain of calls.
    method.addParameter(stepsType, "steps").addStatement("$T migrator = MIGRATOR", Migrator.class);
    for (String step : steps.keySet()) {
      method.addStatement("migrator = migrator.step($S, steps::$N)", step, JavaNames.member(step));
    }
    return method.addStatement("return migrator").build();
  }

  private TypeSpec stepsInterface() {
    Map<String, MethodSpec> methods = new LinkedHashMap<>();
    steps.forEach(
        (step, script) ->
            methods.putIfAbsent(
                JavaNames.member(step),
                MethodSpec.methodBuilder(JavaNames.member(step))
                    .addJavadoc("Runs at its line of $L.\n", JavaText.javadoc(script))
                    .addModifiers(PUBLIC, ABSTRACT)
                    .addParameter(Db.class, "db")
                    .addException(Exception.class)
                    .build()));
    return TypeSpec.interfaceBuilder(stepsType)
        .addAnnotation(Generated.class)
        .addJavadoc("The data steps. Each runs inside its migration's transaction.\n")
        .addModifiers(PUBLIC)
        .addMethods(methods.values())
        .build();
  }
}

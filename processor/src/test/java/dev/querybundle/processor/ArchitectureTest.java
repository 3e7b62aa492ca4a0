package dev.querybundle.processor;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds each package to the imports that its {@code package-info.java} allows. A sub-package with
 * no line of its own in a table counts as its parent.
 */
class ArchitectureTest {
  private static final String PROCESSOR = "dev.querybundle.processor.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.querybundle");

  private static final Map<String, Set<String>> STAGES =
      table(
          """
          report:
          catalog:
          syntax:
          read: catalog report
          schema: read report
          lex: read report
          analysis: catalog report
          engine: analysis catalog report schema
          infer: analysis catalog engine infer.function report syntax
          infer.function: catalog infer syntax
          saved: analysis catalog engine infer report schema
          probe: analysis lex read report
          model: catalog schema
          resolve: analysis catalog lex model probe read report
          compile: analysis engine infer lex model probe read report resolve saved schema
          write: catalog model schema
          diff: catalog report schema syntax
          scaffold: catalog diff model read saved
          project: read report saved schema
          tracking: report
          vet: analysis catalog compile diff engine infer lex model probe read report resolve saved schema syntax
          apt: compile model project read report resolve saved schema tracking write
          cli: catalog cli.output compile diff engine model project read report resolve saved scaffold schema vet
          cli.output: cli report
          """);

  private static final Map<String, Set<String>> RUNTIME_INTERNALS =
      table(
          """
          server:
          catalog:
          sql:
          jsontext:
          check: jsontext
          jdbc: jsontext sql
          sqlite: jdbc jsontext sql
          postgres: catalog jdbc jsontext sql
          render: check jdbc sql
          connect: jdbc postgres sql sqlite
          document: check jdbc jsontext postgres sqlite
          run: connect document jdbc render
          json: check document jdbc jsontext run
          script: jdbc sql
          script.sqlite: jdbc script sql sqlite
          script.postgres: jdbc script sql
          migration: catalog jdbc migration.postgres migration.sqlite script sql
          migration.sqlite: catalog jdbc migration script script.sqlite sql
          migration.postgres: catalog jdbc migration script script.postgres sql
          """);

  @Test
  void theCompilerIsAOneWayPipeline() {
    assertImportsOnly(PROCESSOR, STAGES);
  }

  @Test
  void inferenceKnowsAnEngineOnlyByItsInterface() {
    noClasses()
        .that()
        .resideInAPackage(PROCESSOR + "infer..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(PROCESSOR + "engine.sqlite", PROCESSOR + "engine.postgres")
        .check(CLASSES);
  }

  @Test
  void theRuntimesInternalsAreLayered() {
    assertImportsOnly("dev.querybundle.internal.", RUNTIME_INTERNALS);
  }

  @ParameterizedTest
  @CsvSource({"sqlite, postgres", "postgres, sqlite"})
  void theCodeForOneDatabaseDoesNotKnowTheOthers(String own, String other) {
    noClasses()
        .that()
        .resideInAPackage("dev.querybundle.." + own + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.querybundle.." + other + "..")
        .check(CLASSES);
  }

  @Test
  void outputKnowsNoCommand() {
    noClasses()
        .that()
        .resideInAPackage(PROCESSOR + "cli.output")
        .should()
        .dependOnClassesThat(
            resideInAPackage(PROCESSOR + "cli")
                .and(not(nameMatching(".*\\.(DotEnv|ExitCode|Failure)"))))
        .check(CLASSES);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    assertThat(publicTypes())
        .flatMap(JavaClass::getMembers)
        .filteredOn(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
        .isNotEmpty()
        .noneMatch(
            member ->
                member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal));
  }

  @Test
  void noPublicTypeHasAnInternalSupertype() {
    assertThat(publicTypes())
        .isNotEmpty()
        .noneMatch(type -> supertypes(type).anyMatch(ArchitectureTest::isInternal));
  }

  @ParameterizedTest
  @CsvSource({
    "javax.annotation.processing.., ..processor.apt..",
    "com.palantir.javapoet.., ..processor.write..",
    "picocli.., ..processor.cli..",
    "org.sqlite.., ..sqlite.. ..processor.cli..",
    "org.postgresql.., ..postgres.. ..processor.cli.. ..testing..",
    "org.apache.commons.., ..internal.server..",
    "org.tukaani.., ..internal.server..",
    "java.lang.reflect.., ..processor.."
  })
  void aLibraryIsKnownOnlyWhereItBelongs(String library, String homes) {
    noClasses()
        .that()
        .resideOutsideOfPackages(homes.split(" "))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  private static List<JavaClass> publicTypes() {
    return CLASSES.stream()
        .filter(type -> type.getPackageName().matches("dev\\.querybundle(\\.\\w+)?"))
        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
        .toList();
  }

  /** Those that it inherits too, and their type arguments. */
  private static Stream<JavaClass> supertypes(JavaClass type) {
    return type.getAllClassesSelfIsAssignableTo().stream()
        .flatMap(
            each -> Stream.concat(each.getSuperclass().stream(), each.getInterfaces().stream()))
        .flatMap(supertype -> supertype.getAllInvolvedRawTypes().stream());
  }

  private static boolean isInternal(JavaClass type) {
    return type.getName().startsWith("dev.querybundle.internal.");
  }

  private static void assertImportsOnly(String prefix, Map<String, Set<String>> allowed) {
    Set<String> forbidden = new TreeSet<>();
    CLASSES.stream()
        .filter(type -> type.getPackageName().startsWith(prefix))
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(use -> use.getTargetClass().getPackageName().startsWith(prefix))
        .forEach(
            use -> {
              String from = partOf(prefix, use.getOriginClass(), allowed.keySet());
              String to = partOf(prefix, use.getTargetClass(), allowed.keySet());
              if (!from.equals(to) && !allowed.getOrDefault(from, Set.of()).contains(to)) {
                forbidden.add(use.getOriginClass().getName() + " uses " + to);
              }
            });
    assertThat(forbidden).isEmpty();
    assertThat(allowed.keySet()).allMatch(part -> CLASSES.containPackage(prefix + part));
  }

  private static String partOf(String prefix, JavaClass type, Set<String> parts) {
    String name = type.getPackageName().substring(prefix.length());
    return parts.contains(name) ? name : name.replaceFirst("\\..*", "");
  }

  private static Map<String, Set<String>> table(String text) {
    return text.lines()
        .collect(
            Collectors.toMap(
                line -> line.substring(0, line.indexOf(':')),
                line -> Set.of(line.substring(line.indexOf(':') + 1).strip().split(" "))));
  }
}

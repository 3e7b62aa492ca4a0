package dev.querybundle.processor.apt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.PackageElement;
import org.jspecify.annotations.Nullable;

/**
 * The sources that an annotated package is compiled with.
 *
 * @param javaRoot such as {@code src/main/java}
 * @param module the folder of the build script; null if there is none
 */
record SourceSet(Path javaRoot, Path packageFolder, @Nullable Path module, boolean isTest) {
  private static final List<String> SCRIPTS =
      List.of("pom.xml", "build.gradle", "build.gradle.kts");

  /** As deep as Gradle's {@code build/classes/java/main}. */
  private static final int DEEPEST_OUTPUT = 4;

  static Optional<SourceSet> of(
      PackageElement annotated, CompilerFiles files, Optional<Path> output) {
    String folder = annotated.getQualifiedName().toString().replace('.', '/');
    String file = folder + "/package-info.java";

    return files
        .sourceOf(annotated)
        .or(() -> files.sourcePathRootOf(file).map(root -> root.resolve(file)))
        .or(() -> output.flatMap(classes -> inUsualLayout(classes, file)))
        .map(Path::getParent)
        .map(
            packageFolder -> {
              Path javaRoot =
                  packageFolder.endsWith(folder)
                      ? packageFolder
                          .resolve("../".repeat(Path.of(folder).getNameCount()))
                          .normalize()
                      : packageFolder;
              return new SourceSet(
                  javaRoot,
                  packageFolder,
                  output.flatMap(SourceSet::moduleOf).orElse(null),
                  javaRoot.endsWith("test/java")
                      || output.filter(classes -> classes.endsWith("test-classes")).isPresent());
            });
  }

  Path packageInfo() {
    return packageFolder.resolve("package-info.java");
  }

  /** The folder and those above it, nearest first. */
  static Stream<Path> upFrom(Path folder) {
    return Stream.iterate(folder, Objects::nonNull, Path::getParent);
  }

  private static Optional<Path> moduleOf(Path classes) {
    return upFrom(classes)
        .limit(DEEPEST_OUTPUT + 1)
        .filter(folder -> SCRIPTS.stream().map(folder::resolve).anyMatch(Files::isRegularFile))
        .findFirst();
  }

  /**
   * Finds {@code src/SET/java/FILE}, by the output's name, or {@code src/FILE} above the output.
   */
  private static Optional<Path> inUsualLayout(Path classes, String file) {
    String output = String.valueOf(classes.getFileName()).toLowerCase(Locale.ROOT);
    return upFrom(classes)
        .limit(DEEPEST_OUTPUT + 1)
        .map(folder -> folder.resolve("src"))
        .filter(Files::isDirectory)
        .findFirst()
        .stream()
        .flatMap(
            src ->
                Stream.concat(
                    children(src).stream()
                        .sorted(
                            Comparator.comparing((Path set) -> rank(set, output))
                                .thenComparing(Path::toString))
                        .map(set -> set.resolve("java")),
                    Stream.of(src)))
        .map(javaRoot -> javaRoot.resolve(file))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static int rank(Path set, String output) {
    String name = String.valueOf(set.getFileName()).toLowerCase(Locale.ROOT);
    if (output.equals(name) || output.equals(name + "-classes")) {
      return 0;
    }
    return name.equals("main") ? 1 : 2;
  }

  private static List<Path> children(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    } catch (IOException unreadable) {
      return List.of();
    }
  }
}

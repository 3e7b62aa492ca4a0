package dev.querybundle.processor.project;

import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sources that an annotated package is compiled with, and where its files are looked for.
 *
 * @param javaRoot such as {@code src/main/java}
 * @param module the folder of the build script; null if there is none
 */
public record SourceSet(Path javaRoot, Path packageFolder, @Nullable Path module, boolean isTest) {
  private static final List<String> SCRIPTS =
      List.of("pom.xml", "build.gradle", "build.gradle.kts");

  /** As deep as Gradle's {@code build/classes/java/main}. */
  private static final int DEEPEST_OUTPUT = 4;

  private static final Pattern SOURCE_PATH =
      Pattern.compile("\\bsourcepath\\s*=\\s*files\\(([^)]*)\\)");
  private static final Pattern LITERAL = Pattern.compile("[\"']([^\"']+)[\"']");

  /** Takes the folder that classes are compiled into, or null where no compiler tells it. */
  public static SourceSet of(String packageName, Path packageInfo, @Nullable Path output) {
    Path folder = Objects.requireNonNull(packageInfo.getParent());
    Path relative = Path.of(packageName.replace('.', '/'));
    Path javaRoot =
        folder.endsWith(relative)
            ? folder.resolve("../".repeat(relative.getNameCount())).normalize()
            : folder;
    boolean isTest =
        javaRoot.endsWith("test/java")
            || upFrom(javaRoot).limit(2).anyMatch(set -> set.endsWith("src/test"))
            || (output != null && output.endsWith("test-classes"));
    return new SourceSet(
        javaRoot, folder, moduleOf(output == null ? javaRoot : output).orElse(null), isTest);
  }

  /**
   * The folders that the annotation's paths are tried in, in order.
   *
   * @param root the folder that the user named, which replaces all but the package's own
   */
  public List<Path> roots(@Nullable Path root, List<Path> sourcePath) {
    if (root != null) {
      return List.of(root, packageFolder);
    }
    List<Path> roots = new ArrayList<>(sourcePath);
    // Maven puts the Java sources on the source path, and they are no resources.
    roots.removeIf(javaRoot::equals);
    Poms poms = Poms.of(this);
    roots.addAll(poms.resourceFolders(isTest));
    roots.add(resources());
    roots.add(packageFolder);
    if (module != null) {
      if (isTest) {
        roots.add(module.resolve("src/test/resources"));
        roots.addAll(poms.resourceFolders(false));
      }
      roots.add(module.resolve("src/main/resources"));
    }
    return roots.stream().distinct().toList();
  }

  /**
   * The same outside a build, with what the compiler would be told read from the build's scripts.
   */
  public List<Path> rootsFromScripts(@Nullable Path root) {
    List<Path> sourcePath =
        gradleLines()
            .flatMap(line -> SOURCE_PATH.matcher(line).results())
            .flatMap(files -> LITERAL.matcher(files.group(1)).results())
            .flatMap(
                name -> Located.resolve(Objects.requireNonNull(module), name.group(1)).stream())
            .filter(Files::isDirectory)
            .toList();
    return roots(root == null ? Poms.of(this).root().orElse(null) : root, sourcePath);
  }

  /** The lines of the module's Gradle scripts, and of those above it, that may bear on this set. */
  public Stream<String> gradleLines() {
    String otherTask = isTest ? "compileJava" : "compileTestJava";
    return Stream.ofNullable(module)
        .flatMap(SourceSet::upFrom)
        .flatMap(
            folder -> Stream.of(folder.resolve("build.gradle"), folder.resolve("build.gradle.kts")))
        .filter(Files::isRegularFile)
        .flatMap(script -> SourceFiles.read(script, "", new Report()).stream())
        .flatMap(script -> script.text().lines())
        .filter(line -> !line.contains(otherTask) && !line.strip().startsWith("//"));
  }

  /** The resource folder of the usual layout, which may not exist. */
  public Path resources() {
    return javaRoot.resolveSibling("resources");
  }

  public Path packageInfo() {
    return packageFolder.resolve("package-info.java");
  }

  /** The folder and those above it, nearest first. */
  private static Stream<Path> upFrom(Path folder) {
    return Stream.iterate(folder, Objects::nonNull, Path::getParent);
  }

  /** The nearest folder at or above this one with a build script. */
  public static Optional<Path> moduleAbove(Path inside, Path top) {
    return firstModule(upFrom(inside).takeWhile(folder -> folder.startsWith(top)));
  }

  private static Optional<Path> moduleOf(Path inside) {
    return firstModule(nearAbove(inside));
  }

  /**
   * The folders that may be the module of this one. kapt writes to build/tmp/kapt3/classes/main.
   */
  private static Stream<Path> nearAbove(Path output) {
    boolean kapt = output.resolveSibling("").endsWith("kapt3/classes");
    return upFrom(output).limit(DEEPEST_OUTPUT + (kapt ? 2 : 1));
  }

  private static Optional<Path> firstModule(Stream<Path> folders) {
    return folders
        .filter(folder -> SCRIPTS.stream().map(folder::resolve).anyMatch(Files::isRegularFile))
        .findFirst();
  }

  /**
   * Finds {@code src/SET/java/FILE} or Kotlin's like, by the output's name, or {@code src/FILE}
   * above the output.
   */
  public static Optional<Path> inUsualLayout(Path classes, String file) {
    String output = String.valueOf(classes.getFileName()).toLowerCase(Locale.ROOT);
    return nearAbove(classes)
        .map(folder -> folder.resolve("src"))
        .filter(Files::isDirectory)
        .findFirst()
        .stream()
        .flatMap(
            src ->
                Stream.concat(
                    SourceFiles.list(src, "", new Report()).stream()
                        .sorted(Comparator.comparing(set -> rank(set, output)))
                        .flatMap(set -> Stream.of(set.resolve("java"), set.resolve("kotlin"))),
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
}

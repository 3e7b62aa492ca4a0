package dev.querybundle.processor.apt;

import dev.querybundle.processor.project.Poms;
import dev.querybundle.processor.project.ProcessorOptions;
import dev.querybundle.processor.project.SourceSet;
import dev.querybundle.processor.read.Located;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.PackageElement;

/** Tells whether the build tool will skip the compiler after an edit to a bundle's files alone. */
record Staleness(CompilerFiles files, SourceSet sources) {
  /** Maven compiles a module whenever a source has no class file, unless that source is empty. */
  private static final String CLASSLESS_SOURCE = "AlwaysCompile.java";

  /** The warning with its cure; empty if all is well, or if there is no telling. */
  Optional<String> warning(PackageElement annotated, List<String> paths, List<Path> roots) {
    Path module = sources.module();
    if (module == null) {
      return Optional.empty();
    }
    if (isCalledBy("org.apache.maven.plugin.compiler.")) {
      return mavenCure(annotated, module).map(cure -> warning("Maven", cure));
    }
    if (isCalledBy("org.gradle.api.internal.tasks.compile.")) {
      return gradleCure(paths, roots, module).map(cure -> warning("Gradle", cure));
    }
    return Optional.empty();
  }

  private static String warning(String tool, String cure) {
    return tool
        + " will keep stale classes after an edit to the JSON or SQL alone; "
        + cure
        + " (or, if the build sees such edits some other way, pass -A"
        + ProcessorOptions.TRACKED
        + ")";
  }

  private Optional<String> mavenCure(PackageElement annotated, Path module) {
    Poms poms = Poms.of(sources);
    if (poms.sets("useIncrementalCompilation", "false")
        || poms.sets("maven.compiler.useIncrementalCompilation", "false")) {
      // Maven then compiles only the changed sources, and removes no class.
      return Optional.of("stop setting useIncrementalCompilation to false");
    }
    // Tests are compiled whenever the main sources are.
    boolean hasClasslessSource =
        Stream.of(sources.javaRoot(), sources.packageFolder(), module.resolve("src/main/java"))
            .anyMatch(folder -> folder.resolve(CLASSLESS_SOURCE).toFile().length() > 0);
    boolean lacksPackageClass =
        poms.hasPattern("package-info.class")
            || (poms.sets("createMissingPackageInfoClass", "false") && !needsClass(annotated));
    return hasClasslessSource || lacksPackageClass
        ? Optional.empty()
        : Optional.of(
            "create "
                + shown(sources.javaRoot().resolve(CLASSLESS_SOURCE), module)
                + " with a comment in it and no class");
  }

  private static boolean needsClass(PackageElement annotated) {
    return annotated.getAnnotationMirrors().stream()
        .map(mirror -> mirror.getAnnotationType().asElement().getAnnotation(Retention.class))
        .anyMatch(retention -> retention == null || retention.value() != RetentionPolicy.SOURCE);
  }

  private Optional<String> gradleCure(List<String> paths, List<Path> roots, Path module) {
    List<Path> holders =
        paths.stream().flatMap(path -> Located.rootOf(path, roots).stream()).distinct().toList();
    boolean onSourcePath =
        paths.stream()
            .allMatch(
                path ->
                    Located.rootOf(path, roots)
                        .map(root -> isOnSourcePath(path, root))
                        .orElse(true));
    if (onSourcePath || declaresInputs()) {
      return Optional.empty();
    }
    String folders =
        String.join(", ", holders.stream().map(root -> '"' + shown(root, module) + '"').toList());
    return Optional.of(
        "add to the build script: tasks."
            + (sources.isTest() ? "compileTestJava" : "compileJava")
            + " { inputs.files("
            + folders
            + ") }");
  }

  private boolean isOnSourcePath(String path, Path root) {
    return root.equals(sources.packageFolder())
        ? files.sourcePathRootOf(shown(sources.packageInfo(), sources.javaRoot())).isPresent()
        : files.sourcePathRootOf(path).isPresent();
  }

  /** A task's inputs cannot be seen from inside it, so a script that names some is trusted. */
  private boolean declaresInputs() {
    return sources.gradleLines().anyMatch(line -> line.matches(".*\\binputs\\.(dir|files?)\\b.*"));
  }

  private static boolean isCalledBy(String packagePrefix) {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith(packagePrefix)));
  }

  private static String shown(Path file, Path folder) {
    return folder.relativize(file.toAbsolutePath()).toString().replace('\\', '/');
  }
}

package dev.querybundle.processor.apt;

import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.project.GradleInputs;
import dev.querybundle.processor.project.Poms;
import dev.querybundle.processor.project.ProcessorOptions;
import dev.querybundle.processor.project.SourceSet;
import dev.querybundle.processor.read.Located;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.PackageElement;

/**
 * Tells whether the build tool will skip the compiler after an edit to a bundle's files alone.
 *
 * @param hasPlugin whether the Maven plugin has run in this build
 */
record Staleness(CompilerFiles files, SourceSet sources, boolean hasPlugin) {
  /** Maven compiles a module whenever a source has no class file, unless that source is empty. */
  private static final String CLASSLESS_SOURCE = "AlwaysCompile.java";

  /** The warning with its cure; empty if all is well, or if there is no telling. */
  Optional<String> warning(PackageElement annotated, BundleRequest request) {
    Path module = sources.module();
    if (module == null) {
      return Optional.empty();
    }
    if (isCalledBy("org.apache.maven.plugin.compiler.")) {
      return mavenCure(annotated, module).map(cure -> warning("Maven", cure));
    }
    if (isCalledBy("org.gradle.api.internal.tasks.compile.")) {
      String task = sources.isTest() ? "compileTestJava" : "compileJava";
      return gradleCure(request, module, task, sources.gradleLines().toList())
          .map(cure -> warning("Gradle", cure));
    }
    // Under Maven, kapt runs in every build.
    if (isCalledBy("org.jetbrains.kotlin.gradle.")) {
      String task = sources.isTest() ? "kaptTestKotlin" : "kaptKotlin";
      // The task does not exist yet when the script runs.
      String selector = "matching { it.name == \"" + task + "\" }.configureEach";
      return gradleCure(
              request,
              module,
              selector,
              GradleInputs.linesOfKapt(task, sources.gradleLines().toList()))
          .map(cure -> warning("Gradle", cure));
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
    return hasPlugin || hasClasslessSource || lacksPackageClass
        ? Optional.empty()
        : Optional.of(
            "add the plugin dev.querybundle:querybundle-maven-plugin to the POM, with an execution of its goal track");
  }

  private static boolean needsClass(PackageElement annotated) {
    return annotated.getAnnotationMirrors().stream()
        .map(mirror -> mirror.getAnnotationType().asElement().getAnnotation(Retention.class))
        .anyMatch(retention -> retention == null || retention.value() != RetentionPolicy.SOURCE);
  }

  private Optional<String> gradleCure(
      BundleRequest request, Path module, String task, List<String> scriptLines) {
    List<Path> roots = request.roots().stream().map(Path::toAbsolutePath).toList();
    List<Path> unseen = new ArrayList<>();
    List<Path> tracked = new ArrayList<>();
    for (String path :
        BundleRequest.allPaths(request.paths(), request.schema(), request.dialects(), roots)) {
      Optional<Path> root = Located.rootOf(path, roots);
      if (root.isPresent() && isOnSourcePath(path, root.get())) {
        tracked.add(root.get());
      } else {
        root.flatMap(found -> Located.resolve(found, path)).ifPresent(unseen::add);
      }
    }
    if (unseen.isEmpty()) {
      return Optional.empty();
    }
    BundleInputs.of(request)
        .besideBundles()
        .filter(file -> Files.exists(file) && tracked.stream().noneMatch(file::startsWith))
        .forEach(unseen::add);
    return GradleInputs.in(scriptLines, module).cover(unseen, roots)
        ? Optional.empty()
        : Optional.of("add to the build script: " + GradleInputs.line(task, unseen, roots, module));
  }

  private boolean isOnSourcePath(String path, Path root) {
    return root.equals(sources.packageFolder())
        ? files.sourcePathRootOf(shown(sources.packageInfo(), sources.javaRoot())).isPresent()
        : files.sourcePathRootOf(path).isPresent();
  }

  private static boolean isCalledBy(String packagePrefix) {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith(packagePrefix)));
  }

  private static String shown(Path file, Path folder) {
    return folder.relativize(file.toAbsolutePath()).toString().replace('\\', '/');
  }
}

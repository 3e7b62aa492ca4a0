package dev.querybundle.processor.apt;

import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.PackageElement;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/** Finds the folders that an annotation's paths are relative to. */
record Roots(ProcessingEnvironment environment) {
  /** The resources root, then the package's source folder. */
  List<Path> of(PackageElement annotated, @Nullable Path named) {
    Optional<Path> packageFolder = sourceFolder(annotated);
    // A deleted resource stays in the output folder, so that is used only if there is no other.
    Optional<Path> resources =
        Optional.ofNullable(named)
            .or(() -> packageFolder.flatMap(folder -> resourcesBeside(folder, annotated)))
            .or(this::classOutput);
    return Stream.concat(resources.stream(), packageFolder.stream()).toList();
  }

  private Optional<Path> sourceFolder(PackageElement annotated) {
    try {
      TreePath tree = Trees.instance(environment).getPath(annotated);
      return tree == null
          ? Optional.empty()
          : folderOf(tree.getCompilationUnit().getSourceFile().toUri());
    } catch (IllegalArgumentException notJavac) {
      return Optional.empty();
    }
  }

  /** From {@code src/main/java/com/acme} to {@code src/main/resources}. */
  private static Optional<Path> resourcesBeside(Path packageFolder, PackageElement annotated) {
    long depth = 1 + annotated.getQualifiedName().chars().filter(c -> c == '.').count();
    Path sourceRoot = packageFolder.resolve("../".repeat((int) depth)).normalize();
    return Optional.of(sourceRoot.resolveSibling("resources")).filter(Files::isDirectory);
  }

  private Optional<Path> classOutput() {
    try {
      return folderOf(
          environment
              .getFiler()
              .getResource(StandardLocation.CLASS_OUTPUT, "", "querybundle")
              .toUri());
    } catch (IOException | IllegalArgumentException noFolder) {
      return Optional.empty();
    }
  }

  private static Optional<Path> folderOf(URI file) {
    return "file".equals(file.getScheme())
        ? Optional.ofNullable(Path.of(file).getParent())
        : Optional.empty();
  }
}

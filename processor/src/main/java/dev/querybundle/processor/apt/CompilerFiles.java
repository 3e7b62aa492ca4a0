package dev.querybundle.processor.apt;

import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.querybundle.processor.project.SourceSet;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.tracking.TrackedOutput;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.tools.JavaFileObject;
import javax.tools.StandardLocation;

/** Asks the Java compiler where its files are. Each tool withholds some of it. */
record CompilerFiles(ProcessingEnvironment environment) {
  Optional<SourceSet> sourcesOf(PackageElement annotated, Optional<Path> output) {
    String packageName = annotated.getQualifiedName().toString();
    String file = packageName.replace('.', '/') + "/package-info.java";
    return fileOf(annotated)
        .flatMap(source -> pathOf(source.toUri()))
        .or(() -> sourcePathRootOf(file).map(root -> root.resolve(file)))
        .or(() -> output.flatMap(classes -> SourceSet.inUsualLayout(classes, file)))
        .map(found -> SourceSet.of(packageName, found, output.orElse(null)));
  }

  /** The text of a top-level type's file, which may be under these roots; empty if not found. */
  String textOf(TypeElement type, List<Path> javaRoots) {
    String name = type.getQualifiedName().toString().replace('.', '/') + ".java";
    try {
      Optional<JavaFileObject> known = fileOf(type);
      if (known.isPresent()) {
        return known.get().getCharContent(true).toString();
      }
      Optional<Path> root = Located.rootOf(name, javaRoots);
      return root.isEmpty()
          ? ""
          : new String(Files.readAllBytes(root.get().resolve(name)), StandardCharsets.UTF_8);
    } catch (IOException unreadable) {
      return "";
    }
  }

  /** Empty under Eclipse's compiler, and under Gradle and IntelliJ, which wrap javac. */
  private Optional<JavaFileObject> fileOf(Element element) {
    try {
      TreePath tree = Trees.instance(environment).getPath(element);
      return tree == null
          ? Optional.empty()
          : Optional.of(tree.getCompilationUnit().getSourceFile());
    } catch (IllegalArgumentException | NoClassDefFoundError notJavac) {
      return Optional.empty();
    }
  }

  /** To be asked once for each package. */
  Optional<Path> classOutput(PackageElement annotated) {
    String name = annotated.getQualifiedName() + ".querybundle";
    return find(StandardLocation.CLASS_OUTPUT, name)
        .or(() -> reserve(name, annotated))
        .map(Path::getParent);
  }

  /**
   * A folder of the build's output that is not packed into a jar: in Maven's or Gradle's build
   * folder, or else with the generated sources.
   */
  Optional<Path> cacheFolder(Path classes) {
    String name = "querybundle-cache";
    String sourceSet = String.valueOf(classes.getFileName());
    Path parent = classes.resolve("..").normalize();
    Path grandparent = parent.resolve("..").normalize();
    if (parent.endsWith("target") || new TrackedOutput(classes).isRecorded()) {
      return Optional.of(parent.resolve(name).resolve(sourceSet));
    }
    if (classes.endsWith(Path.of("classes", "java", sourceSet))) {
      return Optional.of(grandparent.resolveSibling(name).resolve(sourceSet));
    }
    return find(StandardLocation.SOURCE_OUTPUT, "." + name);
  }

  /** The folder of the source path that holds this file or folder. */
  Optional<Path> sourcePathRootOf(String relative) {
    String name = relative.replaceAll("^(\\./)+|/+$", "");
    Optional<Path> root = find(StandardLocation.SOURCE_PATH, name).filter(Files::exists);
    for (int depth = name.split("/+", -1).length; depth > 0; depth--) {
      root = root.map(Path::getParent);
    }
    // javac refuses a name that is no URI, such as one with a space; its folder may do.
    return root.isEmpty() && name.contains("/") && !name.matches("[\\w./-]*")
        ? sourcePathRootOf(name.substring(0, name.lastIndexOf('/')))
        : root;
  }

  /** Eclipse's compiler places a missing file only for writing; left unopened, it is never made. */
  private Optional<Path> reserve(String name, PackageElement annotated) {
    try {
      return pathOf(
          environment
              .getFiler()
              .createResource(StandardLocation.CLASS_OUTPUT, "", name, annotated)
              .toUri());
    } catch (IOException | RuntimeException noOutput) {
      return Optional.empty();
    }
  }

  private Optional<Path> find(StandardLocation location, String name) {
    try {
      return pathOf(environment.getFiler().getResource(location, "", name).toUri());
    } catch (IOException | RuntimeException notThere) {
      // Compilers differ in what they throw for a location that is not set.
      return Optional.empty();
    }
  }

  static Optional<Path> pathOf(URI file) {
    // Unescaped non-ASCII letters, as File.toURI leaves them, are refused by Path.of.
    return "file".equals(file.getScheme())
        ? Optional.of(Path.of(URI.create(file.toASCIIString())).normalize())
        : Optional.empty();
  }
}

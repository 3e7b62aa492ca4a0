package dev.querybundle.processor.apt;

import dev.querybundle.processor.saved.PostgresAnalyzers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the folders that an annotation's paths are relative to. */
record Roots(CompilerFiles files, ProcessorOptions options) {
  /** The resource folders, then the package's source folder, then for a test the main resources. */
  List<Path> of(Optional<SourceSet> sources, Optional<Path> output, List<String> paths) {
    List<Path> roots = new ArrayList<>();
    if (options.root() != null) {
      roots.add(options.root());
      sources.ifPresent(set -> roots.add(set.packageFolder()));
      return roots;
    }
    paths.forEach(path -> files.sourcePathRootOf(path).ifPresent(roots::add));
    sources.ifPresent(set -> addOwn(set, roots));
    // A deleted resource's copy stays in the output folder, and an analysis saved there is lost.
    if (sources.filter(Roots::knowsItsResources).isEmpty()
        && options.analysis() != PostgresAnalyzers.Mode.WRITE) {
      output.ifPresent(roots::add);
    }
    return roots.stream().distinct().toList();
  }

  private static void addOwn(SourceSet set, List<Path> roots) {
    // Maven puts the Java sources on the source path, and they are no resources.
    roots.remove(set.javaRoot());
    Poms poms = Poms.of(set);
    roots.addAll(poms.resourceFolders(set.isTest()));
    roots.add(set.javaRoot().resolveSibling("resources"));
    roots.add(set.packageFolder());
    Path module = set.module();
    if (module != null) {
      if (set.isTest()) {
        roots.add(module.resolve("src/test/resources"));
        roots.addAll(poms.resourceFolders(false));
      }
      roots.add(module.resolve("src/main/resources"));
    }
  }

  private static boolean knowsItsResources(SourceSet set) {
    return set.module() != null || Files.isDirectory(set.javaRoot().resolveSibling("resources"));
  }
}

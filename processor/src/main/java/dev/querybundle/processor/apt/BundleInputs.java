package dev.querybundle.processor.apt;

import dev.querybundle.Dialect;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.read.BundleSource;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.tracking.Input;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The files and folders that a bundle's classes depend on.
 *
 * @param sources each path under every root, since a new file may hide the one that was found
 * @param sqlFiles those that the queries name
 * @param analyses where the saved analysis may be
 */
record BundleInputs(List<Input> sources, List<Input> sqlFiles, List<Input> analyses) {
  static BundleInputs of(BundleRequest request) {
    List<Path> roots = request.roots();
    List<Located> bundles =
        request.paths().stream()
            .flatMap(path -> Located.find(path, roots, request.place(), new Report()).stream())
            .flatMap(found -> found.bundleFiles(new Report()).stream())
            .toList();
    Stream<Path> named =
        BundleRequest.allPaths(request.paths(), request.schema(), request.dialects(), roots)
            .stream()
            .flatMap(path -> roots.stream().flatMap(root -> Located.resolve(root, path).stream()));
    Stream<Input> included =
        request.dialects().stream()
            .flatMap(dialect -> request.schema().locations(dialect, roots).stream())
            .flatMap(path -> Located.find(path, roots, request.place(), new Report()).stream())
            .flatMap(schema -> Changelog.foldersOf(schema.path(), roots).stream())
            .map(folder -> new Input(folder, Input.Scope.RESOURCES));
    Stream<Path> analyses =
        bundles.stream()
            .filter(file -> request.dialects().contains(Dialect.POSTGRESQL))
            .map(file -> file.path().resolveSibling(request.analysisName()));
    return new BundleInputs(
        Stream.concat(scripts(named), included).distinct().toList(),
        scripts(BundleSource.includedBy(bundles)).toList(),
        scripts(analyses).toList());
  }

  /** The files that are found from the bundle files, and not from the annotation. */
  Stream<Path> besideBundles() {
    return Stream.concat(sqlFiles.stream(), analyses.stream()).map(Input::path);
  }

  private static Stream<Input> scripts(Stream<Path> paths) {
    return paths
        .map(path -> new Input(path.toAbsolutePath().normalize(), Input.Scope.SCRIPTS))
        .distinct();
  }
}

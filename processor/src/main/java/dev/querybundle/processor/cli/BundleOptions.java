package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.project.AnnotatedPackage;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Chooses the bundles that a command compiles. */
final class BundleOptions {
  @Option(
      names = "--queries",
      paramLabel = "PATH",
      converter = PathArgument.class,
      description = "A JSON file, or a folder of them. Default: those of @QueryBundle.")
  List<String> paths = new ArrayList<>();

  /** Whether they are compiled as a build compiles them, so that its saved analysis is theirs. */
  boolean matchBuild(ProjectOptions options) {
    boolean added =
        !options.addedTo(SchemaSettings.of(""), Path.of("")).equals(SchemaSettings.of(""));
    return (options.packageName != null && !paths.isEmpty())
        ? options.schema != null
        : paths.isEmpty() && options.schema == null && !added;
  }

  List<BundleRequest> requests(ProjectOptions options, Project project, Terminal terminal) {
    List<AnnotatedPackage> annotations =
        !paths.isEmpty() && options.schema != null ? List.of() : project.annotations();
    if (annotations.isEmpty()) {
      return List.of(fromFlags(options, project, terminal));
    }
    if (!paths.isEmpty() && annotations.size() > 1) {
      throw Failure.usage(
          "say whose schema the queries have, with --schema or --package: "
              + Project.namesOf(annotations));
    }
    return annotations.stream().map(each -> overridden(each, options, project, terminal)).toList();
  }

  private BundleRequest fromFlags(ProjectOptions options, Project project, Terminal terminal) {
    if (paths.isEmpty()) {
      throw Failure.usage(
          "no package-info.java under this folder has @QueryBundle; run this in your project, or name the bundle with --queries");
    }
    List<Dialect> dialects =
        options.dialects.isEmpty()
            ? List.of(project.namedDatabase().map(NamedDatabase::dialect).orElse(Dialect.SQLITE))
            : options.dialects;
    Path usual = project.schemaPaths(dialects.get(0)).get(0);
    List<Path> roots =
        Stream.of("", Objects.requireNonNullElse(options.root, ""))
            .distinct()
            .map(terminal.folder()::resolve)
            .toList();
    requireFound(project.namedSchema().orElse(null), dialects, roots);
    return new BundleRequest(
        Objects.requireNonNullElse(options.packageName, "queries"),
        paths,
        options.addedTo(
            SchemaSettings.of(
                project.namedSchema().orElse(Files.exists(usual) ? terminal.show(usual) : "")),
            terminal.folder()),
        dialects,
        roots,
        Place.whole("the command line"));
  }

  private BundleRequest overridden(
      AnnotatedPackage annotation, ProjectOptions options, Project project, Terminal terminal) {
    List<Path> roots = new ArrayList<>(project.rootsOf(annotation));
    if (!paths.isEmpty() || options.schema != null) {
      roots.add(0, terminal.folder());
    }
    List<Dialect> dialects = options.dialects.isEmpty() ? annotation.dialects() : options.dialects;
    requireFound(options.schema, dialects, roots);
    return new BundleRequest(
        annotation.packageName(),
        paths.isEmpty() ? annotation.bundles() : paths,
        options.addedTo(
            options.schema == null ? annotation.schema() : SchemaSettings.of(options.schema),
            terminal.folder()),
        dialects,
        roots,
        AnnotatedPackage.placeOf(annotation.packageName(), annotation.sources()));
  }

  /**
   * A wrong path in a flag is a wrong argument, where one in an annotation is the build's error.
   */
  private void requireFound(@Nullable String schema, List<Dialect> dialects, List<Path> roots) {
    for (String path :
        BundleRequest.allPaths(
            paths, SchemaSettings.of(Objects.requireNonNullElse(schema, "")), dialects, roots)) {
      if (Located.rootOf(path, roots).isEmpty()) {
        throw Failure.usage("no such file or folder: " + path);
      }
    }
  }
}

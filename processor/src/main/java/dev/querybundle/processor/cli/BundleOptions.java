package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.report.Place;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Option;

/** Chooses the bundles that a command compiles. */
final class BundleOptions {
  @Option(
      names = "--queries",
      paramLabel = "PATH",
      description = "A JSON file, or a folder of them. Default: those of @QueryBundle.")
  List<String> paths = new ArrayList<>();

  /** Whether they are compiled as a build compiles them, so that its saved analysis is theirs. */
  boolean matchBuild(ProjectOptions options) {
    return (options.packageName != null && !paths.isEmpty())
        ? options.schema != null
        : paths.isEmpty() && options.schema == null;
  }

  List<BundleRequest> requests(ProjectOptions options, Project project, Terminal terminal) {
    List<Annotation> annotations =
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
            ? List.of(project.namedDatabase().map(Database::dialect).orElse(Dialect.SQLITE))
            : options.dialects;
    Path usual = project.schemaPath(dialects.get(0));
    return new BundleRequest(
        Objects.requireNonNullElse(options.packageName, "queries"),
        paths,
        Objects.requireNonNullElse(options.schema, Files.exists(usual) ? terminal.show(usual) : ""),
        dialects,
        List.of(terminal.folder().resolve(Objects.requireNonNullElse(options.root, ""))),
        Place.whole("the command line"));
  }

  private BundleRequest overridden(
      Annotation annotation, ProjectOptions options, Project project, Terminal terminal) {
    List<Path> roots = new ArrayList<>(project.rootsOf(annotation));
    if (!paths.isEmpty() || options.schema != null) {
      roots.add(0, terminal.folder());
    }
    return new BundleRequest(
        annotation.packageName(),
        paths.isEmpty() ? annotation.bundles() : paths,
        Objects.requireNonNullElse(options.schema, annotation.schema()),
        options.dialects.isEmpty() ? annotation.dialects() : options.dialects,
        roots,
        Place.whole(annotation.packageName().replace('.', '/') + "/package-info.java"));
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.project.SourceSet;
import dev.querybundle.processor.project.SourceTree;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.schema.FoundSchema;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/**
 * What {@code init} finds out about a project: from the flags, else from its files. Where those
 * allow two answers it asks.
 *
 * @param module the folder whose sources get the annotation
 */
record ExistingProject(Path module, List<Path> locations, Dialect dialect, String packageName) {
  static ExistingProject find(ProjectOptions options, Project project, Terminal terminal) {
    Path top = terminal.folder();
    List<Path> files =
        SourceTree.filesUnder(top)
            .filter(
                file ->
                    !top.relativize(file)
                        .toString()
                        .matches("(?s)(.*[/\\\\])?src[/\\\\]\\w*[tT]est[/\\\\].*"))
            .toList();
    List<Dialect> stated =
        options.dialects.isEmpty()
            ? project.namedDatabase().map(NamedDatabase::dialect).stream().toList()
            : options.dialects;
    List<Dialect> dialects = stated.isEmpty() ? driversIn(files) : stated;

    List<FoundSchema> schemas =
        project
            .namedSchema()
            .map(path -> List.of(named(path, dialects, top)))
            .orElseGet(
                () ->
                    FoundSchema.among(files, top).stream()
                        .filter(
                            each ->
                                each.vendor() == null
                                    || dialects.isEmpty()
                                    || dialects.contains(each.vendor()))
                        .toList());
    if (schemas.isEmpty()) {
      throw Failure.usage(
          "no migrations were found here; name them with --schema, or start some with setup");
    }
    if (schemas.size() > 1) {
      throw new Failure(
          ExitCode.UNDECIDED,
          "there are several schemas; choose one, or list those that belong together with commas:"
              + schemas.stream()
                  .map(
                      each ->
                          "\n  --schema "
                              + InitCommand.pathsFrom(top, each.locations()).replace(", ", ","))
                  .collect(Collectors.joining()));
    }
    FoundSchema schema = schemas.get(0);
    Dialect dialect =
        stated.size() == 1 || (schema.vendor() == null && dialects.size() == 1)
            ? dialects.get(0)
            : schema.vendor();
    if (dialect == null) {
      throw Failure.usage(
          "say which database this is for: --dialect sqlite or --dialect postgresql");
    }
    Path module = SourceSet.moduleAbove(schema.locations().get(0), top).orElse(top);
    String packageName =
        Objects.requireNonNullElseGet(options.packageName, () -> packageIn(module, files));
    if (!SourceVersion.isName(packageName)) {
      throw Failure.usage(
          "name a package for the generated classes, as in --package com.example.queries");
    }
    return new ExistingProject(module, schema.locations(), dialect, packageName);
  }

  boolean isMaven() {
    return Files.isRegularFile(module.resolve("pom.xml"));
  }

  boolean isLiquibase() {
    return Changelog.isChangelog(locations.get(0));
  }

  private static FoundSchema named(String written, List<Dialect> dialects, Path top) {
    Dialect dialect = dialects.size() == 1 ? dialects.get(0) : Dialect.SQLITE;
    List<Path> paths =
        SchemaSettings.of(written).locations(dialect, List.of(top)).stream()
            .map(path -> top.resolve(path).normalize())
            .toList();
    for (Path path : paths) {
      if (!Files.exists(path)) {
        throw Failure.usage("no such file or folder: " + top.relativize(path));
      }
    }
    return new FoundSchema(paths, FoundSchema.vendorIn(top.relativize(paths.get(0))));
  }

  /** The databases whose drivers the build scripts name. */
  private static List<Dialect> driversIn(List<Path> files) {
    String scripts =
        files.stream()
            .filter(
                file ->
                    file.getFileName()
                        .toString()
                        .matches("pom\\.xml|.*\\.gradle(\\.kts)?|.*\\.versions\\.toml"))
            .flatMap(file -> SourceFiles.read(file, "", new Report()).stream())
            .map(SourceFile::text)
            .collect(Collectors.joining("\n"));
    return Stream.of(Dialect.values())
        .filter(dialect -> scripts.contains(BuildLines.driverOf(dialect).split(":", 2)[0]))
        .toList();
  }

  /** A new one under the package that holds all the module's code; empty if there is none. */
  private static String packageIn(Path module, List<Path> files) {
    List<List<String>> packages = new ArrayList<>();
    for (Path root : List.of(module.resolve("src/main/java"), module.resolve("src/main/kotlin"))) {
      files.stream()
          .filter(file -> file.startsWith(root) && file.toString().matches("(?s).*\\.(java|kt)"))
          .map(file -> InitCommand.pathsFrom(root, List.of(file.resolveSibling(""))))
          // Flyway's migrations in Java have a package of their own.
          .filter(folder -> !folder.equals(".") && !folder.startsWith("db/migration"))
          .forEach(folder -> packages.add(List.of(folder.split("/", -1))));
    }
    List<String> common = packages.isEmpty() ? List.of() : packages.get(0);
    for (List<String> each : packages) {
      int differs = Arrays.mismatch(common.toArray(), each.toArray());
      common = differs < 0 ? common : common.subList(0, differs);
    }
    if (common.isEmpty()) {
      return "";
    }
    return String.join(".", common)
        + (common.get(common.size() - 1).equals("queries") ? "" : ".queries");
  }
}

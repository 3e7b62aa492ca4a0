package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that override what is found in the current folder. */
final class ProjectOptions {
  @Option(
      order = 101,
      names = {"--url", "--database-url"},
      paramLabel = "URL",
      description =
          "The database: a postgres:// or JDBC URL, or a SQLite file. Default: DATABASE_URL, from"
              + " the environment or .env.")
  @Nullable String url;

  @Option(
      order = 102,
      names = {"--schema", "--migration-dir"},
      paramLabel = "PATH",
      converter = PathArgument.class,
      description =
          "The migrations folder, several with commas, one .sql file or a Liquibase changelog. Default: that of @QueryBundle.")
  @Nullable String schema;

  @Option(
      order = 103,
      names = "--dialect",
      paramLabel = "NAME",
      split = ",",
      description = "sqlite or postgresql. Default: that of @QueryBundle, else of the URL.")
  List<Dialect> dialects = new ArrayList<>();

  @Option(
      order = 104,
      names = "--package",
      paramLabel = "NAME",
      description = "Which @QueryBundle to use, where there are several.")
  @Nullable String packageName;

  @Option(
      order = 105,
      names = "--root",
      paramLabel = "DIR",
      converter = PathArgument.class,
      description = "Where @QueryBundle's paths start, as -Aquerybundle.root in the build.")
  @Nullable String root;

  @Option(
      order = 106,
      names = "--scratch-url",
      paramLabel = "URL",
      description =
          "A disposable PostgreSQL server for scratch databases. Default: QUERYBUNDLE_POSTGRES_URL,"
              + " else one is started.")
  @Nullable String scratchUrl;

  @Option(
      order = 107,
      names = "--placeholder",
      paramLabel = "NAME=VALUE",
      description = "The value of $${NAME} in the migrations. May be repeated.")
  List<String> placeholders = new ArrayList<>();

  @Option(
      order = 108,
      names = "--exclude",
      paramLabel = "GLOB",
      description = "Files in the migrations folder that are no migrations. May be repeated.")
  List<String> exclude = new ArrayList<>();

  @Option(
      order = 109,
      names = "--assume",
      paramLabel = "FILE",
      converter = PathArgument.class,
      description =
          "A script of what something else creates; it is never migrated. May be repeated.")
  List<String> assume = new ArrayList<>();

  /** A copy with other paths. */
  ProjectOptions withPaths(UnaryOperator<String> move) {
    ProjectOptions copy = new ProjectOptions();
    copy.url = url;
    copy.schema = schema == null ? null : move.apply(schema);
    copy.dialects = dialects;
    copy.packageName = packageName;
    copy.root = root == null ? null : move.apply(root);
    copy.scratchUrl = scratchUrl;
    copy.placeholders = placeholders;
    copy.exclude = exclude;
    copy.assume = assume.stream().map(move).toList();
    return copy;
  }

  /** Settings with what the flags add to them. */
  SchemaSettings addedTo(SchemaSettings settings, Path folder) {
    return settings.plus(
        new SchemaSettings(
            "",
            placeholders,
            exclude,
            assume.stream().map(path -> folder.resolve(path).toString()).toList()));
  }
}

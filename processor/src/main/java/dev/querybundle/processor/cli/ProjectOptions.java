package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import java.util.ArrayList;
import java.util.List;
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
      description = "The migrations folder, or one .sql file. Default: that of @QueryBundle.")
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
              + " else one is started from the installed programs.")
  @Nullable String scratchUrl;
}

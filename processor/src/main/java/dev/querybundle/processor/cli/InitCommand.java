package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.scaffold.Scaffold;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.processor.schema.SchemaSettings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
    name = "init",
    description = "Adds an annotation and a first bundle to a project that has migrations.")
final class InitCommand extends Subcommand {
  static final String BUNDLE = "db/queries.json";
  private static final String WITHOUT_TABLES =
      """
      {
        "$edition": 2,
        "ping": {"query": "SELECT 1 AS one", "scalar": true}
      }
      """;

  @Override
  ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
    ExistingProject found = ExistingProject.find(options, project, terminal);
    Path resources = found.module().resolve("src/main/resources");
    Path java = found.module().resolve("src/main/java");
    Path packageInfo =
        java.resolve(found.packageName().replace('.', '/')).resolve("package-info.java");
    for (Path file : List.of(packageInfo, resources.resolve(BUNDLE))) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new Failure(
            ExitCode.UNDECIDED,
            terminal.show(file)
                + " exists, and init overwrites nothing; move it away, or go on by hand");
      }
    }
    SchemaSettings settings =
        options.addedTo(
            SchemaSettings.of(pathsFrom(resources, found.locations())), terminal.folder());
    Map<Path, String> files = new LinkedHashMap<>();
    files.put(resources.resolve(BUNDLE), firstBundle(found, settings, project, terminal));
    files.put(packageInfo, annotation(found, settings, resources));
    terminal.say(
        "Found "
            + found.dialect().key()
            + " migrations in "
            + found.locations().stream().map(terminal::show).collect(Collectors.joining(", ")));
    for (Map.Entry<Path, String> file : files.entrySet()) {
      Files.createDirectories(Objects.requireNonNull(file.getKey().getParent()));
      Files.writeString(file.getKey(), file.getValue(), StandardOpenOption.CREATE_NEW);
      terminal.say("Wrote " + terminal.show(file.getKey()));
    }
    terminal.say("\n" + new BuildLines(found, settings).text());
    return ExitCode.OK;
  }

  /** Loads the schema where that is possible here, so that what is wrong with it shows now. */
  private static String firstBundle(
      ExistingProject found, SchemaSettings settings, Project project, Terminal terminal)
      throws SQLException {
    boolean noServer =
        found.dialect() == Dialect.POSTGRESQL
            && project.scratchUrl().isEmpty()
            && !PostgresPrograms.isAvailable();
    if (noServer || (found.isLiquibase() && !Changelog.hasLiquibase())) {
      terminal.note(
          "note: without "
              + (noServer ? "PostgreSQL" : "Liquibase")
              + " here, the schema is first loaded by the build");
      return WITHOUT_TABLES;
    }
    SchemaScripts schema =
        project.read(
            found.locations(),
            settings,
            List.of(found.module().resolve("src/main/resources")),
            found.dialect());
    try (Activity activity = new Activity(terminal, "Loading the migrations");
        ScratchDatabases scratches = new ScratchDatabases(found.dialect(), project, terminal);
        Checker engine = scratches.engine(schema.scripts())) {
      activity.now("Writing the queries");
      List<Relation> tables = ScaffoldCommand.tablesOf(engine);
      return tables.isEmpty()
          ? WITHOUT_TABLES
          : Scaffold.of(tables.subList(0, 1), found.dialect()).json();
    }
  }

  private static String annotation(ExistingProject found, SchemaSettings settings, Path resources) {
    Map<String, List<String>> elements = new LinkedHashMap<>();
    elements.put("value", List.of(BUNDLE));
    elements.put("schema", List.of(settings.locations()));
    elements.put("placeholders", settings.placeholders());
    elements.put("exclude", settings.exclude());
    elements.put(
        "assume",
        settings.assume().stream()
            .map(path -> pathsFrom(resources, List.of(Path.of(path))))
            .toList());
    StringBuilder text = new StringBuilder();
    elements.forEach(
        (name, values) -> {
          String literals =
              values.stream().map(InitCommand::literal).collect(Collectors.joining(", "));
          if (!values.isEmpty()) {
            text.append(
                "    %s = %s,\n"
                    .formatted(name, values.size() == 1 ? literals : "{" + literals + "}"));
          }
        });
    return """
        @QueryBundle(
        %s    dialect = Dialect.%s)
        package %s;

        import dev.querybundle.Dialect;
        import dev.querybundle.QueryBundle;
        """
        .formatted(text, found.dialect(), found.packageName());
  }

  /** In ASCII, so that it means the same in any encoding of sources. */
  private static String literal(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c == '"' || c == '\\'
                    ? "\\" + (char) c
                    : c < ' '
                        ? "\\%03o".formatted(c)
                        : c > '~' ? "\\u%04x".formatted(c) : Character.toString(c))
        .collect(Collectors.joining("", "\"", "\""));
  }

  static String pathsFrom(Path folder, List<Path> paths) {
    return paths.stream()
        .map(
            path -> folder.relativize(path.normalize()).toString().replace(File.separatorChar, '/'))
        .map(path -> path.isEmpty() ? "." : path)
        .collect(Collectors.joining(", "));
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.Db;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.json.JsonResult;
import dev.querybundle.json.JsonTextApi;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.JsonTable;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs one query on the database, and prints its rows.")
final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The query's name in its bundle.")
  String name = "";

  @Option(
      names = {"-p", "--params"},
      paramLabel = "JSON",
      description = "The parameters as a JSON object, or @FILE.")
  String params = "{}";

  @Option(names = "--json", description = "Prints a JSON array rather than a table.")
  boolean json;

  @Mixin final BundleOptions bundles = new BundleOptions();

  private record Found(BundleModel bundle, QueryModel query) {}

  @Override
  ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
    NamedDatabase database = project.database();
    String arguments = params.startsWith("@") ? terminal.read(params.substring(1)) : params;
    Found found;
    JsonResult<String> result;
    try (Activity activity = new Activity(terminal, "Checking the queries")) {
      found = find(compile(project, terminal));
      activity.now("Running " + name);
      try (Connection connection = database.connect()) {
        result = JsonTextApi.of(found.bundle().toBundle()).run(Db.of(connection), name, arguments);
      }
    }
    String affected = Terminal.count(result.rowsAffected(), "row") + " affected";
    boolean givesRows = found.query().result() != null;
    if (json) {
      terminal.say(result.data());
      if (!givesRows) {
        terminal.note(affected);
      }
    } else if (givesRows) {
      JsonTable.print(result.data(), terminal);
    } else {
      terminal.say(affected);
    }
    return ExitCode.OK;
  }

  /** Tries the saved analysis first, which spares starting a PostgreSQL. */
  private List<BundleModel> compile(Project project, Terminal terminal) {
    List<BundleModel> models = new ArrayList<>();
    Report failures = new Report();
    try (PostgresAnalyzers saved = new PostgresAnalyzers(null, PostgresAnalyzers.Mode.READ);
        PostgresAnalyzers live =
            new PostgresAnalyzers(project.scratchUrl().orElse(null), PostgresAnalyzers.Mode.AUTO)) {
      for (BundleRequest request : bundles.requests(options, project, terminal)) {
        new BundleCompiler(saved)
            .compile(request, null, new Report())
            .or(() -> new BundleCompiler(live).compile(request, null, failures.about("")))
            .ifPresent(models::add);
      }
    }
    if (failures.hasErrors()) {
      terminal.require(failures);
    }
    return models;
  }

  private Found find(List<BundleModel> models) {
    List<Found> all =
        models.stream()
            .flatMap(model -> model.listedQueries().stream().map(query -> new Found(model, query)))
            .toList();
    List<Found> named =
        all.stream().filter(each -> each.query().query().name().equals(name)).toList();
    if (named.isEmpty()) {
      List<String> names = all.stream().map(each -> each.query().query().name()).toList();
      throw Failure.usage("no query is named " + name + "; " + Suggestion.hint(name, names));
    }
    if (named.size() > 1) {
      throw Failure.usage(
          "several packages have that query; choose one with --package: "
              + named.stream()
                  .map(each -> each.bundle().packageName())
                  .collect(Collectors.joining(", ")));
    }
    return named.get(0);
  }
}

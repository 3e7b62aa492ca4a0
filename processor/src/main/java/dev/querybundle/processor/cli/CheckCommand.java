package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Checks the queries as the build does, and refreshes the saved analysis.")
final class CheckCommand extends Subcommand {
  @Mixin final BundleOptions bundles = new BundleOptions();

  @Option(
      names = "--saved",
      description = "Checks against the saved analysis alone, as a build without PostgreSQL does.")
  boolean saved;

  @Override
  ExitCode run(Project project, Terminal terminal) {
    List<BundleRequest> requests = bundles.requests(options, project, terminal);
    Optional<String> server = project.scratchUrl();
    boolean refreshes =
        bundles.matchBuild(options) && (server.isPresent() || PostgresPrograms.isAvailable());
    PostgresAnalyzers.Mode mode =
        saved
            ? PostgresAnalyzers.Mode.READ
            : refreshes ? PostgresAnalyzers.Mode.WRITE : PostgresAnalyzers.Mode.AUTO;
    Report all = new Report();
    Map<Problem, String> rendered = new HashMap<>();
    try (Activity activity = new Activity(terminal, "Checking");
        PostgresAnalyzers postgres = new PostgresAnalyzers(server.orElse(null), mode)) {
      for (BundleRequest request : requests) {
        activity.now("Checking " + request.packageName());
        Report own = all.part();
        new BundleCompiler(postgres)
            .compile(request, null, own)
            .ifPresent(model -> terminal.say(summary(request, model.queries().size())));
        own.problems()
            .forEach(
                problem -> rendered.putIfAbsent(problem, Located.render(problem, request.roots())));
      }
    }
    terminal.require(all, problem -> rendered.getOrDefault(problem, problem.render()));
    return ExitCode.OK;
  }

  private static String summary(BundleRequest request, int queries) {
    String against =
        request.schema().isEmpty()
            ? "without a schema"
            : "on "
                + request.dialects().stream()
                    .map(Dialect::key)
                    .collect(Collectors.joining(" and "));
    return request.packageName() + ": " + Terminal.count(queries, "query") + " checked " + against;
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.vet.Findings;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "vet", description = "Finds what compiles but is not safe to deploy.")
final class VetCommand extends Subcommand {
  @Mixin final BundleOptions bundles = new BundleOptions();

  @Override
  ExitCode run(Project project, Terminal terminal) {
    List<BundleRequest> requests = bundles.requests(options, project, terminal);
    Findings findings = new Findings();
    try (Activity activity = new Activity(terminal, "Vetting");
        PostgresAnalyzers postgres =
            new PostgresAnalyzers(project.scratchUrl().orElse(null), PostgresAnalyzers.Mode.AUTO)) {
      for (BundleRequest request : requests) {
        activity.now("Vetting " + request.packageName());
        Report report = new Report();
        new BundleCompiler(postgres).compile(request, null, report);
        findings.add(report, request.roots());
      }
    }
    terminal.require(findings.report(), findings::render);
    terminal.say("No findings");
    return ExitCode.OK;
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.vet.Findings;
import dev.querybundle.processor.vet.LastRelease;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "vet", description = "Finds what compiles but is not safe to deploy.")
final class VetCommand extends Subcommand {
  @Mixin final BundleOptions bundles = new BundleOptions();

  @Option(
      names = "--against",
      paramLabel = "DIR|REVISION",
      converter = PathArgument.class,
      description =
          "The project as last released, as a folder or a git revision. Also finds its queries that"
              + " today's schema breaks, and newer migrations that block a table.")
  @Nullable String against;

  @Override
  ExitCode run(Project project, Terminal terminal) throws IOException {
    List<BundleRequest> requests = bundles.requests(options, project, terminal);
    Findings findings = new Findings();
    try (ReleaseFolder release = against == null ? null : ReleaseFolder.of(against, terminal);
        Activity activity = new Activity(terminal, "Vetting");
        PostgresAnalyzers postgres =
            new PostgresAnalyzers(project.scratchUrl().orElse(null), PostgresAnalyzers.Mode.AUTO)) {
      List<LastRelease.Current> today = new ArrayList<>();
      for (BundleRequest request : requests) {
        if (release != null && release.holds(request, terminal.folder())) {
          continue;
        }
        activity.now("Vetting " + request.packageName());
        Report report = new Report();
        Optional<BundleModel> model =
            new BundleCompiler(postgres).compileSoundPart(request, null, report);
        today.add(
            new LastRelease.Current(request, model.map(BundleModel::scripts).orElse(Map.of())));
        findings.add(report, request.roots());
      }
      if (release != null) {
        LastRelease last = new LastRelease(release.path(), terminal.folder(), postgres, findings);
        for (BundleRequest request : release.requests(bundles, options, terminal)) {
          activity.now("Vetting the last release of " + request.packageName());
          last.compare(request, today);
        }
      }
    }
    terminal.require(findings.report(), findings::render);
    terminal.say("No findings");
    return ExitCode.OK;
  }
}

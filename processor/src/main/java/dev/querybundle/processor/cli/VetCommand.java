package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.AnalyzedQuery;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.vet.Findings;
import dev.querybundle.processor.vet.LastRelease;
import dev.querybundle.processor.vet.Sarif;
import dev.querybundle.processor.vet.index.MissingIndexes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  @Option(
      names = "--sarif",
      paramLabel = "FILE",
      converter = PathArgument.class,
      description = "Also writes the findings to this file, as SARIF 2.1.0.")
  @Nullable String sarif;

  @Override
  ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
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
        List<AnalyzedQuery> queries = new ArrayList<>();
        Optional<BundleModel> model =
            new BundleCompiler(postgres, queries::add).compileSoundPart(request, null, report);
        today.add(
            new LastRelease.Current(
                request, model.map(BundleModel::scripts).orElse(Map.of()), queries));
        if (model.isPresent() && !report.hasErrors()) {
          MissingIndexes.find(
              model.get(),
              queries,
              () -> postgres.server().orElseThrow(ScratchDatabases::noServer),
              report);
        }
        findings.add(report, request.roots());
      }
      if (release != null) {
        LastRelease last =
            new LastRelease(
                release.path(), release.temporary() == null, terminal.folder(), postgres, findings);
        for (BundleRequest request : release.requests(bundles, options, terminal)) {
          activity.now("Vetting the last release of " + request.packageName());
          last.compare(request, today);
        }
      }
    }
    if (sarif != null) {
      writeSarif(findings, terminal.folder().resolve(sarif), terminal);
    }
    terminal.require(findings.report(), findings::render);
    terminal.say("No findings");
    return ExitCode.OK;
  }

  private static void writeSarif(Findings findings, Path file, Terminal terminal)
      throws IOException {
    if (Files.isDirectory(file)) {
      throw Failure.usage(terminal.show(file) + " is a folder; name a file");
    }
    if (Files.isRegularFile(file)
        && Files.size(file) > 0
        && !Files.readString(file, StandardCharsets.ISO_8859_1).contains("sarif-")) {
      throw Failure.usage(
          terminal.show(file) + " holds something other than SARIF; name another file");
    }
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Files.writeString(file, Sarif.of(findings, terminal.folder()));
  }
}

package dev.querybundle.processor.vet;

import dev.querybundle.Dialect;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScripts;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the project as last released with today's. */
public final class LastRelease {
  /**
   * One of today's bundles.
   *
   * @param scripts its schema by dialect; empty if that has an error
   */
  public record Current(BundleRequest request, Map<Dialect, SchemaScripts> scripts) {}

  private final Path folder;
  private final Path todaysFolder;
  private final PostgresAnalyzers postgres;
  private final Findings findings;

  /** The pairs of schemas whose migrations were observed, since bundles often share one. */
  private final Set<List<List<SchemaPart>>> observed = new HashSet<>();

  public LastRelease(
      Path folder, Path todaysFolder, PostgresAnalyzers postgres, Findings findings) {
    this.folder = folder;
    this.todaysFolder = todaysFolder;
    this.postgres = postgres;
    this.findings = findings;
  }

  /** Checks one of the release's bundles against the schema that today's project has for it. */
  public void compare(BundleRequest released, List<Current> today) {
    Report ofRelease = new Report();
    Optional<Current> successor = successor(released, today);
    if (successor.isEmpty()) {
      ofRelease.add(
          Message.NOT_COMPARED,
          released.place(),
          "the last release's bundle " + released.packageName(),
          released.schema().isEmpty()
              ? "it names no schema"
              : "no bundle of today has its package or its schema's path");
    } else if (!successor.get().scripts().isEmpty()) {
      compare(released, successor.get(), ofRelease);
    }
    findings.add(ofRelease, released.roots());
  }

  private void compare(BundleRequest released, Current today, Report ofRelease) {
    Report compiling = new Report();
    Optional<BundleModel> model =
        new BundleCompiler(postgres).compileSoundPart(released, null, compiling);
    for (Problem problem : compiling.problems()) {
      if (problem.message().isError()) {
        ofRelease.add(
            new Problem(
                problem.message(),
                problem.place(),
                problem.subject(),
                "in the last release, on its own schema: " + problem.text()));
      }
    }
    if (model.isPresent()) {
      checkMigrations(model.get().scripts().get(Dialect.POSTGRESQL), today);
    }
  }

  private void checkMigrations(@Nullable SchemaScripts released, Current today) {
    SchemaScripts current = today.scripts().get(Dialect.POSTGRESQL);
    if (released != null
        && current != null
        && observed.add(List.of(released.scripts(), current.scripts()))) {
      Report report = new Report();
      postgres
          .server()
          .ifPresentOrElse(
              server -> BlockingMigrations.check(released, current, server, report),
              () ->
                  report.add(
                      Message.NO_POSTGRES,
                      today.request().place(),
                      "a saved analysis cannot tell what today's schema does to the last release",
                      "install it, or name a disposable server with --scratch-url"));
      findings.add(report, today.request().roots());
    }
  }

  /** The bundle with the same schema's path or the same package, else any of the only schema. */
  private Optional<Current> successor(BundleRequest released, List<Current> today) {
    List<Current> candidates =
        today.stream()
            .filter(each -> !released.schema().isEmpty() && !each.request().schema().isEmpty())
            .filter(each -> !Collections.disjoint(released.dialects(), each.request().dialects()))
            .toList();
    Set<Path> paths = schemaPaths(released, folder);
    Predicate<Current> samePath = each -> schemaPaths(each.request(), todaysFolder).equals(paths);
    Predicate<Current> samePackage =
        each -> each.request().packageName().equals(released.packageName());
    boolean oneSchema =
        candidates.stream()
                .map(each -> schemaPaths(each.request(), todaysFolder))
                .distinct()
                .count()
            == 1;
    return Stream.of(samePath.and(samePackage), samePath, samePackage, each -> oneSchema)
        .flatMap(test -> candidates.stream().filter(test))
        .findFirst();
  }

  private static Set<Path> schemaPaths(BundleRequest request, Path project) {
    return request.dialects().stream()
        .flatMap(dialect -> request.schema().locations(dialect, request.roots()).stream())
        .flatMap(
            path -> Located.rootOf(path, request.roots()).map(root -> root.resolve(path)).stream())
        .map(path -> project.relativize(path.normalize()))
        .collect(Collectors.toSet());
  }
}

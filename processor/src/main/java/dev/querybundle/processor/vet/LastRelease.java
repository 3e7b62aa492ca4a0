package dev.querybundle.processor.vet;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.sqlite.SqliteChecker;
import dev.querybundle.processor.infer.LiveAnalyzer;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.AnalyzedQuery;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScripts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares the project as last released with today's. */
public final class LastRelease {
  /**
   * One of today's bundles.
   *
   * @param scripts its schema by dialect; empty if that has an error
   */
  public record Current(
      BundleRequest request, Map<Dialect, SchemaScripts> scripts, List<AnalyzedQuery> queries) {}

  private final Path folder;
  private final boolean lasts;
  private final Path todaysFolder;
  private final PostgresAnalyzers postgres;
  private final Findings findings;

  /** The pairs of schemas whose migrations were observed, since bundles often share one. */
  private final Set<List<List<SchemaPart>>> observed = new HashSet<>();

  /**
   * Takes the release's folder, and whether that outlasts the command, so that messages may link to
   * it.
   */
  public LastRelease(
      Path folder,
      boolean lasts,
      Path todaysFolder,
      PostgresAnalyzers postgres,
      Findings findings) {
    this.folder = folder;
    this.lasts = lasts;
    this.todaysFolder = todaysFolder;
    this.postgres = postgres;
    this.findings = findings;
  }

  /** Checks one of the release's bundles against the schema that today's project has for it. */
  public void compare(BundleRequest released, List<Current> today) {
    Report ofRelease = new Report();
    Optional<Current> successor = successor(released, today);
    Optional<BundleModel> compiled =
        successor
            .filter(each -> !each.scripts().isEmpty())
            .flatMap(each -> compare(released, each, ofRelease));
    if (successor.isEmpty()) {
      ofRelease.add(
          Message.NOT_COMPARED,
          released.place(),
          "the last release's bundle " + released.packageName(),
          released.schema().isEmpty()
              ? "it names no schema"
              : "no bundle of today has its package or its schema's path");
    }
    Optional<Findings.Location> change =
        successor.or(() -> today.stream().findFirst()).flatMap(each -> lastChange(each, compiled));
    findings.add(ofRelease, lasts ? released.roots() : List.of(), place -> change);
  }

  /**
   * The likeliest cause of a break: the last script that the release lacks, else the annotation.
   */
  private static Optional<Findings.Location> lastChange(
      Current today, Optional<BundleModel> released) {
    Set<String> known =
        released.stream()
            .flatMap(model -> model.scripts().values().stream())
            .flatMap(schema -> schema.scripts().stream())
            .map(SchemaPart::identity)
            .collect(Collectors.toSet());
    Place place =
        new TreeMap<>(today.scripts())
            .values().stream()
                .flatMap(schema -> schema.scripts().stream())
                .filter(part -> !known.contains(part.identity()))
                .map(part -> part.file().at(0))
                .reduce(today.request().place(), (earlier, later) -> later);
    return Findings.Location.of(place, today.request().roots());
  }

  /** Gives the release as compiled. */
  private Optional<BundleModel> compare(BundleRequest released, Current today, Report ofRelease) {
    List<AnalyzedQuery> queries = new ArrayList<>();
    Optional<BundleModel> model = compile(released, queries, ofRelease);
    Report ofToday = new Report();
    for (Dialect dialect : released.dialects()) {
      SchemaScripts before = model.map(found -> found.scripts().get(dialect)).orElse(null);
      SchemaScripts now = today.scripts().get(dialect);
      if (before == null || now == null) {
        continue;
      }
      Optional<Analyzer> opened = open(dialect, now, today, queries, ofToday);
      if (opened.isEmpty()) {
        continue;
      }
      try (Analyzer analyzer = opened.get()) {
        ReleasedQueries.check(model.orElseThrow(), queries, dialect, analyzer, ofRelease);
      }
      if (dialect == Dialect.POSTGRESQL && observed.add(List.of(before.scripts(), now.scripts()))) {
        BlockingMigrations.check(before, now, postgres.server().orElseThrow(), ofToday);
      }
    }
    findings.add(ofToday, today.request().roots());
    return model;
  }

  /** Nobody can correct a release, so a query that its own schema refuses is only a warning. */
  private Optional<BundleModel> compile(
      BundleRequest released, List<AnalyzedQuery> queries, Report ofRelease) {
    Report report = new Report();
    Optional<BundleModel> model =
        new BundleCompiler(postgres, queries::add).compileSoundPart(released, null, report);
    for (Problem problem : report.problems()) {
      if (problem.message().isError() && problem.subject().isEmpty()) {
        ofRelease.add(
            new Problem(
                problem.message(), problem.place(), "", "in the last release: " + problem.text()));
      } else if (problem.message().isError()) {
        ofRelease
            .about(problem.subject())
            .add(
                Message.NOT_COMPARED,
                problem.place(),
                "the last release's query",
                "it has the error " + problem.message().code() + " on its own schema");
      }
    }
    return model;
  }

  /** Today's schema, with the functions that either release adds to SQLite. */
  private Optional<Analyzer> open(
      Dialect dialect,
      SchemaScripts schema,
      Current today,
      List<AnalyzedQuery> released,
      Report report) {
    Map<String, DeclaredFunction> byName = new LinkedHashMap<>();
    Stream.concat(released.stream().limit(1), today.queries().stream().limit(1))
        .filter(query -> dialect == Dialect.SQLITE)
        .flatMap(query -> query.lexed().settings().functions().stream())
        .forEach(each -> byName.putIfAbsent(each.name() + "/" + each.arguments().size(), each));
    List<DeclaredFunction> functions = List.copyOf(byName.values());
    if (dialect == Dialect.POSTGRESQL && postgres.server().isEmpty()) {
      report.add(
          Message.NO_POSTGRES,
          today.request().place(),
          "a saved analysis cannot tell what today's schema does to the last release",
          "install it, or name a disposable server with --scratch-url");
      return Optional.empty();
    }
    Optional<Checker> engine =
        switch (dialect) {
          case SQLITE -> SqliteChecker.open(schema.scripts(), functions, report);
          case POSTGRESQL -> postgres.server().orElseThrow().open(schema.scripts(), report);
        };
    return engine.map(checker -> new LiveAnalyzer(checker, functions));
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

package dev.querybundle.processor.compile;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.engine.sqlite.SqliteChecker;
import dev.querybundle.processor.engine.sqlite.SqliteSyntax;
import dev.querybundle.processor.infer.LiveAnalyzer;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.resolve.BundleResolver;
import dev.querybundle.processor.resolve.Checks;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaScripts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A bundle's schema and its analyzer for each dialect, opened when first needed. */
final class SchemaAnalyzers implements Checks, AutoCloseable {
  private static final String FINAL_SCHEMA = "";

  private final BundleRequest request;
  private final Settings settings;
  private final Report report;
  private final Map<Dialect, SchemaScripts> scripts = new LinkedHashMap<>();
  private final Map<String, Map<Dialect, Analyzer>> analyzersByStep = new HashMap<>();
  private final PostgresAnalyzers.@Nullable Session postgres;
  private @Nullable SqliteSyntax syntax;

  SchemaAnalyzers(
      BundleRequest request,
      Settings settings,
      Located firstFile,
      PostgresAnalyzers analyzers,
      Report report) {
    this.request = request;
    this.settings = settings;
    this.report = report;
    for (Dialect dialect : hasSchema() ? request.dialects() : List.<Dialect>of()) {
      Located.find(
              request.schema().replace("{dialect}", dialect.key()),
              request.roots(),
              request.place(),
              report)
          .flatMap(found -> SchemaScripts.read(found.path(), found.name(), dialect, report))
          .ifPresent(found -> scripts.put(dialect, found));
    }
    Located saved = firstFile.sibling(request.packageName() + ".analysis.json").orElseThrow();
    this.postgres =
        scripts.containsKey(Dialect.POSTGRESQL)
            ? analyzers.session(saved.path(), saved.name(), report)
            : null;
  }

  /** Whether the engine that runs inside the build can, if the bundle needs it. */
  static boolean start(BundleRequest request, Report report) {
    return !request.dialects().contains(Dialect.SQLITE)
        || SqliteChecker.starts(request.place(), report);
  }

  @Override
  public boolean hasSchema() {
    return !request.schema().isEmpty();
  }

  @Override
  public Optional<Map<Dialect, Analyzer>> analyzers(Json.@Nullable Text step, Report queryReport) {
    if (step != null && !declares(step, queryReport)) {
      return Optional.empty();
    }
    Map<Dialect, Analyzer> analyzers =
        analyzersByStep.computeIfAbsent(step == null ? FINAL_SCHEMA : step.value(), this::open);
    return analyzers.size() == request.dialects().size()
        ? Optional.of(analyzers)
        : Optional.empty();
  }

  private boolean declares(Json.Text step, Report queryReport) {
    Optional<SchemaScripts> lacking =
        scripts.values().stream()
            .filter(schema -> !schema.steps().contains(step.value()))
            .findFirst();
    if (hasSchema() && lacking.isEmpty()) {
      return true;
    }
    List<String> known = lacking.map(SchemaScripts::steps).orElse(List.of());
    String remedy =
        known.isEmpty()
            ? "declare it in a migration, with -- querybundle:step " + step.value()
            : Suggestion.hint(step.value(), known);
    queryReport.add(Message.UNKNOWN_REFERENCE, step.place(), "data step", step.value(), remedy);
    return false;
  }

  private Map<Dialect, Analyzer> open(String step) {
    Map<Dialect, Analyzer> analyzers = new LinkedHashMap<>();
    scripts.forEach(
        (dialect, schema) -> {
          List<SourceFile> files =
              step.equals(FINAL_SCHEMA) ? schema.scripts() : schema.scriptsBefore(step);
          Optional<Analyzer> analyzer =
              dialect == Dialect.SQLITE
                  ? SqliteChecker.open(files, settings.functions(), report)
                      .map(engine -> new LiveAnalyzer(engine, settings.functions()))
                  : Objects.requireNonNull(postgres).analyzer(step, files);
          analyzer.ifPresent(opened -> analyzers.put(dialect, opened));
        });
    return analyzers;
  }

  @Override
  public List<Finding> sqliteSyntax(List<String> statements) {
    if (syntax == null) {
      syntax = new SqliteSyntax();
    }
    return syntax.check(statements);
  }

  Map<Dialect, SchemaScripts> scripts() {
    return scripts;
  }

  Map<Dialect, List<Relation>> relations() {
    return BundleResolver.relations(analyzersByStep.getOrDefault(FINAL_SCHEMA, Map.of()));
  }

  /** Writes PostgreSQL's answers, or compares them with those saved, as the build has asked. */
  void saveAnalysis() {
    if (postgres != null) {
      postgres.finish();
    }
  }

  @Override
  public void close() {
    analyzersByStep.values().forEach(analyzers -> analyzers.values().forEach(Analyzer::close));
    if (syntax != null) {
      syntax.close();
    }
  }
}

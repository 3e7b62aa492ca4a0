package dev.querybundle.processor.compile;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.engine.sqlite.SqliteChecker;
import dev.querybundle.processor.engine.sqlite.SqliteSyntax;
import dev.querybundle.processor.infer.LiveAnalyzer;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.SchemaTables;
import dev.querybundle.processor.saved.BundleSession;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScripts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A bundle's schema and its analyzer for each dialect, opened when first needed. */
final class SchemaAnalyzers implements AutoCloseable {
  /**
   * The schema at one point of its migrations.
   *
   * @param analyzers one for each dialect; none if there is no schema, or any failed to load
   */
  record LoadedSchema(Map<Dialect, Analyzer> analyzers, SchemaTables tables) {
    static final LoadedSchema NONE = new LoadedSchema(Map.of(), new SchemaTables(Map.of()));
  }

  private static final String FINAL_SCHEMA = "";

  private final BundleRequest request;
  private final Settings settings;
  private final Report report;
  private final Map<Dialect, SchemaScripts> scripts = new LinkedHashMap<>();
  private final Map<String, LoadedSchema> byStep = new HashMap<>();
  private final List<Analyzer> opened = new ArrayList<>();
  private final @Nullable BundleSession postgres;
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
      read(dialect).ifPresent(found -> scripts.put(dialect, found));
    }
    Located saved = firstFile.sibling(request.analysisName()).orElseThrow();
    this.postgres =
        scripts.containsKey(Dialect.POSTGRESQL)
            ? analyzers.session(saved.path(), saved.name(), request.cache(), report)
            : null;
  }

  private Optional<SchemaScripts> read(Dialect dialect) {
    List<String> paths = request.schema().locations(dialect, request.roots());
    List<Located> found =
        paths.stream()
            .flatMap(path -> Located.find(path, request.roots(), request.place(), report).stream())
            .toList();
    return found.size() < paths.size()
        ? Optional.empty()
        : SchemaScripts.read(
            found, request.schema(), request.roots(), dialect, request.place(), report);
  }

  /** Whether the engine that runs inside the build can, if the bundle needs it. */
  static boolean start(BundleRequest request, Report report) {
    return !request.dialects().contains(Dialect.SQLITE)
        || SqliteChecker.starts(request.place(), report);
  }

  boolean hasSchema() {
    return !request.schema().isEmpty();
  }

  /** The schema that a data step sees, or the final one for null. Reports an unknown step. */
  LoadedSchema at(Json.@Nullable Text step, Report queryReport) {
    return step == null || declares(step, queryReport)
        ? byStep.computeIfAbsent(step == null ? FINAL_SCHEMA : step.value(), this::load)
        : LoadedSchema.NONE;
  }

  /** Whether a schema that has been loaded so far has a table or column of this name. */
  boolean hasName(String name) {
    return byStep.values().stream().anyMatch(schema -> schema.tables().hasName(name));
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

  private LoadedSchema load(String step) {
    Map<Dialect, Analyzer> analyzers = new LinkedHashMap<>();
    scripts.forEach(
        (dialect, schema) ->
            open(dialect, schema, step).ifPresent(each -> analyzers.put(dialect, each)));
    opened.addAll(analyzers.values());
    return analyzers.size() == request.dialects().size()
        ? new LoadedSchema(analyzers, new SchemaTables(analyzers))
        : LoadedSchema.NONE;
  }

  private Optional<Analyzer> open(Dialect dialect, SchemaScripts schema, String step) {
    List<SchemaPart> files =
        step.equals(FINAL_SCHEMA) ? schema.scripts() : schema.scriptsBefore(step);
    return switch (dialect) {
      case SQLITE ->
          SqliteChecker.open(files, settings.functions(), report)
              .map(checker -> new LiveAnalyzer(checker, settings.functions()));
      case POSTGRESQL -> Objects.requireNonNull(postgres).analyzer(step, files);
    };
  }

  /** SQLite's syntax errors in statements, whatever tables they name. */
  List<Finding> sqliteSyntax(List<String> statements) {
    if (syntax == null) {
      syntax = new SqliteSyntax();
    }
    return syntax.check(statements);
  }

  Map<Dialect, SchemaScripts> scripts() {
    return scripts;
  }

  /** Writes PostgreSQL's answers, or compares them with those saved, as the build has asked. */
  void saveAnalysis() {
    if (postgres != null) {
      postgres.finish();
    }
  }

  @Override
  public void close() {
    opened.forEach(Analyzer::close);
    if (syntax != null) {
      syntax.close();
    }
  }
}

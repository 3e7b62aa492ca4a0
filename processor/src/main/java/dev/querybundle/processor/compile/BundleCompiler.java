package dev.querybundle.processor.compile;

import dev.querybundle.Dialect;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.read.BundleSource;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.AnalyzedQuery;
import dev.querybundle.processor.resolve.BundleResolver;
import dev.querybundle.processor.resolve.SchemaTables;
import dev.querybundle.processor.resolve.UserClasses;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a bundle from its files to its model: it reads the files and the schema, and {@link
 * QueryCompiler} lexes, probes, infers and resolves each query. The last stage is the caller's: the
 * annotation processor writes the model as Java with {@code write.BundleWriter}, while the command
 * line runs it as it is.
 */
public final class BundleCompiler {
  /** What a query says when a setting that it uses was lost to an error elsewhere. */
  private static final Set<Message> WANT_OF_A_SETTING =
      EnumSet.of(Message.UNKNOWN_REFERENCE, Message.UNKNOWN_TYPE, Message.NO_FUNCTION);

  private final PostgresAnalyzers postgres;
  private final Consumer<AnalyzedQuery> listener;

  /** Makes a compiler whose bundles share a PostgreSQL, which the caller closes. */
  public BundleCompiler(PostgresAnalyzers postgres) {
    this(postgres, query -> {});
  }

  /** The same, with a listener for what the databases say of each query's variants. */
  public BundleCompiler(PostgresAnalyzers postgres, Consumer<AnalyzedQuery> listener) {
    this.postgres = postgres;
    this.listener = listener;
  }

  /**
   * Compiles a bundle; empty if the report has an error.
   *
   * @param classes null where the user's classes cannot be seen, and so are taken on trust
   */
  public Optional<BundleModel> compile(
      BundleRequest request, @Nullable UserClasses classes, Report report) {
    return compileSoundPart(request, classes, report).filter(model -> !report.hasErrors());
  }

  /** Compiles all of a bundle that has no error; empty if its files were not found. */
  public Optional<BundleModel> compileSoundPart(
      BundleRequest request, @Nullable UserClasses classes, Report report) {
    if (request.dialects().contains(Dialect.POSTGRESQL) && !request.schema().isEmpty()) {
      postgres.expect(request.cache());
    }
    List<Located> files = locate(request, report);
    if (files.isEmpty() || !SchemaAnalyzers.start(request, report)) {
      return Optional.empty();
    }
    Report ofQueries = new Report();
    BundleSource source = BundleSource.read(files, request.dialects(), report, ofQueries);
    Settings settings = source.settings();
    try (SchemaAnalyzers schemas =
        new SchemaAnalyzers(request, settings, source.firstFile(), postgres, report)) {
      SchemaTables tables = schemas.at(null, report).tables();
      // A schema that did not load would make every column in the settings look misspelt.
      Report ofSettings =
          schemas.hasSchema() && tables.dialects().isEmpty() ? new Report() : report;
      BundleResolver resolver =
          new BundleResolver(request.packageName(), settings, tables, classes, ofSettings);
      Report ofInterface = report.part();
      JavaClass facade =
          settings.interfaceName() == null
              ? null
              : resolver.claimInterface(settings.interfaceName(), ofInterface);
      List<QueryModel> queries =
          compileEach(source, new QueryCompiler(settings, schemas, resolver, listener));
      boolean soundSettings = !report.hasErrors();
      ofQueries.problems().stream()
          .filter(problem -> soundSettings || !WANT_OF_A_SETTING.contains(problem.message()))
          .forEach(report::add);
      if (!report.hasErrors()) {
        schemas.saveAnalysis();
      }
      return Optional.of(
          new BundleModel(
              request.packageName(),
              resolver.settle(queries),
              resolver.declarations(),
              tables.dialects().isEmpty() ? Map.of() : schemas.scripts(),
              tables.relations(),
              ofInterface.hasErrors() ? null : facade,
              settings.jackson() != null && soundSettings,
              settings.unknown()));
    }
  }

  private static List<QueryModel> compileEach(BundleSource source, QueryCompiler compiler) {
    List<QueryModel> queries = new ArrayList<>();
    for (BundleSource.Entry entry : source.queries()) {
      try {
        compiler
            .compile(entry.definition(), entry.report())
            .filter(query -> !entry.report().hasErrors())
            .ifPresent(queries::add);
      } catch (RuntimeException | StackOverflowError bug) {
        entry.report().addBug(entry.definition().name().place(), bug);
      }
    }
    return queries;
  }

  private static List<Located> locate(BundleRequest request, Report report) {
    if (request.dialects().isEmpty() || request.paths().isEmpty()) {
      report.add(
          Message.SET_UP,
          request.place(),
          "the annotation names no bundle or no dialect; give it at least one of each");
      return List.of();
    }
    if (request.schema().isEmpty() && !request.schema().equals(SchemaSettings.of(""))) {
      report.add(
          Message.SET_UP,
          request.place(),
          "placeholders, exclude and assume apply to a schema; name one");
      return List.of();
    }
    Map<Path, Located> files = new LinkedHashMap<>();
    for (String path : request.paths()) {
      Optional<List<Located>> found =
          Located.find(path, request.roots(), request.place(), report)
              .map(given -> given.bundleFiles(report));
      if (found.isPresent() && found.get().isEmpty()) {
        report.add(
            Message.SET_UP,
            request.place(),
            "the folder \""
                + path
                + "\" holds no .json file, and no .sql file with a -- name: line; put a bundle in it");
      }
      found.orElse(List.of()).forEach(file -> files.putIfAbsent(file.path(), file));
    }
    return List.copyOf(files.values());
  }
}

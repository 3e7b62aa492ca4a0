package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Report;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Resolves the queries of one package, which share their settings, schema and Java names. */
public final class BundleResolver {
  private final Settings settings;
  private final Checks checks;
  private final @Nullable UserClasses classes;
  private final Declarations declarations;
  private final CustomTypes customTypes;
  private final Map<String, SchemaTables> tablesByStep = new HashMap<>();

  /**
   * Checks the settings against the schema.
   *
   * @param classes null where the user's classes cannot be seen, and so are taken on trust
   */
  public BundleResolver(
      String packageName,
      Settings settings,
      Checks checks,
      @Nullable UserClasses classes,
      Report report) {
    this.settings = settings;
    this.checks = checks;
    this.classes = classes;
    this.declarations = new Declarations(packageName);
    Map<Dialect, Analyzer> analyzers =
        checks.hasSchema() ? checks.analyzers(null, report).orElse(Map.of()) : Map.of();
    // A schema that did not load would make every column in the settings look misspelt.
    boolean broken = checks.hasSchema() && analyzers.isEmpty();
    this.customTypes =
        new CustomTypes(
            settings,
            tables(null, analyzers),
            classes,
            declarations,
            broken ? new Report() : report);
  }

  /** A query's model; empty if it has an error, which its report then holds. */
  public Optional<QueryModel> resolve(Definition definition, Report report) {
    Json.Text name = definition.name();
    JavaClass javaClass = declarations.topLevel(JavaNames.type(name.value()));
    declarations.claim(javaClass, "the query \"" + name.value() + "\"", name.place(), report);
    return new QueryResolver(definition, javaClass, this, report).resolve();
  }

  /** The other types that the queries resolved so far need. */
  public List<Declaration> declarations() {
    return declarations.all();
  }

  /** The relations that analyzers know, by dialect. */
  public static Map<Dialect, List<Relation>> relations(Map<Dialect, Analyzer> analyzers) {
    Map<Dialect, List<Relation>> relations = new LinkedHashMap<>();
    analyzers.forEach((dialect, analyzer) -> relations.put(dialect, analyzer.relations()));
    return relations;
  }

  Settings settings() {
    return settings;
  }

  Checks checks() {
    return checks;
  }

  SchemaTables tables(Json.@Nullable Text step, Map<Dialect, Analyzer> analyzers) {
    return tablesByStep.computeIfAbsent(
        step == null ? "" : step.value(), key -> new SchemaTables(relations(analyzers)));
  }

  /** Whether a schema that has been asked so far has a table or column of this name. */
  boolean isSchemaName(String name) {
    return tablesByStep.values().stream().anyMatch(tables -> tables.hasName(name));
  }

  TypeResolver types(List<Dialect> dialects, boolean finalSchema, Report report) {
    return new TypeResolver(dialects, customTypes, declarations, finalSchema, report);
  }

  RowResolver rows(List<ResultColumn> columns, Report report) {
    return new RowResolver(columns, declarations, classes, report);
  }
}

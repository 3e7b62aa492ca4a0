package dev.querybundle.processor.compile;

import dev.querybundle.processor.compile.SchemaAnalyzers.LoadedSchema;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.probe.LexedQuery;
import dev.querybundle.processor.probe.Prober;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.AnalyzedQuery;
import dev.querybundle.processor.resolve.BundleResolver;
import dev.querybundle.processor.resolve.QueryResolver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Takes a query from its definition to its model. Only this class hands one stage's result to the
 * next, so no stage calls an earlier one.
 */
record QueryCompiler(
    Settings settings,
    SchemaAnalyzers schemas,
    BundleResolver bundle,
    Consumer<AnalyzedQuery> listener) {
  /** A query's model; empty if it has an error, which its report then holds. */
  Optional<QueryModel> compile(Definition definition, Report report) {
    JavaClass javaClass = bundle.claimClass(definition.name(), report);

    // Lex: the SQL becomes tokens and placeholders.
    Optional<LexedQuery> lexed = lex(definition, report);
    LoadedSchema schema = schemas.at(definition.step(), report);
    boolean checked = schemas.hasSchema() && lexed.filter(LexedQuery::isCheckable).isPresent();
    if (lexed.isEmpty() || (checked && schema.analyzers().isEmpty())) {
      return Optional.empty();
    }
    // Probe: the placeholders are expanded into every variant that a call can send.
    Prober prober = Prober.of(lexed.get(), schema.analyzers(), report);

    // Infer: the database accepts each variant, whose types and nullability are then worked out.
    Optional<AnalyzedQuery> analyzed =
        checked ? infer(lexed.get(), schema, prober) : checkSyntax(lexed.get(), schema, prober);

    analyzed.ifPresent(listener);

    // Resolve: the answers and the declarations are merged into the model.
    return analyzed.flatMap(query -> resolve(query, javaClass, prober, report));
  }

  /** An error in the SQL or its placeholders ends the checks; one in another key does not. */
  private Optional<LexedQuery> lex(Definition definition, Report queryReport) {
    Report report = queryReport.part();
    LexedQuery query = LexedQuery.of(definition, settings, report);
    if (!report.hasErrors()) {
      query.templates().forEach(template -> template.refuseLookAlikes(schemas::hasName, report));
    }
    return report.hasErrors() ? Optional.empty() : Optional.of(query);
  }

  /**
   * Only the answers tell which parameters are nullable by inference. Such a null may come back
   * through RETURNING, so a query that has one and gives rows is asked about again. So is one whose
   * arrays are inferred to hold no null.
   */
  private static Optional<AnalyzedQuery> infer(
      LexedQuery query, LoadedSchema schema, Prober prober) {
    Set<String> declared = query.declaredNullable();
    List<Answer> answers = prober.ask(declared).orElse(List.of());
    if (answers.isEmpty()) {
      return Optional.empty();
    }
    AnalyzedQuery first =
        new AnalyzedQuery(query, schema.tables(), declared, answers).withInferredNullables();
    Set<String> arrays = first.unnestedArrays();
    if ((first.nullable().equals(declared) && arrays.isEmpty())
        || answers.get(0).analysis().columns().isEmpty()) {
      return Optional.of(first);
    }
    prober.assumeNoNullItems(arrays);
    return prober
        .ask(first.nullable())
        .map(again -> new AnalyzedQuery(query, schema.tables(), first.nullable(), again, arrays));
  }

  private Optional<AnalyzedQuery> checkSyntax(
      LexedQuery query, LoadedSchema schema, Prober prober) {
    prober.checkSyntax(schemas::sqliteSyntax);
    return Optional.of(
        new AnalyzedQuery(query, schema.tables(), query.declaredNullable(), List.of()));
  }

  /**
   * A nested child exists only in the rows where its key is not null, so once the keys are known,
   * the query is asked about again on that condition for each.
   */
  private Optional<QueryModel> resolve(
      AnalyzedQuery query, JavaClass javaClass, Prober prober, Report report) {
    QueryResolver resolver = new QueryResolver(query, javaClass, bundle, report);
    Optional<QueryResolver.Typed> typed = resolver.resolveTypes();
    if (typed.isEmpty()) {
      return Optional.empty();
    }
    Map<Integer, List<Answer>> wherePresent = new HashMap<>();
    for (Map.Entry<Integer, List<String>> key : resolver.childKeys(typed.get()).entrySet()) {
      prober
          .askWherePresent(query.nullable(), key.getValue())
          .ifPresent(answers -> wherePresent.put(key.getKey(), answers));
    }
    if (query.lexed().definition().paging().isEmpty()) {
      return Optional.of(resolver.model(typed.get(), wherePresent, null));
    }
    return page(query, report).map(page -> resolver.model(typed.get(), wherePresent, page));
  }

  /** The statement that is derived for a page is checked as any other is. */
  private Optional<AnalyzedQuery> page(AnalyzedQuery whole, Report report) {
    LexedQuery page = whole.lexed().page(report);
    if (report.hasErrors()) {
      return Optional.empty();
    }
    Report warnedAlready = new Report();
    Optional<List<Answer>> answers =
        whole.answers().isEmpty()
            ? Optional.of(List.of())
            : Prober.of(
                    page, schemas.at(page.definition().step(), report).analyzers(), warnedAlready)
                .ask(whole.nullable());
    warnedAlready.problems().stream()
        .filter(problem -> problem.message().isError())
        .forEach(report::add);
    return answers.map(found -> new AnalyzedQuery(page, whole.tables(), whole.nullable(), found));
  }
}

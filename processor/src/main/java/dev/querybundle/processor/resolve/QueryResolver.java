package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.lex.Pitfalls;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.probe.NamedParameter;
import dev.querybundle.processor.probe.Prober;
import dev.querybundle.processor.probe.QuerySignature;
import dev.querybundle.processor.read.Argument;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Definition.Returns;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes one query from its definition to its model. */
final class QueryResolver {
  private final Definition definition;
  private final Report report;

  /** A mistake in the placeholders ends the checks, while one in another key is passed over. */
  private final Report sqlReport;

  private final BundleResolver bundle;
  private final JavaClass javaClass;
  private final List<Template> templates = new ArrayList<>();
  private final QuerySignature signature;
  private final Set<String> nullable = new HashSet<>();
  private Map<Dialect, Analyzer> analyzers = Map.of();

  QueryResolver(Definition definition, JavaClass javaClass, BundleResolver bundle, Report report) {
    this.definition = definition;
    this.javaClass = javaClass;
    this.bundle = bundle;
    this.report = report;
    this.sqlReport = report.part();
    Set<String> droppable = new HashSet<>();
    Set<String> defaulted = new HashSet<>();
    for (Argument argument : definition.args().values()) {
      String name = argument.name().value();
      if (argument.defaultValue() != null) {
        defaulted.add(name);
      } else if (argument.optional()) {
        droppable.add(name);
      }
      if (argument.nullable()) {
        nullable.add(name);
      }
    }
    definition
        .sql()
        .forEach(
            (dialect, sql) ->
                templates.add(
                    Template.of(
                        sql, dialect, bundle.settings(), droppable, defaulted, sqlReport.part())));
    this.signature = QuerySignature.of(definition, templates, sqlReport);
  }

  Optional<QueryModel> resolve() {
    boolean checked =
        bundle.checks().hasSchema() && definition.checked() && !signature.hasOpenIdentifier();
    if (checked || definition.step() != null) {
      analyzers = bundle.checks().analyzers(definition.step(), report).orElse(Map.of());
    }
    if (!sqlReport.hasErrors()) {
      templates.forEach(template -> template.refuseLookAlikes(bundle::isSchemaName, sqlReport));
    }
    if (sqlReport.hasErrors() || (checked && analyzers.isEmpty())) {
      return Optional.empty();
    }
    Prober prober = new Prober(definition.name(), signature, templates, report);
    if (!checked) {
      prober.checkSyntax(bundle.checks()::sqliteSyntax);
      return model(List.of(), column -> Optional.empty());
    }
    return ask(prober)
        .flatMap(answers -> model(answers, key -> askWherePresent(prober, answers, key)));
  }

  private Optional<List<Answer>> ask(Prober prober) {
    Optional<List<Answer>> answers =
        prober.ask(analyzers, nullable, form -> null).filter(all -> !all.isEmpty());
    if (answers.isEmpty()) {
      return answers;
    }
    boolean anyInferred = false;
    for (NamedParameter parameter : signature.parameters()) {
      if (!parameter.hasEntry()
          && parameter.form() == Parameter.Form.VALUE
          && uses(parameter.name(), answers.get()).isOnlyStoredInNullableColumns()) {
        anyInferred |= nullable.add(parameter.name());
      }
    }
    // What is stored may come back through RETURNING.
    boolean givesRows = !answers.get().get(0).analysis().columns().isEmpty();
    return anyInferred && givesRows ? prober.ask(analyzers, nullable, form -> null) : answers;
  }

  private Optional<List<Answer>> askWherePresent(
      Prober prober, List<Answer> answers, ResultColumn key) {
    return prober.ask(
        analyzers,
        nullable,
        form -> answers.get(form).analysis().columns().get(key.positions().get(form)).name());
  }

  private ParameterUses uses(String parameter, List<Answer> answers) {
    return new ParameterUses(parameter, answers, bundle.tables(definition.step(), analyzers));
  }

  private Optional<QueryModel> model(
      List<Answer> answers, Function<ResultColumn, Optional<List<Answer>>> wherePresent) {
    String name = definition.name().value();
    SchemaTables tables = bundle.tables(definition.step(), analyzers);
    templates.forEach(
        template -> Pitfalls.report(template, nullable, tables::hasContainerColumn, report));
    TypeResolver types =
        bundle.types(List.copyOf(definition.sql().keySet()), definition.step() == null, report);
    List<ParameterModel> parameters =
        new ParameterResolver(name, javaClass, types, report)
            .resolve(signature, parameter -> uses(parameter, answers), nullable);
    List<ResultColumn> columns =
        new ArrayList<>(
            new ColumnResolver(definition, signature, answers, types, report).resolve());
    if (report.hasErrors() || !shapeApplies(columns)) {
      return Optional.empty();
    }
    Nest nest = NestResolver.resolve(definition.shape(), columns, report);
    if (report.hasErrors()) {
      return Optional.empty();
    }
    narrowChildren(nest, columns, wherePresent);

    Query.Builder query =
        Query.named(name)
            .description(definition.description())
            .parameters(
                parameters.stream().map(ParameterModel::parameter).toArray(Parameter[]::new))
            .columns(columns.stream().map(ResultColumn::toColumn).toArray(Column[]::new));
    Reading result = result(query, parameters, columns, nest);
    List<ResultColumn> placed =
        definition.returns() instanceof Returns.Chosen ? List.of() : columns;
    templates.forEach(
        template ->
            query.plan(PlanResolver.resolve(template, parameters, placed, answers, report)));

    Map<Dialect, String> written = new LinkedHashMap<>();
    definition.sql().forEach((dialect, sql) -> written.put(dialect, sql.text().strip()));
    Json.Text step = definition.step();
    return Optional.of(
        new QueryModel(
            query.build(),
            javaClass,
            written,
            parameters,
            result,
            step == null ? null : step.value()));
  }

  /** Whether {@code row}, {@code scalar} and {@code nest} have columns that they can apply to. */
  private boolean shapeApplies(List<ResultColumn> columns) {
    Place place = definition.name().place();
    boolean chosen = definition.returns() instanceof Returns.Chosen;
    boolean named = definition.shape().row() != null;
    boolean nested = !definition.shape().children().isEmpty();
    if (definition.scalar() && (columns.size() != 1 || chosen || named || nested)) {
      report.add(
          Message.BAD_ROW,
          place,
          "\"scalar\" needs exactly one column, and no \"row\" or \"nest\"; this query returns "
              + columns.size()
              + ", so name one in \"returns\" or remove \"scalar\"");
    } else if ((named || nested) && (columns.isEmpty() || (chosen && nested))) {
      report.add(
          Message.BAD_ROW,
          place,
          "\"row\" and \"nest\" need columns that are known at build time; list them in \"returns\"");
    }
    return !report.hasErrors();
  }

  /** A child exists only where its key does, so its columns are asked about on that condition. */
  private static void narrowChildren(
      Nest parent,
      List<ResultColumn> columns,
      Function<ResultColumn, Optional<List<Answer>>> wherePresent) {
    for (Nest child : parent.children()) {
      Optional<List<Answer>> answers = wherePresent.apply(columns.get(child.key().get(0)));
      for (int index : child.columns()) {
        ResultColumn column = columns.get(index);
        if (answers.isPresent() && !column.declared() && !parent.columns().contains(index)) {
          columns.set(
              index,
              column.orNull(index != child.key().get(0) && column.isNullableIn(answers.get())));
        }
      }
      narrowChildren(child, columns, wherePresent);
    }
  }

  private @Nullable Reading result(
      Query.Builder query, List<ParameterModel> parameters, List<ResultColumn> columns, Nest nest) {
    if (definition.returns() instanceof Returns.Chosen chosen) {
      parameters.stream()
          .map(ParameterModel::parameter)
          .filter(parameter -> parameter.name().equals(chosen.parameter()))
          .forEach(query::columnsChosenBy);
      if (columns.isEmpty()) {
        return new Reading.OpenRow(javaClass.nested("Row"));
      }
    }
    if (columns.isEmpty()) {
      return null;
    }
    if (definition.scalar()) {
      query.scalar();
      return new Reading.Cell(0, columns.get(0).type(), columns.get(0).nullable());
    }
    if (!nest.children().isEmpty()) {
      query.nest(nest);
    }
    return bundle.rows(columns, report).root(definition.shape(), nest, javaClass);
  }
}

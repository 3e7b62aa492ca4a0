package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.lex.Pitfalls;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.model.JavaClass;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.read.Definition.Expect;
import dev.querybundle.processor.read.Definition.Returns;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges a query's declarations with the databases' answers: first its types, then its model. */
public final class QueryResolver {
  /** A query's parameters and columns, and the nesting of those columns. */
  public record Typed(List<ParameterModel> parameters, List<ResultColumn> columns, Nest nest) {}

  private final AnalyzedQuery analyzed;
  private final Definition definition;
  private final JavaClass javaClass;
  private final BundleResolver bundle;
  private final Report report;

  public QueryResolver(
      AnalyzedQuery analyzed, JavaClass javaClass, BundleResolver bundle, Report report) {
    this.analyzed = analyzed;
    this.definition = analyzed.lexed().definition();
    this.javaClass = javaClass;
    this.bundle = bundle;
    this.report = report;
  }

  /** Empty if the query has an error, from this stage or an earlier one. */
  public Optional<Typed> resolveTypes() {
    for (Template template : analyzed.lexed().templates()) {
      Pitfalls.report(template, analyzed.nullable(), analyzed.tables()::hasContainerColumn, report);
    }
    TypeResolver types =
        bundle.types(List.copyOf(definition.sql().keySet()), definition.step() == null, report);
    List<ParameterModel> parameters =
        new ParameterResolver(definition.name().value(), javaClass, types, report)
            .resolve(analyzed);
    List<ResultColumn> columns =
        new ColumnResolver(
                definition,
                analyzed.lexed().signature(),
                analyzed.answers(),
                naming(),
                types,
                report)
            .resolve();
    if (report.hasErrors() || !shapeApplies(columns) || !expectApplies(columns)) {
      return Optional.empty();
    }
    Nest nest = NestResolver.resolve(definition.shape(), columns, report);
    return report.hasErrors()
        ? Optional.empty()
        : Optional.of(new Typed(parameters, columns, nest));
  }

  /**
   * The first key column of each nested child, by index, with its label in each answer. An
   * unchecked query has none.
   */
  public Map<Integer, List<String>> childKeys(Typed typed) {
    Map<Integer, List<String>> labels = new LinkedHashMap<>();
    if (!analyzed.answers().isEmpty()) {
      keysBelow(typed.nest())
          .forEach(key -> labels.put(key, typed.columns().get(key).labelsIn(analyzed.answers())));
    }
    return labels;
  }

  private static Stream<Integer> keysBelow(Nest parent) {
    return parent.children().stream()
        .flatMap(child -> Stream.concat(child.key().stream().limit(1), keysBelow(child)));
  }

  /**
   * Makes the model.
   *
   * @param wherePresent for each of {@link #childKeys}, the answers for the rows where it is not
   *     null
   * @param page the query that reads one page, if it is paged
   */
  public QueryModel model(
      Typed typed, Map<Integer, List<Answer>> wherePresent, @Nullable AnalyzedQuery page) {
    List<ParameterModel> parameters = typed.parameters();
    List<ResultColumn> columns = new ArrayList<>(typed.columns());
    narrowChildren(typed.nest(), null, columns, wherePresent);
    Query.Builder query =
        Query.named(definition.name().value())
            .description(definition.description())
            .parameters(
                parameters.stream().map(ParameterModel::parameter).toArray(Parameter[]::new))
            .columns(columns.stream().map(ResultColumn::toColumn).toArray(Column[]::new));
    if (analyzed.lexed().edition().sparesSavepoints()
        && analyzed.rows() != Analysis.RowCount.ANY
        && analyzed.answers().stream().allMatch(answer -> answer.analysis().plainWrite())) {
      query.atMostOneRow();
    }
    Reading result = result(query, parameters, columns, typed.nest());
    List<ResultColumn> placed =
        definition.returns() instanceof Returns.Chosen ? List.of() : columns;
    for (Template template : analyzed.lexed().templates()) {
      Plan plan = PlanResolver.resolve(template, parameters, placed, analyzed.answers(), report);
      query.plan(plan);
      refuseUnfindable(plan, placed);
    }
    if (page != null) {
      Query paged = new PageResolver(page, query.build(), report).resolve(parameters, columns);
      paged.plans().forEach(plan -> refuseUnfindable(plan, placed));
      query.page(paged);
    }

    Map<Dialect, String> written = new LinkedHashMap<>();
    definition.sql().forEach((dialect, sql) -> written.put(dialect, sql.text().strip()));
    Json.Text step = definition.step();
    return new QueryModel(
        query.build(),
        javaClass,
        written,
        parameters,
        result,
        step == null ? null : step.value(),
        new CallResolver(analyzed).resolve(parameters, result != null));
  }

  private ColumnNames naming() {
    return new ColumnNames(
        analyzed.lexed().edition().namesColumns()
            && !(definition.returns() instanceof Returns.Chosen),
        definition.shape().children().stream()
            .flatMap(child -> analyzed.lexed().qualifiedNames(child).stream())
            .toList());
  }

  /** Where positions may shift, the runtime knows a column only by the database's label. */
  private void refuseUnfindable(Plan plan, List<ResultColumn> columns) {
    if (plan.positions().isEmpty() && (naming().invented() || !naming().ofChildren().isEmpty())) {
      columns.stream()
          .filter(column -> !column.isFoundByName(analyzed.answers(), plan.dialect()))
          .findFirst()
          .ifPresent(
              column ->
                  report.add(
                      Message.BAD_RETURNS,
                      column.place(),
                      "cannot find the column \""
                          + column.name()
                          + "\" by its position, which differs between variants or depends on a *; name it with AS"));
    }
  }

  private boolean expectApplies(List<ResultColumn> columns) {
    Expect expect = definition.expect();
    boolean rows = !columns.isEmpty() || definition.returns() instanceof Returns.Chosen;
    if (expect == Expect.NONE && rows) {
      report.add(
          Message.BAD_EXPECT,
          definition.name().place(),
          "is none, but \"returns\" names columns; remove one of them");
    } else if (!rows
        && expect != null
        && expect != Expect.NONE
        && (expect != Expect.ONE
            || (analyzed.answers().isEmpty()
                && definition.returns() instanceof Returns.Unstated))) {
      report.add(
          Message.BAD_EXPECT,
          definition.name().place(),
          "asks for rows, but the query gives none; add RETURNING, or without a schema \"returns\"");
    }
    return !report.hasErrors();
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

  /**
   * A child exists only where its key does, so its columns are nullable only if they are so there.
   */
  private static void narrowChildren(
      Nest parent,
      @Nullable List<Answer> ofParent,
      List<ResultColumn> columns,
      Map<Integer, List<Answer>> wherePresent) {
    for (Nest child : parent.children()) {
      int key = child.key().isEmpty() ? -1 : child.key().get(0);
      List<Answer> answers = key < 0 ? ofParent : wherePresent.get(key);
      for (int index : child.columns()) {
        ResultColumn column = columns.get(index);
        if (answers != null && !column.declared() && !parent.columns().contains(index)) {
          columns.set(index, column.orNull(index != key && column.isNullableIn(answers)));
        }
      }
      narrowChildren(child, answers, columns, wherePresent);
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
      return new JsonReadings(bundle.rows(columns, report)).of(0, definition.shape(), javaClass);
    }
    if (!nest.children().isEmpty()) {
      query.nest(nest);
    }
    return bundle.rows(columns, report).root(definition.shape(), nest, javaClass);
  }
}

package dev.querybundle.processor.resolve;

import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.NamedParameter;
import dev.querybundle.processor.read.Definition;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Makes the query that reads one page of another.
 *
 * @param page has an answer for each of the other's, with one more column
 */
record PageResolver(AnalyzedQuery page, Query whole, Report report) {
  Query resolve(List<ParameterModel> own, List<ResultColumn> columns) {
    Place place = page.lexed().definition().name().place();
    Nest nest = whole.nest();
    if (columns.isEmpty() || whole.columnChooser() != null) {
      report.add(
          Message.BAD_PAGE,
          place,
          "needs columns that are known at build time; list them in \"returns\"");
    } else if (nest != null && !nest.key().isEmpty()) {
      report.add(
          Message.BAD_PAGE,
          place,
          "would count the rows of the join and not its parents; build the children as JSON");
    }
    List<ParameterModel> parameters = new ArrayList<>(own);
    Definition.PAGING.forEach(name -> parameters.add(count(page.lexed().signature().get(name))));
    List<ResultColumn> all = new ArrayList<>(columns);
    all.add(
        new ResultColumn(
            "querybundle_total",
            "",
            place,
            ValueType.plain(Type.INTEGER),
            false,
            false,
            false,
            page.answers().stream()
                .map(answer -> answer.analysis().columns().size() - 1)
                .toList()));
    Query.Builder query =
        Query.named(whole.name())
            .parameters(
                parameters.stream().map(ParameterModel::parameter).toArray(Parameter[]::new))
            .columns(all.stream().map(ResultColumn::toColumn).toArray(Column[]::new));
    if (nest != null) {
      List<Integer> shown =
          Stream.concat(nest.columns().stream(), Stream.of(columns.size())).toList();
      query.nest(new Nest("", true, List.of(), shown, nest.children()));
    }
    for (Template template : page.lexed().templates()) {
      query.plan(PlanResolver.resolve(template, parameters, all, page.answers(), report));
    }
    return query.build();
  }

  /** SQLite takes a negative limit for none. */
  private ParameterModel count(NamedParameter named) {
    Parameter given =
        new ConstraintResolver(named, report)
            .apply(Parameter.value(whole.name(), named.name(), Type.INTEGER));
    BigDecimal least =
        Objects.requireNonNullElse(given.min(), BigDecimal.ZERO).max(BigDecimal.ZERO);
    return new ParameterModel(
        given.range(least.toString(), Objects.toString(given.max(), null)),
        named.name(),
        ValueType.plain(Type.INTEGER),
        "");
  }
}

package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.lex.Part;
import dev.querybundle.processor.lex.Template;
import dev.querybundle.processor.model.ParameterModel;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns one dialect's template into the plan that the runtime runs. */
final class PlanResolver {
  private final Map<String, Parameter> parameters;
  private final IdentityHashMap<Part, String> replacements = new IdentityHashMap<>();

  private PlanResolver(List<ParameterModel> models) {
    this.parameters =
        models.stream()
            .map(ParameterModel::parameter)
            .collect(Collectors.toMap(Parameter::name, parameter -> parameter));
  }

  /** Makes the plan. The answers are those of all dialects, or none for an unchecked query. */
  static Plan resolve(
      Template template,
      List<ParameterModel> parameters,
      List<ResultColumn> columns,
      List<Answer> answers,
      Report report) {
    List<Integer> own =
        IntStream.range(0, answers.size())
            .filter(i -> answers.get(i).dialect() == template.dialect())
            .boxed()
            .toList();
    List<Answer> ownAnswers = own.stream().map(answers::get).toList();
    PlanResolver resolver = new PlanResolver(parameters);
    boolean starsHold = resolver.expandStars(ownAnswers);

    List<Effect> apparent = template.apparentEffects();
    List<Statement> statements = new ArrayList<>();
    for (int i = 0; i < apparent.size(); i++) {
      Effect effect = effect(template.dialect(), i, apparent.get(i), ownAnswers);
      resolver.rewriteDivisions(i, ownAnswers, report);
      List<Statement.Rounding> roundings = resolver.roundings(i, ownAnswers);
      statements.add(new Statement(effect, resolver.sql(template.statements().get(i)), roundings));
    }
    List<List<Integer>> positions =
        own.stream()
            .map(i -> columns.stream().map(column -> column.positions().get(i)).toList())
            .distinct()
            .toList();
    boolean fixed =
        starsHold
            && positions.size() == 1
            && !positions.get(0).contains(-1)
            && ownAnswers.stream().allMatch(answer -> answer.analysis().positionsHold());
    return new Plan(
        template.dialect(), List.copyOf(statements), fixed ? positions.get(0) : List.of());
  }

  static boolean expandsStars(List<Answer> answers) {
    return new PlanResolver(List.of()).expandStars(answers);
  }

  private static Effect effect(
      Dialect dialect, int statement, Effect apparent, List<Answer> answers) {
    if (dialect == Dialect.SQLITE && apparent == Effect.CALL) {
      return apparent;
    }
    return answers.stream()
        .map(answer -> answer.analysis().effects().get(statement))
        .max(Comparator.naturalOrder())
        .orElse(apparent);
  }

  /** Expands each star that means the same in every variant, and returns whether all do. */
  private boolean expandStars(List<Answer> answers) {
    IdentityHashMap<Part, List<String>> meanings = new IdentityHashMap<>();
    boolean allPlain = true;
    for (Answer answer : answers) {
      for (Analysis.Star star : answer.analysis().stars()) {
        List<Part> parts = answer.variant().partsIn(star.statement(), star.start(), star.end());
        allPlain &= !parts.isEmpty() && parts.stream().allMatch(Part.Plain.class::isInstance);
        for (int i = 0; i < parts.size(); i++) {
          meanings
              .computeIfAbsent(parts.get(i), part -> new ArrayList<>())
              .add(i == 0 ? star.columns() : "");
        }
      }
    }
    // A star that one variant could not expand may mean something else there.
    boolean alike =
        meanings.entrySet().stream()
            .allMatch(
                entry ->
                    Set.copyOf(entry.getValue()).size() == 1
                        && entry.getValue().size() == holders(entry.getKey(), answers));
    if (allPlain && alike) {
      meanings.forEach((part, texts) -> replacements.put(part, texts.get(0)));
    }
    return allPlain && alike;
  }

  /** What any variant needs rounded. A parameter may be at its column's scale already. */
  private List<Statement.Rounding> roundings(int statement, List<Answer> answers) {
    Set<Statement.Rounding> roundings = new LinkedHashSet<>();
    for (Answer answer : answers) {
      for (Analysis.Store store :
          answer.decimals(statement).map(Analysis.Decimals::stores).orElse(List.of())) {
        Type type =
            store.parameter() < 0
                ? Type.DECIMAL
                : parameter(answer.variant().boundNames().get(store.parameter())).type();
        Integer scale = type.kind() == Kind.INTEGER ? Integer.valueOf(0) : type.scale();
        if (scale == null || scale > store.rounding().scale()) {
          roundings.add(store.rounding());
        }
      }
    }
    return List.copyOf(roundings);
  }

  /**
   * One text serves all variants, so a division that is of integers in any of them stays as it is.
   */
  private void rewriteDivisions(int statement, List<Answer> answers, Report report) {
    IdentityHashMap<Part, Integer> variants = new IdentityHashMap<>();
    for (Answer answer : answers) {
      for (int offset :
          answer.decimals(statement).map(Analysis.Decimals::divisions).orElse(List.of())) {
        answer
            .variant()
            .partsIn(statement, offset, offset + 1)
            .forEach(part -> variants.merge(part, 1, Integer::sum));
      }
    }
    variants.forEach(
        (part, count) -> {
          if (count == holders(part, answers)) {
            replacements.put(part, Analysis.Decimals.REAL_DIVISION);
          } else {
            report.add(
                Message.WHOLE_DIVISION,
                part.origin().place(),
                "/",
                "it is of integers in other variants of the query, so write * 1.0 before it, or make two queries");
          }
        });
  }

  /** How many variants keep a part. */
  private static long holders(Part part, List<Answer> answers) {
    return answers.stream().filter(answer -> answer.variant().holds(part)).count();
  }

  private List<Sql> sql(List<Part> parts) {
    List<Sql> result = new ArrayList<>();
    TextBuilder text = new TextBuilder();
    for (int at = 0; at < parts.size(); at++) {
      Part part = parts.get(at);
      if (part instanceof Part.Plain plain) {
        text.run.append(
            replacements.containsKey(part) ? starText(parts, at) : plain.token().text());
      } else if (part instanceof Part.Slot slot && slot.form() == Parameter.Form.VALUE) {
        if (!slot.flag()) {
          text.addValue(parameter(slot.name()));
        }
      } else {
        text.moveTo(result);
        result.add(hole(part));
      }
    }
    text.moveTo(result);
    return List.copyOf(result);
  }

  /** A star needs no space beside it, as in {@code SELECT*FROM}, but names do. */
  private String starText(List<Part> parts, int at) {
    return (needsSpace(parts, at - 1) ? " " : "")
        + replacements.get(parts.get(at))
        + (needsSpace(parts, at + 1) ? " " : "");
  }

  private boolean needsSpace(List<Part> parts, int neighbour) {
    if (neighbour < 0 || neighbour == parts.size()) {
      return false;
    }
    Part part = parts.get(neighbour);
    return !part.isBlank() && !part.isAny(",", ")") && !replacements.containsKey(part);
  }

  private Sql hole(Part part) {
    if (part instanceof Part.InList in) {
      return new Sql.In(parameter(in.name()), in.negated());
    }
    if (part instanceof Part.Slot slot) {
      return slot.form() == Parameter.Form.LIST
          ? Sql.items(parameter(slot.name()))
          : Sql.words(parameter(slot.name()));
    }
    if (part instanceof Part.Fragment fragment) {
      return new Sql.Fragment(parameters(fragment.when()), sql(fragment.body()));
    }
    if (part instanceof Part.IfAny choice) {
      return Sql.ifAny(parameters(choice.given()), sql(choice.body()), sql(choice.otherwise()));
    }
    return Sql.commas(((Part.Commas) part).items().stream().map(this::sql).toList());
  }

  private List<Parameter> parameters(List<String> names) {
    return names.stream().map(this::parameter).toList();
  }

  private Parameter parameter(String name) {
    return Objects.requireNonNull(parameters.get(name));
  }

  /** Gathers plain SQL and bound values that follow one another. */
  private static final class TextBuilder {
    final StringBuilder run = new StringBuilder();
    private final List<String> runs = new ArrayList<>();
    private final List<Parameter> values = new ArrayList<>();

    void addValue(Parameter value) {
      runs.add(run.toString());
      run.setLength(0);
      values.add(value);
    }

    void moveTo(List<Sql> result) {
      if (!run.isEmpty() || !values.isEmpty()) {
        runs.add(run.toString());
        result.add(new Sql.Text(List.copyOf(runs), List.copyOf(values)));
      }
      run.setLength(0);
      runs.clear();
      values.clear();
    }
  }
}

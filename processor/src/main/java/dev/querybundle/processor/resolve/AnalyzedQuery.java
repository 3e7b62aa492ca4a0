package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.probe.LexedQuery;
import dev.querybundle.processor.probe.NamedParameter;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A query with what the databases answered.
 *
 * @param tables those of the schema that it was checked against
 * @param nullable the parameters that may be null
 * @param answers one for each variant on each dialect; none if the query is unchecked
 * @param withoutNullItems the array parameters that the answers take to hold no null
 */
public record AnalyzedQuery(
    LexedQuery lexed,
    SchemaTables tables,
    Set<String> nullable,
    List<Answer> answers,
    Set<String> withoutNullItems) {
  public AnalyzedQuery(
      LexedQuery lexed, SchemaTables tables, Set<String> nullable, List<Answer> answers) {
    this(lexed, tables, nullable, answers, Set.of());
  }

  /**
   * The undeclared arrays that a read unnests. One that a write does may be meant to store nulls.
   */
  public Set<String> unnestedArrays() {
    boolean reads =
        answers.stream()
            .flatMap(answer -> answer.analysis().effects().stream())
            .allMatch(effect -> effect == Effect.READ || effect == Effect.SELECT);
    Set<String> names = new HashSet<>();
    for (Answer answer : reads && lexed.edition().infersMore() ? answers : List.<Answer>of()) {
      Tokens sql = Tokens.of(String.join(";", answer.variant().statements()), answer.dialect());
      for (int i = 0; i < sql.size(); i++) {
        Token first = sql.get(sql.skip(i + 2, "CAST", "("));
        if (sql.at(i, "unnest", "(") && first.kind() == Token.Kind.PARAMETER) {
          names.add(
              answer.variant().boundNames().get(Integer.parseInt(first.text().substring(1)) - 1));
        }
      }
    }
    names.removeIf(
        name ->
            lexed.signature().get(name).form() != Parameter.Form.VALUE
                || lexed.signature().get(name).declaredType().isPresent());
    return names;
  }

  /**
   * Adds the parameters that {@code args} omits and that are only stored in nullable columns, or
   * that the SQL shows to take null.
   */
  public AnalyzedQuery withInferredNullables() {
    Set<String> all = new HashSet<>(nullable);
    for (NamedParameter parameter : lexed.signature().parameters()) {
      if (!parameter.hasEntry()
          && parameter.form() == Parameter.Form.VALUE
          && (uses(parameter.name()).isOnlyStoredInNullableColumns()
              || takesNull(parameter.name()))) {
        all.add(parameter.name());
      }
    }
    return new AnalyzedQuery(lexed, tables, all, answers);
  }

  /** Every variant that has the parameter must show it. */
  private boolean takesNull(String parameter) {
    List<Analysis.Use> uses =
        answers.stream().flatMap(answer -> answer.use(parameter).stream()).toList();
    return !uses.isEmpty() && uses.stream().allMatch(Analysis.Use::takesNull);
  }

  /** Whether the SQL that is sent has column lists in place of the stars that the answers name. */
  public boolean expandsStars(Dialect dialect) {
    return PlanResolver.expandsStars(
        answers.stream().filter(answer -> answer.dialect() == dialect).toList());
  }

  /** What holds for every variant on every dialect. */
  Analysis.RowCount rows() {
    return answers.stream()
        .map(answer -> answer.analysis().rows())
        .min(Comparator.naturalOrder())
        .orElse(Analysis.RowCount.ANY);
  }

  ParameterUses uses(String parameter) {
    return new ParameterUses(parameter, answers, tables);
  }
}

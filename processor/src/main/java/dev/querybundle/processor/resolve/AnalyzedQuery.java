package dev.querybundle.processor.resolve;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.probe.LexedQuery;
import dev.querybundle.processor.probe.NamedParameter;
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
 */
public record AnalyzedQuery(
    LexedQuery lexed, SchemaTables tables, Set<String> nullable, List<Answer> answers) {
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

package dev.querybundle.processor.vet;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.AnalyzedQuery;
import dev.querybundle.processor.vet.ReleasedVariant.Break;
import dev.querybundle.spi.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reports the last release's queries that today's schema breaks. */
final class ReleasedQueries {
  private ReleasedQueries() {}

  /**
   * Checks each variant that one dialect has.
   *
   * @param queries what the release's own schema said of them
   */
  static void check(
      BundleModel released,
      List<AnalyzedQuery> queries,
      Dialect dialect,
      Analyzer today,
      Report report) {
    ChangedColumns changed =
        new ChangedColumns(
            released.relations().getOrDefault(dialect, List.of()), today.relations());
    Map<String, Query> compiled = new HashMap<>();
    released.listedQueries().forEach(model -> compiled.put(model.query().name(), model.query()));
    for (AnalyzedQuery analyzed : queries) {
      Json.Text name = analyzed.lexed().definition().name();
      Query query = compiled.get(name.value());
      if (query == null) {
        continue;
      }
      if (analyzed.answers().isEmpty()) {
        report
            .about(name.value())
            .add(
                Message.NOT_COMPARED,
                name.place(),
                "the last release's query",
                "the build cannot check it either");
      }
      List<Answer> answers =
          analyzed.answers().stream().filter(answer -> answer.dialect() == dialect).toList();
      boolean starsExpanded = analyzed.expandsStars(dialect);
      Map<Break, List<Answer>> found = new LinkedHashMap<>();
      for (Answer answer : answers) {
        new ReleasedVariant(query, answer, starsExpanded, today, changed)
            .breaks().stream()
                .distinct()
                .forEach(each -> found.computeIfAbsent(each, key -> new ArrayList<>()).add(answer));
      }
      found.forEach(
          (each, where) -> {
            // The last variant has the fewest fragments, which shows best what is to blame.
            String only =
                where.size() < answers.size()
                    ? " (" + where.get(where.size() - 1).circumstance() + ")"
                    : released.scripts().size() > 1 ? " (on " + dialect.key() + ")" : "";
            report.add(
                new Problem(
                    each.message(),
                    name.place(),
                    name.value(),
                    each.message().format(each.arguments()) + only));
          });
    }
  }
}

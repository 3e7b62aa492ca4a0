package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.report.Message;
import java.util.List;
import java.util.Map;

/** Replays a server's saved answers to the very same probes, and refuses any other. */
record SavedAnalyzer(SavedAnswers snapshot) implements Analyzer {
  @Override
  public Analysis analyze(Probe probe) {
    Map<String, Analysis> answers = snapshot.answersTo(probe.query());
    Analysis analysis = answers.get(Fingerprint.of(probe));
    if (analysis == null) {
      return stale(answers.isEmpty() ? "lacks this query" : "was made before this query changed");
    }
    return fits(analysis, probe) ? analysis : stale("has a damaged entry for this query");
  }

  @Override
  public List<Relation> relations() {
    return snapshot.relations();
  }

  @Override
  public void close() {}

  private static Analysis stale(String problem) {
    return Analysis.refused(List.of(Finding.of(Message.STALE_ANALYSIS, 0, 0, problem)));
  }

  /** A bad merge can leave valid JSON that later stages would index out of bounds. */
  private static boolean fits(Analysis analysis, Probe probe) {
    boolean complete =
        analysis.parameters().size() == probe.parameters().size()
            && analysis.effects().size() == probe.statements().size();
    return (complete || analysis.isRefused())
        && analysis.findings().stream()
            .allMatch(found -> spans(probe, found.statement(), found.offset(), found.offset()))
        && analysis.stars().stream()
            .allMatch(star -> spans(probe, star.statement(), star.start(), star.end()));
  }

  private static boolean spans(Probe probe, int statement, int start, int end) {
    return statement < probe.statements().size()
        && start <= end
        && end <= probe.statements().get(statement).length();
  }
}

package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.report.Message;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Replays the last build's answers, and opens another analyzer only for a probe that is new. */
final class CachedAnalyzer implements Analyzer {
  private final SavedAnswers cached;
  private final Supplier<Optional<Analyzer>> opener;
  private boolean tried;
  private Optional<Analyzer> opened = Optional.empty();

  /** Takes an opener that gives nothing once it has reported an error. */
  CachedAnalyzer(SavedAnswers cached, Supplier<Optional<Analyzer>> opener) {
    this.cached = cached;
    this.opener = opener;
  }

  @Override
  public Analysis analyze(Probe probe) {
    Analysis known = cached.answersTo(probe.query()).get(Fingerprint.of(probe));
    // A refusal may have come of a timeout or a lost connection.
    if (known != null && !known.isRefused()) {
      return known;
    }
    return open().map(analyzer -> analyzer.analyze(probe)).orElseGet(CachedAnalyzer::unchecked);
  }

  /** Opens the other analyzer, at most once. */
  Optional<Analyzer> open() {
    if (!tried) {
      tried = true;
      opened = opener.get();
    }
    return opened;
  }

  private static Analysis unchecked() {
    return Analysis.refused(
        List.of(
            Finding.of(
                Message.NO_POSTGRES,
                0,
                0,
                "this query has changed, and the schema did not load",
                "fix the other error")));
  }

  @Override
  public List<Relation> relations() {
    return cached.relations();
  }

  @Override
  public void close() {
    opened.ifPresent(Analyzer::close);
  }
}

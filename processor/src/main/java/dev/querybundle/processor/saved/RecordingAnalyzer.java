package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import java.util.List;

/** Records a live analyzer's answers, and returns only what a saved analysis could hold. */
record RecordingAnalyzer(Analyzer live, SavedAnswers snapshot) implements Analyzer {
  @Override
  public Analysis analyze(Probe probe) {
    Analysis analysis = live.analyze(probe);
    snapshot.add(probe, analysis);
    return analysis;
  }

  @Override
  public List<Relation> relations() {
    return snapshot.relations();
  }

  @Override
  public void close() {
    live.close();
  }
}

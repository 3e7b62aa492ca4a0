package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import java.util.List;

/** Notes a live analyzer's answers, and tells no more than the notes could. */
record RecordingAnalyzer(Analyzer live, Snapshot snapshot) implements Analyzer {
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

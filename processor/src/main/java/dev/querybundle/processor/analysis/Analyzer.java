package dev.querybundle.processor.analysis;

import dev.querybundle.processor.catalog.Relation;
import java.util.List;

/** Checks probes against one schema on one dialect. Not thread-safe. */
public interface Analyzer extends AutoCloseable {
  Analysis analyze(Probe probe);

  /** The schema's own tables and views, in order of name. */
  List<Relation> relations();

  @Override
  void close();
}

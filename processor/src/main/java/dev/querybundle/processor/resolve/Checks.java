package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Report;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The engines that a bundle's queries are checked with. */
public interface Checks {
  boolean hasSchema();

  /**
   * An analyzer for each dialect; empty if the schema did not load or has no such step, which is
   * then reported.
   *
   * @param step a data step, or null for the final schema
   */
  Optional<Map<Dialect, Analyzer>> analyzers(Json.@Nullable Text step, Report report);

  /** SQLite's syntax errors in statements, whatever tables they name. */
  List<Finding> sqliteSyntax(List<String> statements);
}

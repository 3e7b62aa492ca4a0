package dev.querybundle.processor.probe;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import java.util.Optional;

/**
 * What an analyzer said of one form of a query.
 *
 * @param circumstance what sets this form apart, such as {@code on sqlite with by = name}
 */
public record Answer(Dialect dialect, Variant variant, String circumstance, Analysis analysis) {
  /** What this form does with a parameter; empty if it does not bind it. */
  public Optional<Analysis.Use> use(String parameter) {
    int index = variant.boundNames().indexOf(parameter);
    return index < 0 ? Optional.empty() : Optional.of(analysis.parameters().get(index));
  }
}

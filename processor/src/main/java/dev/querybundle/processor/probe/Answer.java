package dev.querybundle.processor.probe;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import java.util.Optional;

/**
 * The analysis of one variant of a query.
 *
 * @param circumstance what sets this variant apart, such as {@code on sqlite with by = name}
 */
public record Answer(
    Dialect dialect, Variant variant, String circumstance, Probe probe, Analysis analysis) {
  /** The first word of the statement that gives the rows. */
  public Token lastVerb() {
    return Lexer.significant(variant.statements().get(variant.statements().size() - 1), dialect)
        .get(0);
  }

  /** Whether its rows come from a cursor or a prepared statement that the build cannot see. */
  public boolean hidesColumns() {
    return analysis.columns().isEmpty() && lastVerb().isAny("FETCH", "EXECUTE");
  }

  /** What this variant does with a parameter; empty if it does not bind it. */
  public Optional<Analysis.Use> use(String parameter) {
    int index = variant.boundNames().indexOf(parameter);
    return index < 0 ? Optional.empty() : Optional.of(analysis.parameters().get(index));
  }

  /** Empty on PostgreSQL, which needs no help with decimals. */
  public Optional<Analysis.Decimals> decimals(int statement) {
    return analysis.decimals().stream().skip(statement).findFirst();
  }
}

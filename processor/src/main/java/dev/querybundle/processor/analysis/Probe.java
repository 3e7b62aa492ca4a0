package dev.querybundle.processor.analysis;

import dev.querybundle.spi.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One variant of a query, to be checked: its identifiers are chosen, and its fragments kept or
 * dropped. Parameter {@code n} is written {@code $n}, from 1, on both dialects, and one number may
 * stand in several places and statements. A list is written {@code IN ($n)}. Every parameter is
 * used at least once.
 *
 * @param query the query's name
 * @param assumedPresent a result column by name, or null: answer as if the rows in which it is null
 *     were left out, which tells the nullability of an outer-joined child where it exists
 */
public record Probe(
    String query,
    List<String> statements,
    List<Input> parameters,
    @Nullable String assumedPresent) {
  /**
   * What the bundle says of a parameter.
   *
   * @param declared its type, or a list's item type, if {@code args} gives one
   * @param nullable whether {@code args} lets null through
   */
  public record Input(String name, @Nullable Kind declared, boolean nullable, boolean list) {}
}

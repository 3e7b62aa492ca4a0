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
 * @param describesJson whether {@link Analysis.Output#json} is asked for
 */
public record Probe(
    String query,
    List<String> statements,
    List<Input> parameters,
    @Nullable String assumedPresent,
    Detail detail,
    boolean describesJson) {
  /** How much is asked. A saved answer serves only a probe of its own detail. */
  public enum Detail {
    /** Types and nullability, as in the first edition. */
    BASIC,
    /** Also {@link Analysis#rows} and each column's {@link Analysis.Source}. */
    SHAPE,
    /** Also the later proofs of non-null, and {@link Analysis.Use#takesNull}. */
    FULL
  }

  public Probe(
      String query,
      List<String> statements,
      List<Input> parameters,
      @Nullable String assumedPresent) {
    this(query, statements, parameters, assumedPresent, Detail.BASIC);
  }

  public Probe(
      String query,
      List<String> statements,
      List<Input> parameters,
      @Nullable String assumedPresent,
      Detail detail) {
    this(query, statements, parameters, assumedPresent, detail, false);
  }

  /**
   * What the bundle says of a parameter.
   *
   * @param declared its type, or a list's item type, if {@code args} gives one
   * @param nullable whether {@code args} lets null through
   * @param itemsPresent whether {@code args} declares it an array or a list with no null item
   */
  public record Input(
      String name, @Nullable Kind declared, boolean nullable, boolean list, boolean itemsPresent) {
    public Input(String name, @Nullable Kind declared, boolean nullable, boolean list) {
      this(name, declared, nullable, list, false);
    }
  }

  /**
   * Names a result column for {@link #assumedPresent}: by its position where its label is another's
   * too.
   */
  public static String labelOf(List<String> labels, int position) {
    return labels.indexOf(labels.get(position)) == position
        ? labels.get(position)
        : "\0" + position;
  }

  /** The position of the column that {@link #labelOf} has named, or -1. */
  public static int positionOf(List<String> labels, String label) {
    return label.startsWith("\0")
        ? Integer.parseInt(label.substring(1))
        : Analysis.indexOfColumn(labels, label);
  }
}

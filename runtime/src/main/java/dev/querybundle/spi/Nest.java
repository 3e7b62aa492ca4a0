package dev.querybundle.spi;

import java.util.List;

/**
 * How the flat rows of a join fold into parents and children. Numbers are indexes into {@link
 * Query#columns()}. A child is absent from a flat row whose first key column is null; its other
 * columns' nullability holds only where it is present. Rows of one level with equal keys are one
 * row, in order of first appearance.
 *
 * @param name the JSON key of a child; empty for the root
 * @param many whether a child is a list; if not, a second distinct child is error 3110
 * @param key the columns that identify a row of this level; empty for a root whose every flat row
 *     is a row of its own, and for a child that is always there
 * @param columns the columns that this level shows, in order
 * @param scalar whether a row is the value of its only column
 */
public record Nest(
    String name,
    boolean many,
    List<Integer> key,
    List<Integer> columns,
    List<Nest> children,
    boolean scalar) {
  /** A level whose rows are records. */
  public Nest(
      String name, boolean many, List<Integer> key, List<Integer> columns, List<Nest> children) {
    this(name, many, key, columns, children, false);
  }

  public static Nest root(List<Integer> key, List<Integer> columns, Nest... children) {
    return new Nest("", true, key, columns, List.of(children));
  }

  public static Nest list(String name, List<Integer> key, List<Integer> columns, Nest... children) {
    return new Nest(name, true, key, columns, List.of(children));
  }

  public static Nest optional(
      String name, List<Integer> key, List<Integer> columns, Nest... children) {
    return new Nest(name, false, key, columns, List.of(children));
  }

  public Nest ofValues() {
    return new Nest(name, many, key, columns, children, true);
  }
}

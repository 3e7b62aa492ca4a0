package dev.querybundle.spi;

import dev.querybundle.Dialect;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a query runs on one dialect: its statements, atomically, with rows from the last.
 *
 * @param positions where each of the query's columns stands in the result, from 0; empty when they
 *     are found by name at run time: exactly, else ignoring case, and a missing one reads as null
 */
public record Plan(Dialect dialect, List<Statement> statements, List<Integer> positions) {
  /** A plan whose columns are found by name. */
  public static Plan of(Dialect dialect, Statement... statements) {
    return new Plan(dialect, List.of(statements), List.of());
  }

  /** This plan with its columns at these positions. */
  public Plan columnsAt(int... positions) {
    return new Plan(dialect, statements, Arrays.stream(positions).boxed().toList());
  }

  /** This plan with its columns being the result's first ones, in order. */
  public Plan columnsInOrder(int count) {
    return columnsAt(IntStream.range(0, count).toArray());
  }
}

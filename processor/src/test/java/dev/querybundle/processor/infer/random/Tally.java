package dev.querybundle.processor.infer.random;

import dev.querybundle.processor.analysis.Analysis;
import java.util.Locale;

/** Counts the statements that ran, and how many of their nullable columns were seen null. */
final class Tally {
  int statements;
  private int statementsWithRows;
  private int counted;
  private int columns;
  private int untyped;
  private int nullable;
  private int nullableWithRows;
  private int seenNull;

  static int nullable(Analysis analysis) {
    return (int) analysis.columns().stream().filter(Analysis.Output::nullable).count();
  }

  void add(Analysis analysis, boolean hadRows, int columnsSeenNull) {
    statements++;
    counted += analysis.rows() == Analysis.RowCount.ANY ? 0 : 1;
    statementsWithRows += hadRows ? 1 : 0;
    columns += analysis.columns().size();
    untyped += (int) analysis.columns().stream().filter(column -> column.type() == null).count();
    nullable += nullable(analysis);
    nullableWithRows += hadRows ? nullable(analysis) : 0;
    seenNull += columnsSeenNull;
  }

  double precisionWithRows() {
    return (double) seenNull / nullableWithRows;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d statements (%d gave rows, %d counted), %d columns, %d untyped, %d nullable (%d with rows),"
            + " %d seen null: %.1f%% (%.1f%%)",
        statements,
        statementsWithRows,
        counted,
        columns,
        untyped,
        nullable,
        nullableWithRows,
        seenNull,
        100.0 * seenNull / nullable,
        100 * precisionWithRows());
  }
}

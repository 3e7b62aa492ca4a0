package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.render.Program;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * Sizes a cursor's fetches so that each holds a few megabytes. A driver fetches by a count of rows,
 * so the rows of one fetch decide the count for the next, and for the query's next call.
 */
final class FetchSizer {
  /** Just over a round number, so that a page of that many rows ends within one fetch. */
  static final int MAX_ROWS = 1024;

  private static final int FIRST_ROWS = 4;
  private static final int MAX_GROWTH = 16;
  private static final long MAX_BYTES = 4 << 20;

  /**
   * Past a fetch's first rows, weighing each would show in a scan's time. Prime, against rhythms.
   */
  private static final int WEIGHED_ONE_IN = 13;

  private final Session session;
  private final Program program;
  private int size;
  private int rows;
  private int weighed;
  private long bytes;
  private boolean due;

  FetchSizer(Session session, Program program) {
    this.session = session;
    this.program = program;
    int known = program.rowsPerFetch();
    this.size = known == 0 ? FIRST_ROWS : known;
  }

  /**
   * Whether the query has shown rows narrow enough, and never more of them than one fetch holds.
   */
  static boolean oneIsEnoughFor(Program program) {
    return program.rowsPerFetch() == MAX_ROWS && !program.hasGivenManyRows();
  }

  int size() {
    return size;
  }

  /** Whether the next row takes a fetch. */
  boolean isDue() {
    return due;
  }

  void onRow(ResultSet result) throws SQLException {
    if (rows++ < WEIGHED_ONE_IN || rows % WEIGHED_ONE_IN == 0) {
      bytes += session.sizeOfRow(result);
      weighed++;
    }
    due = rows == size;
    if (due) {
      size = Math.min(fitting(), size * MAX_GROWTH);
      result.setFetchSize(size);
      program.setRowsPerFetch(size);
      rows = 0;
      weighed = 0;
      bytes = 0;
    }
  }

  void onEnd() {
    if (weighed > 0) {
      program.setRowsPerFetch(fitting());
    }
  }

  private int fitting() {
    return (int) Math.max(1, Math.min(MAX_ROWS, MAX_BYTES * weighed / Math.max(1, bytes)));
  }
}

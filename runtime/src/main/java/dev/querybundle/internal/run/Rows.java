package dev.querybundle.internal.run;

import java.sql.SQLException;

/** A query's rows, read once and in order. */
interface Rows {
  boolean next() throws SQLException;

  /** The row that {@link #next} moved to; valid until it is called again. */
  Cells current();
}

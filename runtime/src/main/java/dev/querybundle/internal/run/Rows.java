package dev.querybundle.internal.run;

import dev.querybundle.spi.RowMapper;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A query's rows, read once and in order. */
interface Rows {
  boolean next() throws SQLException;

  /** The row that {@link #next} moved to; valid until it is called again. */
  TypedCells current();

  default <R extends @Nullable Object> R map(RowMapper<R> mapper) {
    TypedCells row = current();
    return row.layout().map(mapper, row);
  }
}

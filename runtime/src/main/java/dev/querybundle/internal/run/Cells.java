package dev.querybundle.internal.run;

import dev.querybundle.spi.RowReader;
import org.jspecify.annotations.Nullable;

/**
 * A row as the JSON adapter needs it. Where a query's columns are any words that the caller
 * chooses, an index is the position among the distinct chosen ones.
 */
public interface Cells extends RowReader {
  /**
   * Reads a string or JSON column as UTF-8, undecoded where possible, and so perhaps ill-formed.
   */
  byte @Nullable [] getUtf8OrNull(int column);

  /** Whether an untyped column's live PostgreSQL type is json or jsonb. */
  boolean holdsJson(int column);
}

package dev.querybundle.internal.jdbc;

import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs one write for many sets of values, with the effect of running them in order. It holds
 * nothing open between chunks, so the caller's iterator may use the connection.
 */
public interface Batch {
  /** Returns the rows affected. */
  long run(List<@Nullable Object[]> chunk) throws SQLException;
}

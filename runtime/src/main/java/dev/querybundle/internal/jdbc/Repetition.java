package dev.querybundle.internal.jdbc;

import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends a command for several sets of values in one round trip, each as a statement of its own. */
public interface Repetition {
  int MAX_CALLS = 16;

  /**
   * What fits in a socket's buffer. A client that still writes while the server waits for it to
   * read would wait for ever.
   */
  int MAX_BYTES = 1 << 14;

  /** Prepares and binds a statement that has one result for each call, in order. */
  Prepared prepare(List<@Nullable Object[]> calls) throws SQLException;
}

package dev.querybundle.internal.jdbc;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Different commands that share round trips. All are added, and then taken in the same order. */
public interface JoinedCommands {
  /** Adds a command, and says whether its rows will be read. */
  void add(Command command, @Nullable Object[] values, boolean read) throws SQLException;

  /**
   * Makes them atomic by themselves, if they fit in one round trip: that then also keeps their
   * work, so nothing may fail afterwards if they write. Otherwise they need a scope.
   */
  boolean makeAtomic(boolean provenRead) throws SQLException;

  /** The next command. Executing it gives its result, after sending those that travel with it. */
  Prepared next() throws SQLException;

  /** After a failure, how many commands from the last one taken may have caused it. */
  int suspects();

  /** Whether running the commands singly would meet the same failure, or cure it, and at once. */
  boolean isWorthRepeating(SQLException failure);

  /** Frees what is open after a failure, and undoes what {@link #makeAtomic} began. */
  void abandon(Throwable failure);
}

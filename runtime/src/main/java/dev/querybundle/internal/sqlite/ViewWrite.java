package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Prepared;
import dev.querybundle.internal.jdbc.Session;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A write to a view, with a RETURNING clause added to count its rows. SQLite itself counts none of
 * those that an INSTEAD OF trigger stores.
 */
final class ViewWrite extends Prepared {
  private final Prepared returning;
  private long rows;

  ViewWrite(Prepared returning) {
    super(returning.statement());
    this.returning = returning;
  }

  /**
   * Asks by compiling alone: reading the catalog would make a transaction's first write BUSY at
   * once.
   */
  static boolean isView(Connection connection, String name) {
    try {
      connection.prepareStatement("EXPLAIN DROP VIEW " + name).close();
      return true;
    } catch (SQLException noSuchView) {
      return false;
    }
  }

  @Override
  public @Nullable ResultSet execute(Session session, boolean onlyReads) throws SQLException {
    long before = ((SqliteSession) session).totalChanges();
    rows = 0;
    try (ResultSet each = returning.execute(session, onlyReads)) {
      while (each != null && each.next()) {
        rows++;
      }
    }
    // A trigger may have a WHEN, or find nothing to change.
    rows = ((SqliteSession) session).totalChanges() == before ? 0 : rows;
    return null;
  }

  @Override
  public long updateCount() {
    return rows;
  }

  @Override
  public void release() throws SQLException {
    returning.release();
  }

  @Override
  public void discard(Throwable failure) {
    returning.discard(failure);
  }
}

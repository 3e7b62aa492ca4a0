package dev.querybundle.internal.jdbc;

import dev.querybundle.spi.Effect;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RenderedStatement} translated for one database's driver. Thread-safe, and shared between
 * calls.
 */
public interface Command {
  Effect effect();

  /** The SQL, with markers for values. */
  String sql();

  /** Means something only for a write. */
  WriteTarget writtenTable();

  /** Whether it is known to change rows, as opposed to locking them or calling a function. */
  default boolean changesRows() {
    return effect() == Effect.WRITE;
  }

  /** Whether it waits even for those who only read a table, and can do so in a transaction. */
  default boolean waitsForReaders() {
    return false;
  }

  /** Prepares the statement and binds a call's values. */
  Prepared prepare(Session session, @Nullable Object[] values) throws SQLException;

  /** The same, for rows that will be fetched a few at a time. */
  default Prepared prepareCursor(Session session, @Nullable Object[] values) throws SQLException {
    return prepare(session, values);
  }

  ResultValues read(Session session, ResultSet rows) throws SQLException;

  /** The quickest way to run this many times inside one transaction; null for one at a time. */
  @Nullable Batch batch(Session session);

  /** How to run this many times with each run's rows read; null for one at a time. */
  default @Nullable Repetition repetition(Session session) {
    return null;
  }

  /**
   * Prepares a read for a scrollable result, where that is cheaper than a cursor; null elsewhere.
   */
  default @Nullable Prepared prepareScrollable(Session session, @Nullable Object[] values)
      throws SQLException {
    return null;
  }

  /** The labels of a result's columns. Shared: not to be changed. */
  default String[] labels(ResultSet rows) throws SQLException {
    ResultSetMetaData metadata = rows.getMetaData();
    String[] labels = new String[metadata.getColumnCount()];
    for (int i = 0; i < labels.length; i++) {
      labels[i] = metadata.getColumnLabel(i + 1);
    }
    return labels;
  }
}

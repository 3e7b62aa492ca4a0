package dev.querybundle.internal.jdbc;

import dev.querybundle.spi.Column;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads the current row of a result set, by JDBC's positions, and checks the stored types. */
public interface ResultValues {
  /**
   * Told before the first row which columns will be read.
   *
   * @param positions each column's position, or 0 if the result lacks it
   */
  default void survey(Column[] columns, int[] positions) throws SQLException {}

  /** Reads a value as its type's Java class, but any integer as a Long; null for SQL NULL. */
  @Nullable Object read(int position, Column column) throws SQLException, InvalidValueException;

  /** Reads an integer column that must not be null. */
  long readLong(int position, Column column) throws SQLException, InvalidValueException;

  /** Reads a float column that must not be null. */
  double readDouble(int position, Column column) throws SQLException, InvalidValueException;

  /** Reads a column's text as UTF-8, which SQLite does not ensure is well-formed. */
  byte @Nullable [] readUtf8(int position) throws SQLException, InvalidValueException;

  /** Whether the engine says that the column's type is JSON. */
  boolean holdsJson(int position) throws SQLException;
}

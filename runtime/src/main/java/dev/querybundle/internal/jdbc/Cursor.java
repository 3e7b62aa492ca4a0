package dev.querybundle.internal.jdbc;

/** The open result set of a stream. */
public interface Cursor {
  /** Copies the rest of the rows out and closes the result, since a write is about to run. */
  void readToEnd();
}

package dev.querybundle.internal.jdbc;

/** A stream's open result, as its session sees it. */
public interface Cursor {
  /** Copies the rest of the rows out and closes the result, since a write is about to run. */
  void readToEnd();
}

package dev.querybundle.json;

import dev.querybundle.internal.run.Outcome;
import java.util.List;

/**
 * What a query that was run by name gave.
 *
 * @param <D> the form of the rows: a tree, or text
 */
public final class JsonResult<D> {
  private final D data;
  private final Outcome outcome;

  JsonResult(D data, Outcome outcome) {
    this.data = data;
    this.outcome = outcome;
  }

  /** Returns the array of rows, each an object keyed by column name; empty if there are none. */
  public D data() {
    return data;
  }

  /** Returns the number of rows that the query's statements inserted, updated or deleted. */
  public long rowsAffected() {
    return outcome.rowsAffected();
  }

  /** Returns the SQL that ran, with a mark in place of each value. The list is unmodifiable. */
  public List<String> sqlStatements() {
    return outcome.sqlStatements();
  }
}

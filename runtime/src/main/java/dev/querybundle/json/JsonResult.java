package dev.querybundle.json;

import java.util.List;

/**
 * What a query that was run by name gave.
 *
 * @param <D> the form of the rows: a tree, or text
 * @param data the array of rows, each an object keyed by column name; empty for a query with none
 * @param rowsAffected the rows that its statements inserted, updated or deleted
 * @param sqlStatements the SQL that ran, with a mark in place of each value
 */
public record JsonResult<D>(D data, long rowsAffected, List<String> sqlStatements) {
  /** Copies the list. */
  public JsonResult {
    sqlStatements = List.copyOf(sqlStatements);
  }
}

package dev.querybundle.processor.engine.postgres;

import dev.querybundle.processor.report.Place;

/**
 * A statement that went through a whole table while its transaction kept others out of one.
 *
 * @param table the table that it went through
 * @param partition whether that is a partition of another
 * @param rewrites whether it wrote the table anew, rather than only read it
 */
public record BlockingStatement(
    Place place, String sql, String table, boolean partition, boolean rewrites, Lock lock) {
  /**
   * A lock that stops writes.
   *
   * @param takenAt the statement that took it
   */
  public record Lock(String table, boolean stopsReads, Place takenAt) {}
}

package dev.querybundle.migration;

import dev.querybundle.Db;

/** Java code that a migration runs at its {@code -- querybundle:step NAME} line. */
@FunctionalInterface
public interface DataStep {
  /**
   * Does the work. A throw undoes the migration.
   *
   * @param db joins the migration's transaction, and is valid only during this call
   */
  void run(Db db) throws Exception;
}

package dev.querybundle.processor.engine;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.Relation;
import java.sql.SQLException;
import java.util.OptionalInt;

/** Asks a scratch database how it would find a query's rows. Not thread-safe. */
public interface Planner extends AutoCloseable {
  Dialect dialect();

  Catalog catalog();

  /**
   * How often a probe's plans read a whole table or a whole index, where the engine avoids that
   * whenever it can; empty if it refuses a statement. DDL is run and undone, as by {@link Checker}.
   */
  OptionalInt countScans(Probe probe);

  /** Whether one of the child's foreign keys to the parent has ON DELETE CASCADE. */
  boolean cascades(Relation parent, Relation child) throws SQLException;

  @Override
  void close();
}

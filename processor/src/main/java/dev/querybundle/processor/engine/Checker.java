package dev.querybundle.processor.engine;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.SqlType;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A scratch database with a schema loaded. Not thread-safe. */
public interface Checker extends AutoCloseable {
  Dialect dialect();

  /** The schema as loaded. */
  Catalog catalog();

  /**
   * Has the engine check each statement of a probe in turn. DDL is run, so that later statements
   * see it, and all is rolled back before this returns.
   *
   * @param visitor is told of each accepted statement, while its catalog is the current one
   */
  Verdict check(Probe probe, Consumer<Accepted> visitor);

  @Override
  void close();

  /**
   * A statement that the engine takes.
   *
   * @param catalog the schema as the statement sees it, valid only during the visit
   * @param columnNames the result's labels; empty if it gives no rows, or only {@code void}
   * @param columnTypes the result's exact types; empty on SQLite, which cannot tell
   * @param parameterTypes what each parameter is sent as; empty on SQLite
   */
  record Accepted(
      int statement,
      Catalog catalog,
      List<String> columnNames,
      List<SqlType> columnTypes,
      List<SqlType> parameterTypes) {}

  /**
   * What the engine says of a whole probe.
   *
   * @param findings why it refuses statements; empty if it takes all
   * @param parameterTypes by index from 0, as {@link
   *     dev.querybundle.processor.analysis.Analysis.Use#type()} defines them; one that the engine
   *     cannot tell is missing
   */
  record Verdict(List<Finding> findings, Map<Integer, SqlType> parameterTypes) {}
}

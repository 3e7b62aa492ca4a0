package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.spi.Arguments;
import dev.querybundle.spi.Query;
import java.util.function.Consumer;

/**
 * Runs a query that has no generated class. A row is valid only during its visit, and the mappers
 * of its children are given {@link Cells} too. If a visit throws, the query's writes are undone.
 */
public final class RowVisits {
  private RowVisits() {}

  /** Visits the rows as {@code list} would give them. */
  public static Outcome run(
      Db db, Query query, Consumer<Arguments> values, Consumer<Cells> eachRow) {
    return callsOf(query).visit(db, values, eachRow, false);
  }

  /** Visits the rows as {@code stream} would give them, in constant memory. */
  public static Outcome stream(
      Db db, Query query, Consumer<Arguments> values, Consumer<Cells> eachRow) {
    return callsOf(query).visit(db, values, eachRow, true);
  }

  static QueryCalls<Consumer<Arguments>> callsOf(Query query) {
    return new QueryCalls<>(query, Consumer::accept);
  }
}

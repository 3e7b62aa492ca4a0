package dev.querybundle.internal.render;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;

/** Makes a query's program for an engine on first use. Thread-safe. */
public final class Programs {
  private Programs() {}

  public static Program of(Query query, Engine engine) {
    ProgramCache cache = query;
    boolean isSqlite = engine.dialect() == Dialect.SQLITE;
    Program program = isSqlite ? cache.sqlite : cache.postgres;
    if (program == null) {
      program = new Program(query, planFor(query, engine.dialect()), engine);
      if (isSqlite) {
        cache.sqlite = program;
      } else {
        cache.postgres = program;
      }
    }
    return program;
  }

  private static Plan planFor(Query query, Dialect dialect) {
    for (Plan plan : query.plans()) {
      if (plan.dialect() == dialect) {
        return plan;
      }
    }
    throw Failures.of(
        ErrorCode.WRONG_DIALECT,
        query.name(),
        "the database is " + dialect + ", which is not a dialect of its @QueryBundle",
        null);
  }
}

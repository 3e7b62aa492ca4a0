package dev.querybundle.internal.render;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import org.jspecify.annotations.Nullable;

/** One query's programs, each made on first use. Thread-safe. */
public final class Programs {
  private volatile @Nullable Program sqlite;
  private volatile @Nullable Program postgres;

  public Program of(Query query, Engine engine) {
    boolean isSqlite = engine.dialect() == Dialect.SQLITE;
    Program program = isSqlite ? sqlite : postgres;
    if (program == null) {
      program = new Program(query, planFor(query, engine.dialect()), engine);
      if (isSqlite) {
        sqlite = program;
      } else {
        postgres = program;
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

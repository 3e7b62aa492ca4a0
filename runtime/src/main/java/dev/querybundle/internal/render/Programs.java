package dev.querybundle.internal.render;

import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One query's programs, each made when the query first runs on its engine. Thread-safe. */
public final class Programs {
  private static @Nullable Function<Query, Programs> ofQuery;

  private final AtomicReferenceArray<@Nullable Program> byDialect =
      new AtomicReferenceArray<>(Dialect.values().length);

  /**
   * Takes the way to a query's private field, since a getter would be public API. {@link Query}
   * calls this as its class is initialized, and so before any thread can hold a query.
   */
  public static void findWith(Function<Query, Programs> field) {
    ofQuery = field;
  }

  @SuppressWarnings("EnumOrdinal") // The index never leaves this array, which every call reads.
  public static Program of(Query query, Engine engine) {
    Programs programs = Objects.requireNonNull(ofQuery).apply(query);
    Dialect dialect = engine.dialect();
    Program program = programs.byDialect.get(dialect.ordinal());
    if (program == null) {
      program = new Program(query, planFor(query, dialect), engine);
      programs.byDialect.set(dialect.ordinal(), program);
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

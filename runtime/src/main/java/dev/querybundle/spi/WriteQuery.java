package dev.querybundle.spi;

import dev.querybundle.Db;
import dev.querybundle.Pipeline;
import dev.querybundle.internal.run.QueryCalls;
import java.util.List;

/**
 * A query that returns no rows, with the code that binds it. Thread-safe.
 *
 * @param <P> its parameters
 */
public final class WriteQuery<P> {
  private final QueryCalls<P> calls;

  private WriteQuery(QueryCalls<P> calls) {
    this.calls = calls;
  }

  public static <P> WriteQuery<P> of(Query query, Binder<P> binder) {
    return new WriteQuery<>(new QueryCalls<>(query, binder));
  }

  public long execute(Db db, P params) {
    return calls.execute(db, params);
  }

  public void executeOne(Db db, P params) {
    calls.executeOne(db, params);
  }

  public long batch(Db db, Iterable<? extends P> params) {
    return calls.batch(db, params);
  }

  public List<Long> batchCounts(Db db, Iterable<? extends P> params) {
    return calls.batchCounts(db, params);
  }

  public Pipeline.WriteCall call(P params) {
    return calls.call(params, row -> true);
  }
}

package dev.querybundle.spi;

import dev.querybundle.Db;
import dev.querybundle.Page;
import dev.querybundle.Pipeline;
import dev.querybundle.internal.run.QueryCalls;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * A query that returns rows, with the code that binds and reads it. Thread-safe.
 *
 * @param <P> its parameters
 * @param <R> its row
 */
public final class RowQuery<P, R extends @Nullable Object> {
  private final QueryCalls<P> calls;
  private final RowMapper<R> mapper;

  private RowQuery(QueryCalls<P> calls, RowMapper<R> mapper) {
    this.calls = calls;
    this.mapper = mapper;
  }

  public static <P, R extends @Nullable Object> RowQuery<P, R> of(
      Query query, Binder<P> binder, RowMapper<R> mapper) {
    return new RowQuery<P, R>(new QueryCalls<>(query, binder), mapper);
  }

  public List<R> list(Db db, P params) {
    return calls.list(db, params, mapper);
  }

  public R one(Db db, P params) {
    return calls.atMostOne(db, params, mapper, true).get(0);
  }

  /** The only row; empty if there is none, or it is a null scalar. */
  public Optional<@NonNull R> optional(Db db, P params) {
    List<R> rows = calls.atMostOne(db, params, mapper, false);
    return rows.isEmpty() ? Optional.empty() : Optional.ofNullable(rows.get(0));
  }

  public Page<R> page(Db db, P params, long offset, long limit) {
    return calls.page(db, params, offset, limit, mapper);
  }

  public Stream<R> stream(Db db, P params) {
    return calls.stream(db, params, mapper);
  }

  /** Runs the query once for each item, atomically, and gives all rows in input order. */
  public List<R> batch(Db db, Iterable<? extends P> params) {
    return calls.batch(db, params, mapper);
  }

  public Pipeline.RowCall<R> call(P params) {
    return calls.call(params, mapper);
  }
}

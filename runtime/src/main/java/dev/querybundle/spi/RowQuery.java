package dev.querybundle.spi;

import dev.querybundle.Db;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query that returns rows, with the code that binds and reads it. Thread-safe.
 *
 * @param <P> its parameters
 * @param <R> its row
 */
public final class RowQuery<P, R extends @Nullable Object> {
  private RowQuery() {}

  public static <P, R extends @Nullable Object> RowQuery<P, R> of(
      Query query, Binder<P> binder, RowMapper<R> mapper) {
    throw new UnsupportedOperationException();
  }

  public List<R> list(Db db, P params) {
    throw new UnsupportedOperationException();
  }

  public R one(Db db, P params) {
    throw new UnsupportedOperationException();
  }

  /** The only row; empty if there is none, or it is a null scalar. */
  public Optional<@org.jspecify.annotations.NonNull R> optional(Db db, P params) {
    throw new UnsupportedOperationException();
  }

  public Stream<R> stream(Db db, P params) {
    throw new UnsupportedOperationException();
  }

  /** Runs the query once for each item, atomically, and gives all rows in input order. */
  public List<R> batch(Db db, Iterable<? extends P> params) {
    throw new UnsupportedOperationException();
  }
}

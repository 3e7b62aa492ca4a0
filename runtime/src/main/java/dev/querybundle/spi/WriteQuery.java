package dev.querybundle.spi;

import dev.querybundle.Db;

/**
 * A query that returns no rows, with the code that binds it. Thread-safe.
 *
 * @param <P> its parameters
 */
public final class WriteQuery<P> {
  private WriteQuery() {}

  public static <P> WriteQuery<P> of(Query query, Binder<P> binder) {
    throw new UnsupportedOperationException();
  }

  public long execute(Db db, P params) {
    throw new UnsupportedOperationException();
  }

  public void executeOne(Db db, P params) {
    throw new UnsupportedOperationException();
  }

  public long batch(Db db, Iterable<? extends P> params) {
    throw new UnsupportedOperationException();
  }
}

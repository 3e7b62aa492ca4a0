package dev.querybundle;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * Calls of different queries that run in order and atomically; on PostgreSQL, in one round trip.
 * Add each query's {@code call(…)}, then {@link #run}, and then ask the suppliers for the results.
 *
 * <p>It runs once, and is for one thread. Applications do not implement it, and it may gain
 * methods.
 */
public interface Pipeline {
  /** Adds a call for all its rows. */
  <R extends @Nullable Object> Supplier<List<R>> list(RowCall<R> call);

  /** Adds a call for its only row. None or a second fails the pipeline. */
  <R extends @Nullable Object> Supplier<R> one(RowCall<R> call);

  /** Adds a call for its only row, if there is one. A second fails the pipeline. */
  <R extends @Nullable Object> Supplier<Optional<@NonNull R>> optional(RowCall<R> call);

  /** Adds a call of a paged query, for some of its rows and their total. */
  <R extends @Nullable Object> Supplier<Page<R>> page(RowCall<R> call, long offset, long limit);

  /** Adds a call for the number of rows that it affects. */
  Supplier<Long> execute(WriteCall call);

  /** Adds a call that fails the pipeline unless it affects exactly one row. */
  void executeOne(WriteCall call);

  /** Runs the calls. If one fails, all are undone, and the exception names it. */
  void run();

  /**
   * A query that returns rows, with its values, as its generated {@code call} method gives it.
   *
   * @param <R> its row
   */
  // The parameter is what types a pipeline's results.
  @SuppressWarnings("UnusedTypeParameter")
  interface RowCall<R extends @Nullable Object> {}

  /** A query that returns none, with its values, as its generated {@code call} method gives it. */
  interface WriteCall {}
}

package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.Page;
import dev.querybundle.Pipeline;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Values;
import dev.querybundle.internal.render.Call;
import dev.querybundle.internal.render.Programs;
import dev.querybundle.spi.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a pipeline's calls. Each is bound at once, so later changes to its values do not count.
 */
public final class DefaultPipeline implements Pipeline {
  private final DefaultDb db;
  private final List<PipelineStep<?>> steps = new ArrayList<>();
  private @Nullable Engine engine;
  private int calls;
  private boolean started;

  public DefaultPipeline(DefaultDb db) {
    this.db = db;
  }

  @Override
  public <R extends @Nullable Object> Supplier<List<R>> list(RowCall<R> call) {
    return rows((PendingCall<R>) call, ++calls);
  }

  private <R extends @Nullable Object> Supplier<List<R>> rows(PendingCall<R> call, int number) {
    return add(
        call,
        number,
        true,
        (step, statements) -> {
          List<R> rows = new ArrayList<>();
          QueryCalls.collect(step.rows(statements), call.mapper, rows);
          return rows;
        });
  }

  @Override
  public <R extends @Nullable Object> Supplier<R> one(RowCall<R> call) {
    Supplier<List<R>> row = atMostOne((PendingCall<R>) call, true);
    return () -> row.get().get(0);
  }

  @Override
  public <R extends @Nullable Object> Supplier<Optional<@NonNull R>> optional(RowCall<R> call) {
    Supplier<List<R>> row = atMostOne((PendingCall<R>) call, false);
    return () -> row.get().isEmpty() ? Optional.empty() : Optional.ofNullable(row.get().get(0));
  }

  private <R extends @Nullable Object> Supplier<List<R>> atMostOne(
      PendingCall<R> call, boolean required) {
    return add(
        call,
        ++calls,
        true,
        (step, statements) ->
            QueryCalls.atMostOne(step.rows(statements), call.mapper, required, step.subject()));
  }

  @Override
  public <R extends @Nullable Object> Supplier<Page<R>> page(
      RowCall<R> call, long offset, long limit) {
    PendingCall<R> given = (PendingCall<R>) call;
    Query paged = Pages.pagedForm(given.query, offset, limit);
    long[] total = {0};
    long[] ofFirstRow = {0};
    Supplier<List<R>> rows =
        rows(Pages.call(paged, given.values, offset, limit, given.mapper, total), ++calls);
    if (!Pages.isFirst(offset, limit)) {
      // An empty page has no row to carry the total, and afterwards later calls may have changed
      // it.
      Supplier<?> unused =
          rows(Pages.call(paged, given.values, 0, 1, row -> true, ofFirstRow), calls);
    }
    return () -> new Page<R>(rows.get(), rows.get().isEmpty() ? ofFirstRow[0] : total[0]);
  }

  @Override
  public Supplier<Long> execute(WriteCall call) {
    return write(call, false);
  }

  @Override
  public void executeOne(WriteCall call) {
    Supplier<Long> unused = write(call, true);
  }

  private Supplier<Long> write(WriteCall call, boolean exactlyOne) {
    return add(
        (PendingCall<?>) call,
        ++calls,
        exactlyOne,
        (step, statements) -> {
          long before = statements.rowsAffected();
          statements.runAll(step.call);
          long affected = statements.rowsAffected() - before;
          if (exactlyOne) {
            QueryCalls.requireOne(affected, step.subject());
          }
          return affected;
        });
  }

  private <T> Supplier<T> add(
      PendingCall<?> given, int number, boolean judged, PipelineStep.Work<T> work) {
    try {
      requireNotStarted();
      if (engine == null) {
        try (Cancellation clock = db.startClock()) {
          engine = db.source().engine(clock);
        }
      }
      Call call = Programs.of(given.query, engine).newCall();
      call.findConvertersIn(db.listeners());
      given.values.accept(call);
      call.complete();
      Values.copyBlobs(call.values());
      PipelineStep<T> step = new PipelineStep<>(call, number, judged, work);
      steps.add(step);
      return step;
    } catch (QueryException e) {
      throw db.report(e);
    }
  }

  @Override
  public void run() {
    requireNotStarted();
    started = true;
    if (!steps.isEmpty()) {
      new PipelineRun(db, steps).run();
    }
  }

  private void requireNotStarted() {
    if (started) {
      throw db.report(
          Failures.of(
              ErrorCode.CLOSED, PipelineRun.SUBJECT, "it has been run; begin another", null));
    }
  }
}

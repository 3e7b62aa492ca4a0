package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.render.Call;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Query;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of a pipeline, and later its result. */
final class PipelineStep<T> implements Supplier<T> {
  /** Runs the call's statements and makes its result. */
  interface Work<T> {
    T run(PipelineStep<T> step, CommandRunner statements) throws SQLException;
  }

  final Call call;

  /** Whether it can fail after its statements have run, for what they gave. */
  final boolean judged;

  private final int number;
  private final Work<T> work;
  private @Nullable T result;
  private long rows;
  private boolean kept;

  PipelineStep(Call call, int number, boolean judged, Work<T> work) {
    this.call = call;
    this.number = number;
    this.judged = judged;
    this.work = work;
  }

  Query query() {
    return call.program().query();
  }

  String subject() {
    return query().name() + " (call " + number + " of the pipeline)";
  }

  void run(CommandRunner statements) throws SQLException {
    long before = statements.rowsOf(query());
    result = work.run(this, statements);
    statements.closeRows();
    rows = statements.rowsOf(query()) - before;
  }

  Rows rows(CommandRunner statements) throws SQLException {
    ResultRows flat = statements.runForRows(call, false);
    Nest nest = query().nest();
    return nest == null ? flat : new NestedRows(flat, nest, false);
  }

  /** The rows to tell listeners of. */
  long rowCount() {
    return rows;
  }

  /** Until the whole pipeline has succeeded, a result may be of work that is undone. */
  void keep() {
    kept = true;
  }

  @Override
  public T get() {
    if (!kept) {
      throw Failures.of(
          ErrorCode.INVALID_OPTIONS,
          subject(),
          "there is no result until the pipeline's run has returned",
          null);
    }
    return Objects.requireNonNull(result);
  }
}

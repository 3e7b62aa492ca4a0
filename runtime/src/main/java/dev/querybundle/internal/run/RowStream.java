package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.spi.RowMapper;
import java.sql.SQLException;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The spliterator behind a query's stream. It frees its connection at the last row, a failure or a
 * close.
 */
final class RowStream<R extends @Nullable Object> implements Spliterator<R> {
  private final Execution run;
  private final ResultRows flat;
  private final Rows rows;
  private final RowMapper<R> mapper;
  private final @Nullable Transaction transaction;

  /** Whether the call is over, and only its rows are left. */
  private final boolean detached;

  private volatile boolean closed;
  private boolean exhausted;

  private RowStream(
      Execution run, ResultRows flat, RowMapper<R> mapper, @Nullable Transaction transaction) {
    this.run = run;
    this.flat = flat;
    this.rows = run.nested(flat);
    this.mapper = mapper;
    this.detached = flat.isDetached();
    this.transaction = detached ? null : transaction;
  }

  /** Takes over a call that has been opened, inside this transaction if there is one. */
  static <R extends @Nullable Object> Stream<R> of(
      Execution run, ResultRows flat, RowMapper<R> mapper, @Nullable Transaction transaction) {
    RowStream<R> source = new RowStream<R>(run, flat, mapper, transaction);
    if (source.detached) {
      run.close();
    } else {
      if (transaction != null) {
        transaction.adopt(source);
      }
      run.pauseStream();
    }
    return StreamSupport.stream(source, false).onClose(source::close);
  }

  @Override
  public boolean tryAdvance(Consumer<? super R> action) {
    if (exhausted) {
      return false;
    }
    if (!resume()) {
      throw run.report(
          Failures.of(
              ErrorCode.CLOSED,
              run.name(),
              "the stream is closed, or its transaction has ended",
              null));
    }
    R row;
    try {
      if (!detached) {
        run.held().proceed();
      }
      exhausted = !rows.next();
    } catch (SQLException | RuntimeException | Error e) {
      throw failed(e);
    }
    if (exhausted) {
      finish();
      return false;
    }
    try {
      row = rows.map(mapper);
    } catch (RuntimeException | Error e) {
      throw failed(e);
    }
    if (!detached) {
      run.pauseStream();
    }
    action.accept(row);
    return true;
  }

  private boolean resume() {
    return !closed && (detached || run.held().resumeStream());
  }

  /** Nobody can go on after the action throws, so nothing waits for a close that may not come. */
  @Override
  public void forEachRemaining(Consumer<? super R> action) {
    try {
      boolean more = true;
      while (more) {
        more = tryAdvance(action);
      }
    } catch (RuntimeException | Error e) {
      if (resume()) {
        throw failed(e);
      }
      throw e;
    }
  }

  void close() {
    if (resume()) {
      finish();
    }
  }

  private void finish() {
    if (!detached) {
      try {
        run.finish();
      } catch (SQLException | RuntimeException | Error e) {
        throw failed(e);
      }
    }
    end();
  }

  private RuntimeException failed(Throwable failure) {
    try {
      return detached ? run.report(Execution.unchecked(failure)) : run.fail(failure);
    } finally {
      end();
    }
  }

  private void end() {
    closed = true;
    flat.close();
    if (transaction != null) {
      transaction.forget(this);
    }
    if (!detached) {
      run.close();
    }
  }

  @Override
  public @Nullable Spliterator<R> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED;
  }
}

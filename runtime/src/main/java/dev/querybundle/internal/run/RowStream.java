package dev.querybundle.internal.run;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.spi.RowMapper;
import java.sql.SQLException;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The source of a stream. It frees its connection at the last row, a failure or a close. */
final class RowStream<R extends @Nullable Object> implements Spliterator<R> {
  private final Execution run;
  private final Rows rows;
  private final RowMapper<R> mapper;
  private boolean closed;
  private boolean exhausted;

  RowStream(Execution run, Rows rows, RowMapper<R> mapper) {
    this.run = run;
    this.rows = rows;
    this.mapper = mapper;
  }

  @Override
  public boolean tryAdvance(Consumer<? super R> action) {
    if (exhausted) {
      return false;
    }
    if (closed) {
      throw Failures.of(
          ErrorCode.CLOSED, run.name(), "the stream is closed, or its transaction has ended", null);
    }
    R row;
    try {
      run.resume();
      exhausted = !rows.next();
      if (exhausted) {
        close();
        return false;
      }
      row = mapper.map(rows.current());
      run.pause();
    } catch (SQLException | RuntimeException | Error e) {
      throw failed(e);
    }
    action.accept(row);
    return true;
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
      throw failed(e);
    }
  }

  private RuntimeException failed(Throwable failure) {
    if (closed && failure instanceof RuntimeException handled) {
      return handled;
    }
    if (closed && failure instanceof Error handled) {
      throw handled;
    }
    closed = true;
    try (run) {
      return run.fail(failure);
    }
  }

  boolean isClosed() {
    return closed;
  }

  void close() {
    if (!closed) {
      try {
        run.finish();
      } catch (SQLException | RuntimeException | Error e) {
        throw failed(e);
      }
      closed = true;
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

package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Failures;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's future. Ending it from outside stops the transaction, and is refused once the
 * commit has begun, so a future that failed that way never stands for committed work.
 */
final class AsyncTransaction<T extends @Nullable Object> extends CompletableFuture<T> {
  private final DefaultDb db;
  private final TransactionOptions options;
  private final Db.Work<T, ?> body;
  private final Cancellation cancellation;
  private volatile @Nullable AsyncQueue queue;
  private volatile boolean started;

  AsyncTransaction(DefaultDb db, TransactionOptions options, Db.Work<T, ?> body) {
    this.db = db;
    this.options = options;
    this.body = body;
    Duration limit = db.timeout();
    this.cancellation = limit == null ? Cancellation.onDemand() : Cancellation.after(limit);
    cancellation.addListener(this::stopped);
  }

  void startOn(Executor executor) {
    try {
      executor.execute(this::run);
    } catch (RuntimeException e) {
      cancellation.close();
      throw e;
    }
  }

  void startIn(AsyncQueue line) {
    queue = line;
    line.add(this);
  }

  void run() {
    started = true;
    try (cancellation) {
      T value;
      try {
        value = Transaction.run(db, options, cancellation, this::leaveQueue, body);
      } finally {
        leaveQueue();
      }
      super.complete(value);
    } catch (Throwable e) {
      // Whoever stopped it is about to complete the future in their own way.
      if (cancellation.reason() != ErrorCode.CANCELLED) {
        super.completeExceptionally(e instanceof QueryException ours ? db.report(ours) : e);
      }
    }
  }

  private void leaveQueue() {
    AsyncQueue line = queue;
    if (line != null) {
      line.leave(this);
    }
  }

  /** The deadline holds while it waits for a thread, or its body is busy. */
  private void stopped() {
    if (!started) {
      leaveQueue();
      cancellation.close();
    }
    // The caller must not get its own connection back while the body still has it.
    if (cancellation.reason() == ErrorCode.TIMEOUT
        && !cancellation.isCommitting()
        && !(started && db.source().isCallersConnection())) {
      Background.workers()
          .execute(
              () ->
                  super.completeExceptionally(
                      db.report(Failures.of(ErrorCode.TIMEOUT, Transaction.SUBJECT, null))));
    }
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return cancellation.cancel() && super.cancel(mayInterruptIfRunning);
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    return cancellation.cancel() && super.completeExceptionally(failure);
  }

  @Override
  public boolean complete(T value) {
    return cancellation.cancel() && super.complete(value);
  }
}

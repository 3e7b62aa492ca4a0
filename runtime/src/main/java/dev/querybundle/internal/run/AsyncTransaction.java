package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.jdbc.Stopper;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's future. Ending it from outside stops the transaction, and is refused once the
 * commit has begun, so a future that failed that way never stands for committed work.
 */
final class AsyncTransaction<T extends @Nullable Object> extends CompletableFuture<T> {
  private final Stopper stopper;

  AsyncTransaction(Stopper stopper) {
    this.stopper = stopper;
  }

  void start(Executor executor, Database db, TransactionOptions options, Db.Work<T, ?> body) {
    try {
      executor.execute(() -> run(db, options, body));
    } catch (RuntimeException e) {
      stopper.close();
      throw e;
    }
  }

  private void run(Database db, TransactionOptions options, Db.Work<T, ?> body) {
    try (stopper) {
      stopper.check(Transaction.SUBJECT);
      super.complete(Transaction.run(db, options, stopper, body));
    } catch (Throwable e) {
      // Whoever stopped it is about to complete the future in their own way.
      if (stopper.reason() != ErrorCode.CANCELLED) {
        super.completeExceptionally(e);
      }
    }
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return stopper.stop(ErrorCode.CANCELLED) && super.cancel(mayInterruptIfRunning);
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    return stopper.stop(ErrorCode.CANCELLED) && super.completeExceptionally(failure);
  }

  @Override
  public boolean complete(T value) {
    return stopper.stop(ErrorCode.CANCELLED) && super.complete(value);
  }
}

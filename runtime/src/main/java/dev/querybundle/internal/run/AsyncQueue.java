package dev.querybundle.internal.run;

import dev.querybundle.internal.jdbc.Background;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Starts asynchronous transactions in order, each when the one before has its connection. So only
 * one of those that wait has a thread. Thread-safe.
 */
final class AsyncQueue {
  private final Set<AsyncTransaction<?>> waiting = new LinkedHashSet<>();
  private @Nullable AsyncTransaction<?> connecting;

  void add(AsyncTransaction<?> transaction) {
    synchronized (this) {
      if (connecting != null) {
        waiting.add(transaction);
        return;
      }
      connecting = transaction;
    }
    Background.workers().execute(transaction::run);
  }

  /** Called when a transaction has its connection, or has ended without one. May be repeated. */
  void leave(AsyncTransaction<?> transaction) {
    AsyncTransaction<?> next;
    synchronized (this) {
      if (!transaction.equals(connecting)) {
        waiting.remove(transaction);
        return;
      }
      next = waiting.isEmpty() ? null : waiting.iterator().next();
      waiting.remove(next);
      connecting = next;
    }
    if (next != null) {
      Background.workers().execute(next::run);
    }
  }
}

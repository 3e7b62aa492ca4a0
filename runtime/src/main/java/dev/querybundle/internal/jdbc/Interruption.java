package dev.querybundle.internal.jdbc;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Interrupts this thread if a cancellation fires before {@link #close}. It is for waits in other
 * people's code, which nothing else can end.
 */
public final class Interruption implements AutoCloseable {
  private final Thread thread = Thread.currentThread();
  private final Runnable listener = this::interrupt;
  private final Cancellation cancellation;
  private boolean closed;
  private boolean sent;

  private Interruption(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  /** Runs the work, and leaves no interrupt of its own behind. */
  public static <T extends @Nullable Object> T during(
      @Nullable Cancellation cancellation, JdbcWork<T> work) throws SQLException {
    if (cancellation == null) {
      return work.run();
    }
    try (Interruption interruption = new Interruption(cancellation)) {
      cancellation.addListener(interruption.listener);
      return work.run();
    }
  }

  private synchronized void interrupt() {
    if (!closed && !thread.isInterrupted()) {
      sent = true;
      thread.interrupt();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    cancellation.removeListener(listener);
    if (sent) {
      Thread.interrupted();
    }
  }
}

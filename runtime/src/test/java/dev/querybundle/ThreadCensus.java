package dev.querybundle;

import dev.querybundle.internal.jdbc.Background;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Counts the runtime's threads that will not end by themselves. An idle one ends after a second,
 * which is too long for every test to wait, so this looks for work that is running or scheduled.
 */
final class ThreadCensus {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(20);

  private ThreadCensus() {}

  /** Gives a task that has just completed its future the time to return. */
  static List<String> leaks() {
    long start = System.nanoTime();
    while (!busy().isEmpty() && System.nanoTime() - start < PATIENCE_NANOS) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
    }
    return busy();
  }

  private static List<String> busy() {
    List<String> busy = new ArrayList<>();
    for (String name : List.of("WORKERS", "TIMER")) {
      ThreadPoolExecutor executor = executor(name);
      int tasks = executor.getActiveCount() + executor.getQueue().size();
      if (tasks > 0) {
        busy.add(tasks + " tasks on the threads of " + name);
      }
    }
    return busy;
  }

  private static ThreadPoolExecutor executor(String name) {
    try {
      Field field = Background.class.getDeclaredField(name);
      field.setAccessible(true);
      return (ThreadPoolExecutor) field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}

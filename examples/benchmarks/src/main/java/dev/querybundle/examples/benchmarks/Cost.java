package dev.querybundle.examples.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;

/** What some work took: time on the clock, and the bytes that live threads allocated. */
record Cost(long nanos, long bytes) {
  static final Cost NOTHING = new Cost(0, 0);

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  static Cost of(Runnable work) {
    Map<Long, Long> before = bytesByThread();
    long start = System.nanoTime();
    work.run();
    long nanos = System.nanoTime() - start;
    return new Cost(
        nanos,
        bytesByThread().entrySet().stream()
            .mapToLong(thread -> thread.getValue() - before.getOrDefault(thread.getKey(), 0L))
            .sum());
  }

  /** The processor renders in parallel, so chance decides the calling thread's share. */
  private static Map<Long, Long> bytesByThread() {
    Map<Long, Long> bytes = new HashMap<>();
    for (long id : THREADS.getAllThreadIds()) {
      long allocated = THREADS.getThreadAllocatedBytes(id);
      // Negative for a thread that has just ended.
      if (allocated >= 0) {
        bytes.put(id, allocated);
      }
    }
    return bytes;
  }

  Cost plus(Cost other) {
    return new Cost(nanos + other.nanos, bytes + other.bytes);
  }

  /** Noise only adds, so the least of several runs is the truest. */
  Cost least(Cost other) {
    return new Cost(Math.min(nanos, other.nanos), Math.min(bytes, other.bytes));
  }
}

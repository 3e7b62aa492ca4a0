package dev.querybundle.examples.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** What some work took: time on the clock, and the bytes that its thread allocated. */
record Cost(long nanos, long bytes) {
  static final Cost NOTHING = new Cost(0, 0);

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  static Cost of(Runnable work) {
    long bytes = THREADS.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    work.run();
    return new Cost(System.nanoTime() - start, THREADS.getCurrentThreadAllocatedBytes() - bytes);
  }

  Cost plus(Cost other) {
    return new Cost(nanos + other.nanos, bytes + other.bytes);
  }

  /** Noise only adds, so the least of several runs is the truest. */
  Cost least(Cost other) {
    return new Cost(Math.min(nanos, other.nanos), Math.min(bytes, other.bytes));
  }
}

package dev.querybundle.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Waits for conditions, so that a test holds on a slow machine. */
final class Patience {
  private static final long LIMIT_NANOS = TimeUnit.MINUTES.toNanos(2);

  private Patience() {}

  static void until(Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      assertThat(System.nanoTime() - start).as("the wait").isLessThan(LIMIT_NANOS);
      Thread.sleep(20);
    }
  }

  /** The runtime's threads end by themselves once they have nothing to do. */
  static void untilNoThreadIsLeft() throws Exception {
    until(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("querybundle")));
  }
}

package dev.querybundle.internal.jdbc;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The runtime's only threads: daemons that start on demand and end after an idle second. */
public final class Background {
  private static final Executor WORKERS =
      new ThreadPoolExecutor(
          0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), Background::daemon);
  private static final ScheduledThreadPoolExecutor TIMER = newTimer();

  private Background() {}

  public static Executor workers() {
    return WORKERS;
  }

  /** Reports trouble that no caller can be told of. */
  public static void log(String what, @Nullable Throwable failure) {
    System.getLogger("dev.querybundle").log(System.Logger.Level.WARNING, what, failure);
  }

  static Future<?> after(long nanos, Runnable task) {
    return TIMER.schedule(task, nanos, TimeUnit.NANOSECONDS);
  }

  private static ScheduledThreadPoolExecutor newTimer() {
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, Background::daemon);
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "querybundle");
    thread.setDaemon(true);
    return thread;
  }
}

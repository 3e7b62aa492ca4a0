package dev.querybundle.processor.cli.output;

import java.util.Timer;
import java.util.TimerTask;

/** Prints progress every few seconds, so that quick work is silent and long work is not. */
public final class Activity implements AutoCloseable {
  private static final long FIRST_MILLIS = 2_000;
  private static final long EVERY_MILLIS = 5_000;

  private final Timer timer = new Timer("querybundle-progress", true);
  private volatile String doing;

  public Activity(Terminal terminal, String doing) {
    this.doing = doing;
    long start = System.nanoTime();
    TimerTask report =
        new TimerTask() {
          @Override
          public void run() {
            long seconds = Math.round((System.nanoTime() - start) / 1e9);
            terminal.note(Activity.this.doing + " (" + seconds + " s)");
          }
        };
    timer.schedule(report, FIRST_MILLIS, EVERY_MILLIS);
  }

  public void now(String doing) {
    this.doing = doing;
  }

  @Override
  public void close() {
    timer.cancel();
  }
}

package dev.querybundle.internal.connect;

import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Cancellation;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time use a connection that several can reach. The holder may take it again,
 * and any thread may give it up for the holder. Thread-safe.
 *
 * <p>A transaction holds the turn that it began under, so that no other thread's write lands in it
 * by accident. The threads that share the transaction take a turn of its own, nested in that one.
 */
public final class ConnectionLock {
  /** The holder may be waiting for the very thread that waits for it. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(10);

  private final Permits permit;
  private final @Nullable ConnectionLock outer;
  private volatile @Nullable ConnectionLock inner;
  private volatile @Nullable Thread holder;
  private int holds;

  ConnectionLock() {
    this(newPermit(), null);
  }

  ConnectionLock(Permits permit, @Nullable ConnectionLock outer) {
    this.permit = permit;
    this.outer = outer;
  }

  private static Permits newPermit() {
    return new Permits(
        1, MAX_WAIT, ErrorCode.BUSY, "another thread kept this transaction or connection for 10 s");
  }

  boolean isHeldByThisThread() {
    return holder == Thread.currentThread();
  }

  /** Takes this turn and those nested in it; returns the innermost, for {@link #give}. */
  ConnectionLock take(@Nullable Cancellation cancellation) {
    if (!takeAgain()) {
      permit.take(cancellation);
      own();
      return this;
    }
    ConnectionLock nested = inner;
    try {
      return nested == null ? this : nested.take(cancellation);
    } catch (RuntimeException e) {
      give(this);
      throw e;
    }
  }

  /** Waits for the calls that other threads have begun, however long they take. */
  public void takeWhenFree() {
    if (!takeAgain()) {
      permit.takeUninterruptibly();
      own();
    }
  }

  /** Ends {@link #takeWhenFree}, so that those who wait can learn that the transaction is over. */
  public void letGo() {
    give(this);
  }

  private void own() {
    holds = 1;
    holder = Thread.currentThread();
  }

  private boolean takeAgain() {
    if (!isHeldByThisThread()) {
      return false;
    }
    synchronized (permit) {
      boolean held = isHeldByThisThread();
      holds += held ? 1 : 0;
      return held;
    }
  }

  void give(ConnectionLock innermost) {
    for (ConnectionLock turn = innermost; turn != null && turn != outer; turn = turn.outer) {
      synchronized (turn.permit) {
        if (--turn.holds == 0) {
          turn.holder = null;
          turn.permit.give();
        }
      }
    }
  }

  ConnectionLock nest() {
    ConnectionLock nested = new ConnectionLock(newPermit(), this);
    inner = nested;
    return nested;
  }

  void unnest() {
    inner = null;
  }
}

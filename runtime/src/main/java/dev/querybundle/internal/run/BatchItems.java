package dev.querybundle.internal.run;

import java.util.Iterator;
import java.util.function.Supplier;

/** A batch's items, where asking for one runs the application's code. */
final class BatchItems<P> implements Iterator<P> {
  private final CallSession call;
  private final Iterator<P> items;

  BatchItems(CallSession call, Iterable<P> iterable) {
    this.call = call;
    call.hold(HeldLocks.ROWS);
    this.items = paused(iterable::iterator);
  }

  @Override
  public boolean hasNext() {
    return call.watchdog() == null ? items.hasNext() : paused(items::hasNext);
  }

  @Override
  public P next() {
    return call.watchdog() == null ? items.next() : paused(items::next);
  }

  private <T> T paused(Supplier<T> step) {
    T value;
    call.pause();
    try {
      value = step.get();
    } finally {
      call.resume();
    }
    call.proceed();
    return value;
  }
}

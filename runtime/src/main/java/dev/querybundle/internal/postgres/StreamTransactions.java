package dev.querybundle.internal.postgres;

import java.sql.Connection;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;

/**
 * The physical connections whose transaction was opened for streams. It is static because any
 * number of Dbs can be made of one connection, and each must refuse to write there.
 */
final class StreamTransactions {
  /** What is due to a transaction when one of its streams ends. */
  enum Fate {
    STAY_OPEN,
    COMMIT,
    ROLL_BACK
  }

  private static final class Streams {
    private int open;
    private boolean failed;
  }

  private static final Map<Connection, Streams> BY_CONNECTION = new WeakHashMap<>();
  private static volatile boolean any;

  private StreamTransactions() {}

  static boolean isOpen(Connection physical) {
    return any && holds(physical);
  }

  private static synchronized boolean holds(Connection physical) {
    return BY_CONNECTION.containsKey(physical);
  }

  static synchronized void join(Connection physical) {
    BY_CONNECTION.computeIfAbsent(physical, key -> new Streams()).open++;
    any = true;
  }

  static synchronized Fate leave(Connection physical, boolean succeeded) {
    Streams streams = Objects.requireNonNull(BY_CONNECTION.get(physical));
    streams.failed |= !succeeded;
    if (--streams.open > 0) {
      return Fate.STAY_OPEN;
    }
    BY_CONNECTION.remove(physical);
    any = !BY_CONNECTION.isEmpty();
    return streams.failed ? Fate.ROLL_BACK : Fate.COMMIT;
  }
}

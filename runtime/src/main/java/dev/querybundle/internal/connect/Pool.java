package dev.querybundle.internal.connect;

import dev.querybundle.DbOptions;
import dev.querybundle.ErrorCode;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Interchangeable connections, opened on demand. It has no thread of its own. Thread-safe. */
final class Pool implements Source {
  private static final long TRUSTED_IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final int PING_SECONDS = 5;

  private final Opener opener;
  private final int size;
  private final @Nullable Permits permits;
  private final Deque<Entry> idle = new ArrayDeque<>();
  private volatile int breakages;
  private boolean closed;

  /**
   * Starts empty.
   *
   * @param remote whether connections go to a server, so that they are limited and may break while
   *     idle; if not, the size limits only how many are kept
   */
  Pool(Opener opener, DbOptions options, boolean remote) {
    this.opener = opener;
    this.size = options.poolSize();
    this.permits = remote ? new Permits(size, options.maxWait()) : null;
  }

  @Override
  public Engine engine() {
    return opener.connector().engine();
  }

  @Override
  public Lease acquire(Access access, @Nullable Stopper stopper) {
    if (permits == null) {
      return idleOrNew();
    }
    if (!permits.take(stopper)) {
      throw Failures.of(
          ErrorCode.CONNECTION_FAILED,
          Sources.SUBJECT,
          "all " + size + " connections stayed in use; close streams, or raise the poolSize",
          null);
    }
    try {
      return idleOrNew();
    } catch (RuntimeException | Error e) {
      permits.give();
      throw e;
    }
  }

  private Entry idleOrNew() {
    for (Entry entry = poll(); entry != null; entry = poll()) {
      if (permits == null || entry.isAlive()) {
        return entry;
      }
      Opener.close(entry.session);
      // An interrupted virtual thread would close every connection that it tried.
      if (Thread.currentThread().isInterrupted()) {
        throw Failures.of(ErrorCode.CANCELLED, Sources.SUBJECT, null);
      }
    }
    return new Entry(opener.open());
  }

  private synchronized @Nullable Entry poll() {
    if (closed) {
      throw Sources.closed();
    }
    return idle.pollFirst();
  }

  private synchronized boolean keep(Entry entry) {
    if (entry.session.isBroken()) {
      breakages = breakages + 1;
      return false;
    }
    return !closed && idle.size() < size && idle.offerFirst(entry);
  }

  @Override
  public void close() {
    List<Entry> entries;
    synchronized (this) {
      closed = true;
      entries = List.copyOf(idle);
      idle.clear();
    }
    for (Entry entry : entries) {
      Opener.close(entry.session);
    }
  }

  private final class Entry implements Lease {
    private final Session session;
    private int breakagesSeen = breakages;
    private long idleSince;
    private boolean lentOn;

    Entry(Session session) {
      this.session = session;
    }

    /** Asks the server only after a rest, or if another connection has broken since. */
    boolean isAlive() {
      if (breakagesSeen == breakages && System.nanoTime() - idleSince < TRUSTED_IDLE_NANOS) {
        return true;
      }
      breakagesSeen = breakages;
      try {
        return session.connection().isValid(PING_SECONDS);
      } catch (SQLException e) {
        return false;
      }
    }

    @Override
    public Session session() {
      return session;
    }

    @Override
    public void beforePlainJdbc() {
      lentOn = true;
    }

    @Override
    public void close() {
      if (lentOn) {
        lentOn = false;
        Opener.tidy(session);
      }
      idleSince = permits == null ? 0 : System.nanoTime();
      if (!keep(this)) {
        Opener.close(session);
      }
      if (permits != null) {
        permits.give();
      }
    }
  }
}

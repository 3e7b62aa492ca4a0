package dev.querybundle.internal.connect;

import dev.querybundle.DbOptions;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Session;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Interchangeable connections, opened on demand. It has no thread of its own. Thread-safe. */
final class Pool implements ConnectionSource {
  private static final long TRUSTED_IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final int LONGEST_PING_SECONDS = 5;
  private static final int SHORTEST_PING_MILLIS = 250;

  /** A stream holds a reader, and nested streams must not run out of them in a small pool. */
  private static final int FEWEST_READERS = 32;

  private final Opener opener;
  private final int mostIdle;
  private final boolean remote;
  private final long lifetimeNanos;
  private final Permits permits;
  private final Deque<Entry> idle = new ArrayDeque<>();
  private volatile int breakages;

  /**
   * Starts empty.
   *
   * @param remote whether connections go to a server, so that they age and may break while idle
   */
  Pool(Opener opener, DbOptions options, boolean remote) {
    int size = remote ? options.poolSize() : Math.max(options.poolSize(), FEWEST_READERS);
    this.opener = opener;
    this.mostIdle = options.poolSize();
    this.remote = remote;
    this.lifetimeNanos = TimeUnit.NANOSECONDS.convert(options.maxLifetime());
    this.permits =
        new Permits(
            size,
            options.maxWait(),
            ErrorCode.CONNECTION_FAILED,
            "all " + size + " connections stayed in use; close streams, or raise the poolSize");
  }

  @Override
  public Engine engine(@Nullable Cancellation cancellation) {
    return opener.connector().engine();
  }

  @Override
  public Lease acquire(Access access, @Nullable Cancellation cancellation) {
    permits.take(cancellation);
    try {
      Entry entry = takeIdle(cancellation);
      if (entry != null) {
        return entry;
      }
    } catch (RuntimeException | Error e) {
      permits.give();
      throw e;
    }
    return cancellation == null ? open() : openInBackground(cancellation);
  }

  private @Nullable Entry takeIdle(@Nullable Cancellation cancellation) {
    Entry entry = poll();
    if (entry == null || !remote) {
      return entry;
    }
    long now = System.nanoTime();
    while (entry != null && entry.isPastLifetime(now)) {
      entry.session.closeConnection();
      entry = poll();
    }
    if (entry == null || entry.isAlive(now, cancellation)) {
      return entry;
    }
    entry.session.discard();
    entry.session.closeConnection();
    // An interrupted virtual thread closes any connection that it tries.
    if (Thread.currentThread().isInterrupted()) {
      throw Failures.of(ErrorCode.CANCELLED, ConnectionSources.SUBJECT, null);
    }
    // The others have been idle for longer, and each could take as long to show that it is dead.
    for (Entry older : takeAll()) {
      older.session.discard();
      older.session.closeConnection();
    }
    return null;
  }

  /** Gives the caller's permit up if it fails. */
  private Entry open() {
    try {
      return new Entry(opener.open());
    } catch (RuntimeException | Error e) {
      permits.give();
      throw e;
    }
  }

  /**
   * Nothing stops a driver that is connecting. If the caller has left, the pool gets the result.
   */
  private Entry openInBackground(Cancellation cancellation) {
    CompletableFuture<Entry> opened =
        CompletableFuture.supplyAsync(this::open, Background.workers());
    CountDownLatch done = new CountDownLatch(1);
    Future<?> unused = opened.whenComplete((entry, failure) -> done.countDown());
    try {
      Cancellation.await(done, Long.MAX_VALUE, cancellation, ConnectionSources.SUBJECT);
    } catch (QueryException e) {
      Future<?> ignored = opened.thenAccept(Entry::close);
      throw e;
    }
    try {
      return opened.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private synchronized @Nullable Entry poll() {
    return idle.pollFirst();
  }

  private synchronized List<Entry> takeAll() {
    List<Entry> all = List.copyOf(idle);
    idle.clear();
    return all;
  }

  private synchronized boolean keep(Entry entry) {
    if (entry.session.isBroken()) {
      breakages = breakages + 1;
      return false;
    }
    return !permits.isClosed() && idle.size() < mostIdle && idle.offerFirst(entry);
  }

  @Override
  public void close() {
    permits.close();
    takeAll().forEach(entry -> entry.session.closeConnection());
  }

  private final class Entry implements Lease {
    private final Session session;
    private final long openedAt = System.nanoTime();

    /** Drawn, so that connections which were opened together are not all replaced together. */
    private final long lifetime =
        (long) (lifetimeNanos * ThreadLocalRandom.current().nextDouble(0.975, 1));

    private int breakagesSeen = breakages;
    private long idleSince;

    Entry(Session session) {
      this.session = session;
    }

    boolean isPastLifetime(long now) {
      return now - openedAt > lifetime;
    }

    /**
     * Asks the server only after a rest, or if another connection has broken since. That gets half
     * of the caller's time, which leaves the rest for a new connection.
     */
    boolean isAlive(long now, @Nullable Cancellation cancellation) {
      if (breakagesSeen == breakages && now - idleSince < TRUSTED_IDLE_NANOS) {
        return true;
      }
      breakagesSeen = breakages;
      long millis = TimeUnit.SECONDS.toMillis(LONGEST_PING_SECONDS);
      if (cancellation != null) {
        millis = Math.min(millis, TimeUnit.NANOSECONDS.toMillis(cancellation.nanosLeft()) / 2);
      }
      try {
        Connection connection = session.connection();
        int found = connection.getNetworkTimeout();
        connection.setNetworkTimeout(Runnable::run, (int) Math.max(SHORTEST_PING_MILLIS, millis));
        boolean alive = connection.isValid(LONGEST_PING_SECONDS);
        connection.setNetworkTimeout(Runnable::run, found);
        return alive;
      } catch (SQLException e) {
        return false;
      }
    }

    @Override
    public Session session() {
      return session;
    }

    @Override
    public boolean isExclusive() {
      return true;
    }

    @Override
    public void close() {
      idleSince = remote ? System.nanoTime() : 0;
      if ((remote && isPastLifetime(idleSince)) || !keep(this)) {
        session.closeConnection();
      }
      permits.give();
    }
  }
}

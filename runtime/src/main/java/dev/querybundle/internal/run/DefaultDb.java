package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.connect.ConnectionSource;
import dev.querybundle.internal.connect.ConnectionSources;
import dev.querybundle.internal.jdbc.Cancellation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Our implementation of {@link Db}: a source of connections, with listeners and a timeout. */
public final class DefaultDb implements Db {
  private final ConnectionSource source;
  private final @Nullable Framework framework;
  private final List<QueryListener> listeners;
  private final @Nullable Duration timeout;

  /** For asynchronous writes and reads, apart since SQLite's readers need not wait for a writer. */
  private final Queues queues;

  private record Queues(AsyncQueue writing, AsyncQueue reading) {}

  public DefaultDb(ConnectionSource source) {
    this(source, null);
  }

  public DefaultDb(ConnectionSource source, @Nullable Framework framework) {
    this(source, framework, List.of(), null, new Queues(new AsyncQueue(), new AsyncQueue()));
  }

  private DefaultDb(
      ConnectionSource source,
      @Nullable Framework framework,
      List<QueryListener> listeners,
      @Nullable Duration timeout,
      Queues queues) {
    this.queues = queues;
    this.source = source;
    this.framework = framework;
    this.listeners = listeners;
    this.timeout = timeout;
  }

  /** The Db itself, or the one that it delegates to at this moment. */
  public static DefaultDb from(Db db) {
    return Objects.requireNonNull(db, "db") instanceof DefaultDb own ? own : DbFinder.behind(db);
  }

  ConnectionSource source() {
    return source;
  }

  List<QueryListener> listeners() {
    return listeners;
  }

  /** The Db of a transaction's body. The transaction's own deadline covers its queries. */
  DefaultDb inside(Transaction transaction) {
    return new DefaultDb(transaction, framework, listeners, null, queues);
  }

  /** The framework, unless this is a transaction's Db, which any thread may use. */
  @Nullable Framework frameworkOfThread() {
    return source instanceof Transaction ? null : framework;
  }

  void flushFramework() {
    if (framework != null) {
      framework.flush();
    }
  }

  @Nullable Duration timeout() {
    return timeout;
  }

  /** Starts the clock for one call on this thread, if it or its transaction has a time limit. */
  @Nullable Cancellation startClock() {
    Framework asked = frameworkOfThread();
    Duration limit = asked == null ? null : asked.timeLeft();
    if (timeout != null && (limit == null || timeout.compareTo(limit) < 0)) {
      limit = timeout;
    }
    return limit == null ? null : Cancellation.after(limit);
  }

  /** What the application gets for a failure. */
  RuntimeException report(RuntimeException failure) {
    return framework != null && failure instanceof QueryException ours
        ? framework.failed(ours)
        : failure;
  }

  @Override
  public Dialect dialect() {
    return source.engine(null).dialect();
  }

  @Override
  public <T extends @Nullable Object, X extends Exception> T transaction(
      TransactionOptions options, Work<T, X> body) throws X {
    try (Cancellation clock = startClock()) {
      return Transaction.run(this, options, clock, () -> {}, body);
    } catch (QueryException e) {
      throw report(e);
    }
  }

  @Override
  public <T extends @Nullable Object> CompletableFuture<T> async(
      TransactionOptions options, Work<T, ?> body) {
    AsyncTransaction<T> future = newAsync(options, body);
    future.startIn(options.isReadOnly() ? queues.reading() : queues.writing());
    return future;
  }

  @Override
  public <T extends @Nullable Object> CompletableFuture<T> async(
      Executor executor, TransactionOptions options, Work<T, ?> body) {
    AsyncTransaction<T> future = newAsync(options, body);
    future.startOn(executor);
    return future;
  }

  private <T extends @Nullable Object> AsyncTransaction<T> newAsync(
      TransactionOptions options, Work<T, ?> body) {
    if (source instanceof Transaction) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          "async cannot run inside a transaction, which may end before it; call it on the outer Db");
    }
    return new AsyncTransaction<T>(this, options, body);
  }

  @Override
  public <T extends @Nullable Object> T withConnection(ConnectionWork<T> body) {
    Framework asked = frameworkOfThread();
    if (asked != null && asked.isReadOnly() && asked.holdsTransaction()) {
      // On SQLite only a scope of ours refuses writes.
      return this.<T, RuntimeException>transaction(tx -> tx.withConnection(body));
    }
    try (Cancellation clock = startClock();
        CallSession call = CallSession.acquire(source, Access.WRITE, clock, "withConnection")) {
      return call.lend(body);
    } catch (QueryException e) {
      throw report(e);
    }
  }

  @Override
  public Db withListener(QueryListener listener) {
    if (listener instanceof DbFinder finder) {
      finder.reached(this);
      return this;
    }
    List<QueryListener> all = new ArrayList<>(listeners);
    all.add(listener);
    return new DefaultDb(source, framework, List.copyOf(all), timeout, queues);
  }

  @Override
  public Db withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "a timeout must be positive");
    }
    return new DefaultDb(source, framework, listeners, limit, queues);
  }

  @Override
  public Db withReplicas(Db... replicas) {
    if (source instanceof Transaction || replicas.length == 0) {
      return this;
    }
    List<ConnectionSource> others =
        Arrays.stream(replicas).map(replica -> from(replica).source).toList();
    return new DefaultDb(
        ConnectionSources.replicated(source, others), framework, listeners, timeout, queues);
  }

  @Override
  public void close() {
    source.close();
  }
}

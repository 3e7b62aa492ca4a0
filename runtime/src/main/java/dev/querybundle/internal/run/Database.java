package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.QueryListener;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.connect.Source;
import dev.querybundle.internal.connect.Sources;
import dev.querybundle.internal.jdbc.Background;
import dev.querybundle.internal.jdbc.Scope;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Db}: a source of connections, and how calls are watched. */
public final class Database implements Db {
  private final Source source;
  private final List<QueryListener> listeners;
  private final @Nullable Duration timeout;

  public Database(Source source) {
    this(source, List.of(), null);
  }

  private Database(Source source, List<QueryListener> listeners, @Nullable Duration timeout) {
    this.source = source;
    this.listeners = listeners;
    this.timeout = timeout;
  }

  static Database from(Db db) {
    if (Objects.requireNonNull(db, "db") instanceof Database database) {
      return database;
    }
    throw new QueryException(
        ErrorCode.INVALID_OPTIONS,
        "queries run only on a Db from Db.of, Db.joining or Db.open, not on a mock or a proxy");
  }

  Source source() {
    return source;
  }

  List<QueryListener> listeners() {
    return listeners;
  }

  /** The Db of a transaction's body. The transaction's own deadline covers its queries. */
  Database inside(Transaction transaction) {
    return new Database(transaction, listeners, null);
  }

  /** Starts the clock for one call, if calls have a time limit. */
  @Nullable Stopper startClock() {
    if (timeout == null) {
      return null;
    }
    Stopper stopper = new Stopper();
    stopper.stopAfter(timeout);
    return stopper;
  }

  @Override
  public Dialect dialect() {
    return source.engine().dialect();
  }

  @Override
  public <T extends @Nullable Object, X extends Exception> T transaction(
      TransactionOptions options, Work<T, X> body) throws X {
    try (Stopper stopper = startClock()) {
      return Transaction.run(this, options, stopper, body);
    }
  }

  @Override
  public <T extends @Nullable Object> CompletableFuture<T> async(
      TransactionOptions options, Work<T, ?> body) {
    return async(Background.workers(), options, body);
  }

  @Override
  public <T extends @Nullable Object> CompletableFuture<T> async(
      Executor executor, TransactionOptions options, Work<T, ?> body) {
    if (source instanceof Transaction) {
      throw new QueryException(
          ErrorCode.INVALID_OPTIONS,
          "async cannot run inside a transaction, which may end before it; call it on the outer Db");
    }
    Stopper clock = startClock();
    AsyncTransaction<T> future = new AsyncTransaction<T>(clock == null ? new Stopper() : clock);
    future.start(executor, this, options, body);
    return future;
  }

  @Override
  public <T extends @Nullable Object> T withConnection(ConnectionWork<T> body) {
    String subject = "withConnection";
    try (Stopper stopper = startClock();
        Use use = Use.of(source, Access.WRITE, stopper, subject)) {
      Session session = use.session();
      Scope scope = session.scope();
      if (scope != null) {
        scope.doubt();
      }
      boolean autoCommit = false;
      try {
        use.beforePlainJdbc();
        autoCommit = scope == null && session.connection().getAutoCommit();
        return body.run(session.connection());
      } catch (SQLException e) {
        throw session.failed(e, subject, autoCommit);
      } finally {
        session.afterUnknownWork();
      }
    }
  }

  @Override
  public Db withListener(QueryListener listener) {
    List<QueryListener> all = new ArrayList<>(listeners);
    all.add(listener);
    return new Database(source, List.copyOf(all), timeout);
  }

  @Override
  public Db withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "a timeout must be positive");
    }
    return new Database(source, listeners, limit);
  }

  @Override
  public Db withReplicas(Db... replicas) {
    if (source instanceof Transaction || replicas.length == 0) {
      return this;
    }
    List<Source> others = Arrays.stream(replicas).map(replica -> from(replica).source).toList();
    return new Database(Sources.replicated(source, others), listeners, timeout);
  }

  @Override
  public void close() {
    source.close();
  }
}

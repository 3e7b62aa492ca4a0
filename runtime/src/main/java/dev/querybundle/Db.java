package dev.querybundle;

import dev.querybundle.internal.connect.ConnectionSources;
import dev.querybundle.internal.render.SuppliedConverter;
import dev.querybundle.internal.run.DefaultDb;
import dev.querybundle.internal.run.DefaultPipeline;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.sql.DataSource;
import kotlin.internal.LowPriorityInOverloadResolution;
import org.jspecify.annotations.Nullable;

/**
 * A database that queries run on. Every failure is a {@link QueryException}. The factories here
 * make one.
 *
 * <p>A class or proxy of yours may wrap one, and delegate each method to it. A query finds the
 * wrapped {@code Db} by calling {@link #withListener}, so pass that call's argument on unchanged. A
 * method that a later release adds will have a default.
 *
 * <p>The {@code with…} methods that return a {@code Db} give a view of the same connections, and
 * closing a view closes them.
 */
// A Work is a KotlinWork, so Java always finds one overload the more specific.
@SuppressWarnings("overloads")
public interface Db extends AutoCloseable {
  /**
   * Runs on the caller's connection, inside the caller's transaction if one is open. Never closes
   * the connection or ends that transaction, and leaves its settings as found. Threads take turns;
   * needs no closing.
   */
  static Db of(Connection connection) {
    return new DefaultDb(ConnectionSources.of(connection));
  }

  /**
   * Borrows a connection for each call and commits its own work, whatever the pool's autocommit.
   * Thread-safe; needs no closing.
   */
  static Db of(DataSource dataSource) {
    return new DefaultDb(ConnectionSources.borrowing(dataSource, false, null));
  }

  /** Like {@link #of(DataSource)}, and runs the hook once on each physical connection. */
  static Db of(DataSource dataSource, ConnectionHook onConnect) {
    return new DefaultDb(ConnectionSources.borrowing(dataSource, false, onConnect));
  }

  /**
   * Like {@link #of(DataSource)}, but joins a transaction that a framework has open. The data
   * source must hand out that transaction's connection: with Spring, pass a {@code
   * TransactionAwareDataSourceProxy}. Outside a transaction it commits its own work.
   */
  static Db joining(DataSource dataSource) {
    return new DefaultDb(ConnectionSources.borrowing(dataSource, true, null));
  }

  /** Like {@link #joining(DataSource)}, and runs the hook once on each physical connection. */
  static Db joining(DataSource dataSource, ConnectionHook onConnect) {
    return new DefaultDb(ConnectionSources.borrowing(dataSource, true, onConnect));
  }

  /**
   * Like {@link #joining(DataSource)}, but asks the framework whether it holds a transaction. That
   * is quicker than probing the data source, and also right where a framework binds a connection
   * that it will never commit.
   */
  static Db managed(DataSource dataSource, Framework framework) {
    return new DefaultDb(ConnectionSources.managed(dataSource, framework, null), framework);
  }

  /**
   * Like {@link #managed(DataSource, Framework)}, and runs the hook once on each physical
   * connection.
   */
  static Db managed(DataSource dataSource, Framework framework, ConnectionHook onConnect) {
    return new DefaultDb(ConnectionSources.managed(dataSource, framework, onConnect), framework);
  }

  /**
   * Opens a pool of connections, which the caller closes. SQLite gets foreign keys, WAL and a busy
   * timeout, unless the URL says otherwise. Thread-safe.
   *
   * @param url a {@code jdbc:sqlite:}, {@code jdbc:postgresql:} or {@code postgres://} URL
   */
  static Db open(String url) {
    return open(url, DbOptions.defaults());
  }

  /** Like {@link #open(String)}, with options. */
  static Db open(String url, DbOptions options) {
    return new DefaultDb(ConnectionSources.open(url, options));
  }

  /** Returns which database this is. */
  Dialect dialect();

  /**
   * Runs the body in a transaction, which commits when it returns and rolls back when it throws.
   * Inside another transaction it is a savepoint. The body's {@code Db} ends with the body; threads
   * that share it take turns.
   */
  @LowPriorityInOverloadResolution
  default <T extends @Nullable Object, X extends Exception> T transaction(Work<T, X> body)
      throws X {
    return transaction(TransactionOptions.defaults(), body);
  }

  /** Like {@link #transaction(Work)}, with options. */
  @LowPriorityInOverloadResolution
  <T extends @Nullable Object, X extends Exception> T transaction(
      TransactionOptions options, Work<T, X> body) throws X;

  /** Like {@link #transaction(Work)}, for a body with no value. */
  @LowPriorityInOverloadResolution
  default <X extends Exception> void useTransaction(VoidWork<X> body) throws X {
    useTransaction(TransactionOptions.defaults(), body);
  }

  /** Like {@link #useTransaction(VoidWork)}, with options. */
  @LowPriorityInOverloadResolution
  default <X extends Exception> void useTransaction(TransactionOptions options, VoidWork<X> body)
      throws X {
    this.<Boolean, X>transaction(
        options,
        tx -> {
          body.run(tx);
          return true;
        });
  }

  /**
   * Is {@link #transaction(Work)} for Kotlin, which cannot infer what a body throws. Java chooses
   * the other overload; the annotation on that one makes Kotlin choose this.
   */
  default <T extends @Nullable Object> T transaction(KotlinWork<T> body) throws Exception {
    return this.<T, Exception>transaction(body::run);
  }

  /** Like {@link #transaction(KotlinWork)}, with options. */
  default <T extends @Nullable Object> T transaction(TransactionOptions options, KotlinWork<T> body)
      throws Exception {
    return this.<T, Exception>transaction(options, body::run);
  }

  /** Like {@link #transaction(KotlinWork)}, for a body with no value. */
  default void useTransaction(KotlinVoidWork body) throws Exception {
    this.<Exception>useTransaction(body::run);
  }

  /** Like {@link #useTransaction(KotlinVoidWork)}, with options. */
  default void useTransaction(TransactionOptions options, KotlinVoidWork body) throws Exception {
    this.<Exception>useTransaction(options, body::run);
  }

  /**
   * Runs a transaction on a daemon thread. Cancelling the future, or its {@code orTimeout}, stops
   * the statement in the database and rolls back. Once the commit has begun, {@code cancel} returns
   * false.
   */
  default <T extends @Nullable Object> CompletableFuture<T> async(Work<T, ?> body) {
    return async(TransactionOptions.defaults(), body);
  }

  /** Like {@link #async(Work)}, on this executor. */
  default <T extends @Nullable Object> CompletableFuture<T> async(
      Executor executor, Work<T, ?> body) {
    return async(executor, TransactionOptions.defaults(), body);
  }

  /** Like {@link #async(Work)}, with options. */
  <T extends @Nullable Object> CompletableFuture<T> async(
      TransactionOptions options, Work<T, ?> body);

  /** Like {@link #async(Work)}, on this executor and with options. */
  <T extends @Nullable Object> CompletableFuture<T> async(
      Executor executor, TransactionOptions options, Work<T, ?> body);

  /**
   * Lends the body a connection that may write: the transaction's, if one is open. The body must
   * not close it, keep it or end a transaction that it did not begin. Afterwards a transaction that
   * it left open is rolled back, and its settings are put back.
   */
  <T extends @Nullable Object> T withConnection(ConnectionWork<T> body);

  /** Begins to gather calls that will run here together. */
  default Pipeline pipeline() {
    return new DefaultPipeline(DefaultDb.from(this));
  }

  /** Returns a view that also tells this listener of each query. */
  Db withListener(QueryListener listener);

  /**
   * Returns a view whose queries use this instance where {@code $types} says that its class is
   * {@code supplied}. It takes the place of an earlier one of that class.
   */
  default Db withConverter(Converter<?, ?> converter) {
    return withListener(new SuppliedConverter(converter));
  }

  /**
   * Returns a view on which each query, batch, stream or whole transaction is stopped in the
   * database after this long, with a {@link TimedOutException}. The time covers the wait for a
   * connection and the commit.
   */
  Db withTimeout(Duration limit);

  /**
   * Returns a view that sends queries proven read-only at build time to these replicas in turn, and
   * everything else, transactions included, here. A replica that gives no connection is passed over
   * for a few seconds. Closing the view closes the replicas too.
   */
  Db withReplicas(Db... replicas);

  /**
   * Closes the connections of {@link #open}; calls that have one finish first, and those that wait
   * for one fail. Else does nothing.
   */
  @Override
  void close();

  /**
   * A transaction's body.
   *
   * @param <T> its value
   * @param <X> what it may throw
   */
  @FunctionalInterface
  interface Work<T extends @Nullable Object, X extends Exception> extends KotlinWork<T> {
    /** Runs the body's queries on {@code tx}. */
    @Override
    T run(Db tx) throws X;
  }

  /**
   * A transaction's body with no value.
   *
   * @param <X> what it may throw
   */
  @FunctionalInterface
  interface VoidWork<X extends Exception> extends KotlinVoidWork {
    /** Runs the body's queries on {@code tx}. */
    @Override
    void run(Db tx) throws X;
  }

  /**
   * A {@link Work} that does not say what it throws.
   *
   * @param <T> its value
   */
  @FunctionalInterface
  interface KotlinWork<T extends @Nullable Object> {
    /** Runs the body's queries on {@code tx}. */
    T run(Db tx) throws Exception;
  }

  /** A {@link VoidWork} that does not say what it throws. */
  @FunctionalInterface
  interface KotlinVoidWork {
    /** Runs the body's queries on {@code tx}. */
    void run(Db tx) throws Exception;
  }

  /**
   * Plain JDBC work.
   *
   * @param <T> its value
   */
  @FunctionalInterface
  interface ConnectionWork<T extends @Nullable Object> {
    /** Uses the connection; an {@code SQLException} becomes a {@link QueryException}. */
    T run(Connection connection) throws SQLException;
  }

  /**
   * Whatever manages the transactions on a data source, such as Spring. Its methods are called on
   * the thread that uses the {@code Db}.
   */
  @FunctionalInterface
  interface Framework {
    /** Returns whether this thread is in a transaction that the framework will end. */
    boolean holdsTransaction();

    /** Returns whether that transaction is read-only, which SQLite's driver does not enforce. */
    default boolean isReadOnly() {
      return false;
    }

    /** Returns the time that this thread's transaction has left, if it has a limit. */
    default @Nullable Duration timeLeft() {
      return null;
    }

    /**
     * Begins a transaction for {@link Db#transaction} on a thread that has none, so that the
     * framework's own work joins it. The body then runs under a savepoint, and retries begin anew.
     * Null leaves the transaction to the {@code Db}.
     */
    default @Nullable Begun begin(TransactionOptions options) {
      return null;
    }

    /**
     * Writes what the framework holds back, as an ORM does. It is called before a nested
     * transaction's savepoint, and before that is rolled back, so that each write falls on its own
     * side.
     */
    default void flush() {}

    /** Sees the failure of a call or a transaction, and returns what its caller gets. */
    default RuntimeException failed(QueryException failure) {
      return failure;
    }

    /** A transaction that the framework has begun. One call of either method ends it. */
    interface Begun {
      /** Commits, or else rolls back and throws. */
      void commit();

      /** Rolls back. */
      void rollBack();

      /** Returns whether it has committed, even if a callback then made {@link #commit} throw. */
      boolean isCommitted();
    }
  }

  /** Sets up a new connection, for instance with SQLite functions or a search path. */
  @FunctionalInterface
  interface ConnectionHook {
    /**
     * Receives the driver's own connection before any query runs on it, perhaps on another thread.
     * A transaction that it leaves open is committed.
     */
    void setUp(Connection connection) throws SQLException;
  }
}

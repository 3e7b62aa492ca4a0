package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.connect.Lease;
import dev.querybundle.internal.connect.Source;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Scope;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction that an application asked for: the source of its body's one connection. */
final class Transaction implements Source, Lease {
  static final String SUBJECT = "transaction";

  private static final ThreadLocal<@Nullable Transaction> INNERMOST = new ThreadLocal<>();

  private final @Nullable Transaction enclosing = INNERMOST.get();
  private final Engine engine;
  private final Session session;
  private final List<RowStream<?>> streams = new ArrayList<>();
  private volatile boolean ended;

  private Transaction(Engine engine, Session session) {
    this.engine = engine;
    this.session = session;
  }

  static <T extends @Nullable Object, X extends Exception> T run(
      Database db, TransactionOptions options, @Nullable Stopper stopper, Db.Work<T, X> body)
      throws X {
    for (int retry = 0; ; retry++) {
      try {
        return attempt(db, options, stopper, body);
      } catch (Exception e) {
        if (retry == options.retries() || !Retries.isConflict(e)) {
          throw e;
        }
        Retries.pause(options.backOff(), retry, stopper, e);
      }
    }
  }

  private static <T extends @Nullable Object, X extends Exception> T attempt(
      Database db, TransactionOptions options, @Nullable Stopper stopper, Db.Work<T, X> body)
      throws X {
    Source source = db.source();
    Access access = options.isReadOnly() ? Access.READ : Access.WRITE;
    try (Use use = Use.of(source, access, stopper, SUBJECT)) {
      Transaction transaction = new Transaction(source.engine(), use.session());
      Scope scope = transaction.begin(options, use);
      if (source.isShared()) {
        scope.doubt();
      }
      try {
        T value;
        try {
          INNERMOST.set(transaction);
          value = body.run(db.inside(transaction));
        } finally {
          transaction.end();
        }
        use.commit(scope, SUBJECT);
        return value;
      } catch (Throwable e) {
        use.rollBack(scope, e);
        throw e;
      }
    }
  }

  private Scope begin(TransactionOptions options, Use use) {
    Scope scope = null;
    try {
      try {
        boolean mayWaitForItself = use.mayWaitForItself();
        scope = Scope.open(session, SUBJECT, !options.isReadOnly());
        scope.configure(options);
        if (mayWaitForItself) {
          session.limitLockWaits();
        }
        return scope;
      } catch (SQLException e) {
        throw session.failed(e, SUBJECT, false);
      }
    } catch (RuntimeException | Error e) {
      use.rollBack(scope, e);
      throw e;
    }
  }

  /** Whether this thread is inside the body of a transaction on this kind of session. */
  static boolean isOpenOnThisThread(Class<? extends Session> kind) {
    Transaction open = INNERMOST.get();
    while (open != null && !kind.isInstance(open.session)) {
      open = open.enclosing;
    }
    return open != null;
  }

  private void end() {
    INNERMOST.set(enclosing);
    ended = true;
    while (!streams.isEmpty()) {
      streams.remove(streams.size() - 1).close();
    }
  }

  /** Closes this stream when the transaction ends, if it is still open then. */
  void adopt(RowStream<?> stream) {
    streams.removeIf(RowStream::isClosed);
    streams.add(stream);
  }

  @Override
  public Engine engine() {
    return engine;
  }

  @Override
  public Lease acquire(Access access, @Nullable Stopper stopper) {
    if (ended) {
      throw new QueryException(
          ErrorCode.CLOSED, "this transaction has ended; its Db is valid only inside its body");
    }
    return this;
  }

  @Override
  public Session session() {
    return session;
  }

  /** Neither a finished call nor {@code tx.close()} ends the transaction. */
  @Override
  public void close() {}
}

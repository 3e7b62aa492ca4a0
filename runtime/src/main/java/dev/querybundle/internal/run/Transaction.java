package dev.querybundle.internal.run;

import dev.querybundle.Db;
import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.TransactionOptions;
import dev.querybundle.internal.connect.Access;
import dev.querybundle.internal.connect.ConnectionLock;
import dev.querybundle.internal.connect.ConnectionSource;
import dev.querybundle.internal.connect.ConnectionSources;
import dev.querybundle.internal.connect.Lease;
import dev.querybundle.internal.connect.LockedLease;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Failures;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionScope;
import dev.querybundle.internal.jdbc.Watchdog;
import java.sql.SQLException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transaction that an application asked for: the source of its body's one connection. */
final class Transaction implements ConnectionSource {
  static final String SUBJECT = "transaction";

  private final Engine engine;
  private final Session session;
  private final Supplier<Session> always;
  private final @Nullable Watchdog watchdog;
  private final ConnectionLock turn;

  /** Guarded by the turn. */
  private final Set<RowStream<?>> streams = new LinkedHashSet<>();

  private volatile boolean ended;

  private Transaction(Engine engine, CallSession call) {
    this.engine = engine;
    this.session = call.session();
    this.always = () -> session;
    this.watchdog = call.watchdog();
    this.turn = call.newTurn();
  }

  /** Runs the body until an attempt commits. Each attempt reports when it has its connection. */
  static <T extends @Nullable Object, X extends Exception> T run(
      DefaultDb db,
      TransactionOptions options,
      @Nullable Cancellation cancellation,
      Runnable connected,
      Db.Work<T, X> body)
      throws X {
    Access access = options.isReadOnly() ? Access.READ : Access.WRITE;
    db.flushFramework();
    for (int retry = 0; ; retry++) {
      Db.Framework.Begun begun = beginInFramework(db.frameworkOfThread(), options, cancellation);
      try {
        T value;
        try (CallSession call = CallSession.acquire(db.source(), access, cancellation, SUBJECT)) {
          connected.run();
          value = attempt(db, options, call, begun != null, body);
        } catch (Throwable e) {
          if (begun != null) {
            quietly(begun::rollBack, e);
          }
          reportAsTimeout(cancellation, e);
          throw e;
        }
        if (begun != null) {
          begun.commit();
        }
        return value;
      } catch (Exception e) {
        if (retry == options.retries()
            || !Retries.isConflict(e, begun != null)
            || (begun != null && begun.isCommitted())) {
          throw e;
        }
        Retries.pause(options.backOff(), retry, cancellation, e);
      }
    }
  }

  private static Db.Framework.@Nullable Begun beginInFramework(
      Db.@Nullable Framework framework,
      TransactionOptions options,
      @Nullable Cancellation cancellation) {
    return framework == null || framework.holdsTransaction()
        ? null
        : ConnectionSources.<Db.Framework.@Nullable Begun>waitFor(
            () -> framework.begin(options), cancellation);
  }

  private static void quietly(Runnable cleanUp, Throwable cause) {
    try {
      cleanUp.run();
    } catch (RuntimeException e) {
      cause.addSuppressed(e);
    }
  }

  /** A call that joined through the framework knows only that it was interrupted, and not why. */
  private static void reportAsTimeout(@Nullable Cancellation cancellation, Throwable thrown) {
    Throwable ours = thrown instanceof QueryException ? thrown : thrown.getCause();
    if (cancellation != null
        && cancellation.reason() == ErrorCode.TIMEOUT
        && ours instanceof QueryException failure
        && failure.errorCode() == ErrorCode.CANCELLED) {
      throw Failures.of(ErrorCode.TIMEOUT, SUBJECT, thrown);
    }
  }

  private static <T extends @Nullable Object, X extends Exception> T attempt(
      DefaultDb db, TransactionOptions options, CallSession call, boolean begun, Db.Work<T, X> body)
      throws X {
    try {
      begin(options, call, begun);
      Transaction transaction = new Transaction(db.source().engine(null), call);
      T value;
      call.hold(HeldLocks.TRANSACTION);
      call.pause();
      try {
        value = body.run(db.inside(transaction));
      } catch (Throwable e) {
        if (!begun) {
          quietly(db::flushFramework, e);
        }
        throw e;
      } finally {
        transaction.end(call);
      }
      call.commit();
      return value;
    } catch (Throwable e) {
      call.rollBack(e);
      // These promise that nothing was kept, and may be retried.
      if (e instanceof QueryException
          || e.getCause() instanceof QueryException
          || Retries.isConflict(e, begun)) {
        call.checkUndone(e);
      }
      throw e;
    }
  }

  /**
   * @param begun whether a framework has just begun the transaction, with these options
   */
  private static void begin(TransactionOptions options, CallSession call, boolean begun) {
    Session session = call.session();
    try {
      if (begun && !options.isReadOnly()) {
        session.lockForWriting();
      }

      boolean mayWaitForItself = HeldLocks.mayBlock(session, null);
      TransactionScope scope =
          TransactionScope.open(session, SUBJECT, !options.isReadOnly(), /* onlyCommands= */ false);
      call.own(scope);
      if (!begun) {
        scope.configure(options);
      }
      if (mayWaitForItself) {
        session.limitLockWaits();
      }
      if (session.isShared()) {
        scope.doubt();
      }
    } catch (SQLException e) {
      throw call.failed(e, false);
    }
  }

  /** Lets the calls that other threads have begun finish, and refuses any more. */
  private void end(CallSession call) {
    ended = true;
    turn.takeWhenFree();
    try {
      List.copyOf(streams).forEach(RowStream::close);
    } finally {
      turn.letGo();
      call.resume();
    }
  }

  /** Closes this stream when the transaction ends, unless it is forgotten first. */
  void adopt(RowStream<?> stream) {
    streams.add(stream);
  }

  void forget(RowStream<?> stream) {
    streams.remove(stream);
  }

  @Override
  public Engine engine(@Nullable Cancellation cancellation) {
    return engine;
  }

  @Override
  public Lease acquire(Access access, @Nullable Cancellation cancellation) {
    if (!ended) {
      Lease lease =
          new LockedLease(turn, always, cancellation) {
            @Override
            public @Nullable Watchdog watchdog() {
              return watchdog == null ? session.watchdog() : watchdog;
            }
          };
      if (!ended) {
        return lease;
      }
      lease.close();
    }
    throw new QueryException(
        ErrorCode.CLOSED, "this transaction has ended; its Db is valid only inside its body");
  }

  /** {@code tx.close()} does not end the transaction. */
  @Override
  public void close() {}
}

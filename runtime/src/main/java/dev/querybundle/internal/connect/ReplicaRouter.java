package dev.querybundle.internal.connect;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Command;
import dev.querybundle.internal.jdbc.Engine;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** Sends proven reads to replicas in turn, and all else to the primary. Thread-safe. */
final class ReplicaRouter implements ConnectionSource {
  private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final ConnectionSource primary;
  private final List<ConnectionSource> replicas;
  private final AtomicInteger turn = new AtomicInteger();
  private final AtomicLongArray restsUntil;

  ReplicaRouter(ConnectionSource primary, List<ConnectionSource> replicas) {
    this.primary = primary;
    this.replicas = replicas;
    this.restsUntil = new AtomicLongArray(replicas.size());
    for (int i = 0; i < replicas.size(); i++) {
      restsUntil.set(i, System.nanoTime());
    }
  }

  @Override
  public Lease acquire(Access access, @Nullable Cancellation cancellation) {
    // A replica would miss the transaction's own writes.
    if (access != Access.REPLICA || primary.isInTransaction(cancellation)) {
      return primary.acquire(access, cancellation);
    }
    int first = turn.getAndIncrement();
    for (int i = 0; i < replicas.size(); i++) {
      int index = Math.floorMod(first + i, replicas.size());
      if (System.nanoTime() - restsUntil.get(index) >= 0) {
        try {
          return sameDialect(replicas.get(index), cancellation).acquire(access, cancellation);
        } catch (QueryException e) {
          if (e.errorCode() != ErrorCode.CONNECTION_FAILED) {
            throw e;
          }
          restsUntil.set(index, System.nanoTime() + REST_NANOS);
        }
      }
    }
    return primary.acquire(access, cancellation);
  }

  private ConnectionSource sameDialect(
      ConnectionSource replica, @Nullable Cancellation cancellation) {
    if (replica.engine(cancellation) != primary.engine(null)) {
      throw new QueryException(
          ErrorCode.WRONG_DIALECT, "a replica is not of its primary's dialect");
    }
    return replica;
  }

  @Override
  public boolean isPrivateToWriter(Command[] commands) {
    return primary.isPrivateToWriter(commands);
  }

  @Override
  public Engine engine(@Nullable Cancellation cancellation) {
    return primary.engine(cancellation);
  }

  @Override
  public boolean isInTransaction(@Nullable Cancellation cancellation) {
    return primary.isInTransaction(cancellation);
  }

  @Override
  public boolean isCallersConnection() {
    return primary.isCallersConnection();
  }

  @Override
  public void close() {
    replicas.forEach(ConnectionSource::close);
    primary.close();
  }
}

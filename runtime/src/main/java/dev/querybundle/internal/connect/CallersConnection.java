package dev.querybundle.internal.connect;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionOwner;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one connection of {@code Db.of(Connection)}. */
final class CallersConnection implements ConnectionSource {
  private final Engine engine;
  private final Session session;
  private final Supplier<Session> always;
  private final ConnectionLock turn = new ConnectionLock();

  CallersConnection(Connection connection) {
    try {
      checkOpen(connection);
      this.engine = ConnectionSources.engineOf(connection);
      this.session = engine.attach(connection);
    } catch (SQLException e) {
      throw ConnectionSources.noConnection(e);
    }
    this.always = () -> session;
    session.markShared();
  }

  /** Behind a pool's closed wrapper is a live connection that now belongs to someone else. */
  private static void checkOpen(Connection connection) {
    try {
      if (connection.isClosed()) {
        throw new QueryException(ErrorCode.CLOSED, "the connection given to Db.of is closed");
      }
    } catch (SQLException e) {
      throw ConnectionSources.noConnection(e);
    }
  }

  @Override
  public Engine engine(@Nullable Cancellation cancellation) {
    return engine;
  }

  @Override
  public Lease acquire(Access access, @Nullable Cancellation cancellation) {
    checkOpen(session.connection());
    return new LockedLease(turn, always, cancellation);
  }

  @Override
  public boolean isInTransaction(@Nullable Cancellation cancellation) {
    Lease lease = acquire(Access.READ, cancellation);
    try {
      return session.owner() != TransactionOwner.NOBODY;
    } catch (SQLException e) {
      throw ConnectionSources.noConnection(e);
    } finally {
      lease.close();
    }
  }

  @Override
  public boolean isCallersConnection() {
    return true;
  }

  @Override
  public void close() {}
}

package dev.querybundle.internal.connect;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.Stopper;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The one connection of {@code Db.of(Connection)}. */
final class CallersConnection implements Source, Lease {
  private final Engine engine;
  private final Session session;

  CallersConnection(Connection connection) {
    try {
      checkOpen(connection);
      this.engine = Sources.engineOf(connection);
      this.session = engine.attach(connection);
    } catch (SQLException e) {
      throw Sources.noConnection(e);
    }
  }

  /** Behind a pool's closed wrapper is a live connection that now belongs to someone else. */
  private static void checkOpen(Connection connection) throws SQLException {
    if (connection.isClosed()) {
      throw new QueryException(ErrorCode.CLOSED, "the connection given to Db.of is closed");
    }
  }

  @Override
  public Engine engine() {
    return engine;
  }

  @Override
  public Lease acquire(Access access, @Nullable Stopper stopper) {
    try {
      checkOpen(session.connection());
      return this;
    } catch (SQLException e) {
      throw Sources.noConnection(e);
    }
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public Session session() {
    return session;
  }

  @Override
  public void close() {}
}

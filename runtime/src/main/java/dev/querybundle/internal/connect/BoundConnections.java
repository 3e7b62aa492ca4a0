package dev.querybundle.internal.connect;

import dev.querybundle.internal.jdbc.Cancellation;
import dev.querybundle.internal.jdbc.Engine;
import dev.querybundle.internal.jdbc.Interruption;
import dev.querybundle.internal.jdbc.Session;
import dev.querybundle.internal.jdbc.TransactionOwner;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a framework has bound a connection to this thread, where the framework does not
 * say. To take its connection for a pool's would commit its work, and the reverse would lose ours.
 *
 * <p>Only a framework lends one connection twice at once, and it does so without waiting. No SQL is
 * sent, so a probe leaves nothing for a later one to find.
 */
record BoundConnections(DataSource dataSource, Engine engine) {
  /** A full pool's wait is cut short. A framework that is slow to answer is not affected. */
  private static final Duration PATIENCE = Duration.ofMillis(1);

  /** Whether the data source would hand this thread the same connection again. */
  boolean isBound(Session held) throws SQLException {
    Session other = borrowAtOnce();
    if (other == null) {
      return false;
    }
    try (Connection connection = other.connection()) {
      return held.physical() == other.physical()
          || (held.physical() == held.connection() && sharesTypeMap(held.connection(), connection));
    }
  }

  /** Whether this thread's bound connection, if it has one, is in a transaction. */
  boolean isInTransaction() throws SQLException {
    Session session = borrowAtOnce();
    if (session == null) {
      return false;
    }
    try {
      return session.owner() != TransactionOwner.NOBODY && isBound(session);
    } finally {
      session.connection().close();
    }
  }

  /** Null if a pool was asked, and had none to give. */
  private @Nullable Session borrowAtOnce() {
    try (Cancellation patience = Cancellation.after(PATIENCE)) {
      return Interruption.during(patience, () -> Opener.borrow(dataSource, engine));
    } catch (SQLException | RuntimeException e) {
      return null;
    }
  }

  /** Wrappers that will not unwrap hide whether they are the same; the driver's state does not. */
  private static boolean sharesTypeMap(Connection one, Connection other) throws SQLException {
    Map<String, Class<?>> found = one.getTypeMap();
    String mark = "querybundle";
    Map<String, Class<?>> marked = new HashMap<>(found);
    marked.put(mark, BoundConnections.class);
    one.setTypeMap(marked);
    try {
      return other.getTypeMap().containsKey(mark);
    } finally {
      one.setTypeMap(found);
    }
  }
}

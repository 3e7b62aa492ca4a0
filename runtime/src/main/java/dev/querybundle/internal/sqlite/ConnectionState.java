package dev.querybundle.internal.sqlite;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What is known of one physical connection, by however many wrappers and Dbs it is reached. */
final class ConnectionState {
  final StatementCache statements = new StatementCache();
  final OpenCursors cursors = new OpenCursors();

  /** Null until the database has content, before which its encoding can still change. */
  @Nullable Boolean utf8;

  /** Whether each name that has been written to is a view. */
  final Map<String, Boolean> views = new ConcurrentHashMap<>();

  boolean settingsChecked;

  /** For the calls that join such a transaction through a framework, on sessions of their own. */
  boolean inReadOnlyTransaction;

  int transactionsLost;
  boolean mayBeInLostTransaction;

  /** Whether a transaction of ours is still open because its rollback failed. */
  boolean rollBackIsDue;

  /** Whether an interrupt left the savepoint of a probe standing. */
  boolean releaseIsDue;

  /** Whether an interrupt kept us from seeing if the caller's transaction survived a failure. */
  boolean lookIsDue;

  /**
   * Finds or makes the state. It rides on the connection's type map, which this driver stores and
   * never reads. A weak map could not hold it: statements refer to their connection, which would
   * then never be collected.
   */
  static ConnectionState of(Connection physical) throws SQLException {
    Map<String, Class<?>> typeMap = physical.getTypeMap();
    if (typeMap instanceof Carrier carrier && carrier.state != null) {
      return carrier.state;
    }
    ConnectionState state = new ConnectionState();
    physical.setTypeMap(new Carrier(typeMap, state));
    return state;
  }

  private static final class Carrier extends HashMap<String, Class<?>> {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable ConnectionState state;

    Carrier(Map<String, Class<?>> types, ConnectionState state) {
      super(types);
      this.state = state;
    }
  }
}

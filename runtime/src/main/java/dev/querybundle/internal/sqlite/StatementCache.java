package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.Prepared;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The statements of one physical connection that were used last. The driver keeps none. */
final class StatementCache {
  static final int CAPACITY = 256;
  private static final int MAX_SQL_LENGTH = 1 << 15;

  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

  /** Gives the cached statement, or another if that is in use: running it would end its rows. */
  synchronized Prepared prepare(Connection physical, String sql) throws SQLException {
    Entry entry = entries.get(sql);
    if (entry != null && !entry.inUse) {
      entry.inUse = true;
      return entry;
    }
    if (entry != null || sql.length() > MAX_SQL_LENGTH) {
      return new Prepared(compile(physical, sql));
    }
    if (entries.size() == CAPACITY) {
      Entry eldest = entries.values().iterator().next();
      eldest.evict();
      if (!eldest.inUse) {
        eldest.statement().close();
      }
    }
    entry = new Entry(sql, compile(physical, sql));
    entries.put(sql, entry);
    return entry;
  }

  /**
   * The driver follows whatever starts with INSERT with a query for its rowid, which it leaves
   * open. The setting against that is missing from its older releases; a leading comment works in
   * all.
   */
  static PreparedStatement compile(Connection connection, String sql) throws SQLException {
    return connection.prepareStatement("/**/" + sql);
  }

  /** A statement that is in the cache, or was when its use began. */
  final class Entry extends Prepared {
    private final String sql;
    private boolean inUse = true;
    private boolean evicted;

    private Entry(String sql, PreparedStatement statement) {
      super(statement);
      this.sql = sql;
    }

    /** Takes it out of the cache; it is closed when its use ends. */
    void evict() {
      synchronized (StatementCache.this) {
        evicted = true;
        entries.remove(sql, this);
      }
    }

    @Override
    public void release() throws SQLException {
      synchronized (StatementCache.this) {
        inUse = false;
        if (evicted) {
          super.release();
        }
      }
    }

    /** After most errors the driver has finalized the statement, though it does not say so. */
    @Override
    public void discard(Throwable failure) {
      evict();
      super.discard(failure);
    }
  }
}

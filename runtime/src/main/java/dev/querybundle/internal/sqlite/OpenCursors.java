package dev.querybundle.internal.sqlite;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.internal.jdbc.Cursor;
import dev.querybundle.internal.jdbc.CursorGuard;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteUpdateListener;

/**
 * The streams that are open on one physical connection. SQLite's cursors see their own connection's
 * writes, so a row that a write moves ahead of one would be given again.
 */
final class OpenCursors {
  /** Beyond this many, streams are being left open, and should not each hold rows in memory. */
  private static final int MOST_READ_AHEAD = 8;

  private final Set<Guard> open = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Set<Guard> listening = ConcurrentHashMap.newKeySet();
  private final SQLiteUpdateListener listener = this::noteWrite;

  /**
   * Guards a cursor until the guard is closed.
   *
   * @param shared whether the application can write on the connection without our knowing
   */
  CursorGuard add(Cursor cursor, String sql, Connection physical, boolean shared) {
    Guard guard = new Guard(cursor, sql, physical);
    open.add(guard);
    if (shared && physical instanceof SQLiteConnection driver && listening.add(guard)) {
      driver.addUpdateListener(listener);
    }
    return guard;
  }

  private void noteWrite(
      SQLiteUpdateListener.Type type, String database, String table, long rowId) {
    listening.forEach(guard -> guard.written.add(table));
  }

  /** Called before a write. */
  void readAllToEnd() throws SQLException {
    if (!open.isEmpty()) {
      for (Guard guard : open.toArray(new Guard[0])) {
        // One that reads no table cannot be affected, and may have no end.
        if (guard.tables().isEmpty()) {
          guard.close();
        } else {
          guard.cursor.readToEnd();
        }
      }
    }
  }

  private final class Guard implements CursorGuard {
    private final Cursor cursor;
    private final String sql;
    private final Connection physical;
    private final Set<String> written = ConcurrentHashMap.newKeySet(1);
    private @Nullable Set<String> tables;

    Guard(Cursor cursor, String sql, Connection physical) {
      this.cursor = cursor;
      this.sql = sql;
      this.physical = physical;
    }

    @Override
    public boolean fearsUnseenWrites() {
      return listening.contains(this) && open.size() <= MOST_READ_AHEAD;
    }

    @Override
    public void beforeRow(boolean fetching) throws SQLException {
      if (!written.isEmpty()) {
        if (!Collections.disjoint(written, tables())) {
          throw new QueryException(
              ErrorCode.WRITE_DURING_STREAM,
              "plain JDBC changed a table that a stream on the same connection is reading, so rows"
                  + " could repeat; write through the Db or its withConnection");
        }
        written.clear();
      }
    }

    /** The tables that the statement's program opens, with an empty name for a virtual one. */
    Set<String> tables() throws SQLException {
      if (tables == null) {
        Set<String> found = new HashSet<>();
        try (PreparedStatement explain = physical.prepareStatement("EXPLAIN " + sql);
            ResultSet steps = explain.executeQuery()) {
          while (steps.next()) {
            String opcode = steps.getString("opcode");
            if (opcode.equals("OpenRead") || opcode.equals("ReopenIdx")) {
              found.add(tableAt(steps.getInt("p3"), steps.getLong("p2")));
            } else if (opcode.equals("VOpen")) {
              found.add("");
            }
          }
        }
        tables = found;
      }
      return tables;
    }

    private String tableAt(int schema, long rootPage) throws SQLException {
      String name =
          new OneOffSql(physical)
              .text("SELECT name FROM pragma_database_list WHERE seq = " + schema);
      return new OneOffSql(physical)
          .text(
              "SELECT tbl_name FROM "
                  + Names.quoted(name)
                  + ".sqlite_master WHERE rootpage = "
                  + rootPage);
    }

    @Override
    public void close() {
      open.remove(this);
      if (listening.remove(this)
          && listening.isEmpty()
          && physical instanceof SQLiteConnection driver) {
        SqliteHandover.unlessClosed(driver, () -> driver.removeUpdateListener(listener));
      }
    }
  }
}

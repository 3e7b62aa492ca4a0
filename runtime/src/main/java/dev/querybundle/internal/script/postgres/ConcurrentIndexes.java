package dev.querybundle.internal.script.postgres;

import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.ScriptConnection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs statements outside a transaction without leaving invalid indexes. A concurrent build that
 * fails or is cut off leaves one, which IF NOT EXISTS would then take for the finished index.
 */
record ConcurrentIndexes(ScriptConnection session) {
  private static final String ON_TABLE =
      """
      SELECT i.indexrelid::regclass::text
      FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid
      WHERE i.indrelid = pg_catalog.to_regclass(?) AND c.relkind = 'i' AND i.indisvalid = ?
      """;
  private static final String NAMED = " AND c.relname = (pg_catalog.parse_ident(?))[1]::name";

  /** What REINDEX CONCURRENTLY leaves, if no session is still at work on its table. */
  private static final String REINDEX_LEFTOVERS =
      """
      SELECT i.indexrelid::regclass::text
      FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid
      WHERE NOT i.indisvalid AND c.relname ~ '_cc(new|old)[0-9]*$'
        AND pg_catalog.pg_has_role(c.relowner, 'USAGE')
        AND i.indrelid NOT IN (SELECT relid FROM pg_catalog.pg_stat_progress_create_index
                               WHERE relid IS NOT NULL)
      """;

  /** Whether the catalog shows how far an earlier attempt got. */
  static boolean canRetry(Action action) {
    return (creates(action) && !createdName(action).isEmpty())
        || drops(action)
        || action.starts("REINDEX");
  }

  /** Whether the index is already as the statement would leave it. */
  boolean isSettled(Action action) throws SQLException {
    if (drops(action)) {
      String name = action.dottedName(action.skip(3, "IF", "EXISTS"));
      return session.isTrue("SELECT pg_catalog.to_regclass(?) IS NULL", name);
    }
    return creates(action) && !createdName(action).isEmpty() && !built(action, true).isEmpty();
  }

  void run(Action action, boolean inDoubt) throws SQLException {
    if (inDoubt && isSettled(action)) {
      return;
    }
    if (creates(action) ? !createdName(action).isEmpty() : inDoubt) {
      drop(invalid(action));
    }
    List<String> before = invalid(action);
    try {
      session.execute(action.sql());
    } catch (SQLException e) {
      ScriptConnection.after(
          e,
          () -> {
            List<String> left = new ArrayList<>(invalid(action));
            left.removeAll(before);
            drop(left);
          });
      throw e;
    }
  }

  private List<String> invalid(Action action) throws SQLException {
    if (action.starts("REINDEX")) {
      return session.texts(REINDEX_LEFTOVERS);
    }
    return creates(action) ? built(action, false) : List.of();
  }

  /** The valid or invalid indexes that the statement may have made. */
  private List<String> built(Action action, boolean valid) throws SQLException {
    String table = action.dottedName(action.skip(action.find("ON") + 1, "ONLY"));
    String name = createdName(action);
    return name.isEmpty()
        ? session.texts(ON_TABLE, table, valid)
        : session.texts(ON_TABLE + NAMED, table, valid, name);
  }

  private void drop(List<String> indexes) throws SQLException {
    for (String index : indexes) {
      session.execute("DROP INDEX CONCURRENTLY IF EXISTS " + index);
    }
  }

  private static boolean creates(Action action) {
    return action.starts("CREATE")
        && action.find("INDEX", "CONCURRENTLY") > 0
        && action.find("ON") > 0;
  }

  private static boolean drops(Action action) {
    return action.starts("DROP", "INDEX", "CONCURRENTLY");
  }

  private static String createdName(Action action) {
    int at = action.skip(action.find("CONCURRENTLY") + 1, "IF", "NOT", "EXISTS");
    return action.has(at, "ON") ? "" : action.dottedName(at);
  }
}

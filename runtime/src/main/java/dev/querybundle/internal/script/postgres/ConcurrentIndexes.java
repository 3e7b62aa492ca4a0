package dev.querybundle.internal.script.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Tokens;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs statements outside a transaction without leaving invalid indexes. A concurrent build that
 * fails or is cut off leaves one, which IF NOT EXISTS would then take for the finished index.
 */
record ConcurrentIndexes(OneOffSql session) {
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
  static boolean canRetry(Tokens head) {
    return (creates(head) && !createdName(head).isEmpty())
        || drops(head)
        || head.startWith("REINDEX");
  }

  /** Whether the index is already as the statement would leave it. */
  boolean isSettled(Tokens head) throws SQLException {
    if (drops(head)) {
      String name = head.dottedName(head.skip(3, "IF", "EXISTS"));
      return session.isTrue("SELECT pg_catalog.to_regclass(?) IS NULL", name);
    }
    return creates(head) && !createdName(head).isEmpty() && !built(head, true).isEmpty();
  }

  void run(Tokens head, boolean inDoubt) throws SQLException {
    if (inDoubt && isSettled(head)) {
      return;
    }
    if (creates(head) ? !createdName(head).isEmpty() : inDoubt) {
      drop(invalid(head));
    }
    List<String> before = invalid(head);
    try {
      session.execute(head.sql());
    } catch (SQLException e) {
      OneOffSql.after(
          e,
          () -> {
            List<String> left = new ArrayList<>(invalid(head));
            left.removeAll(before);
            drop(left);
          });
      throw e;
    }
  }

  private List<String> invalid(Tokens head) throws SQLException {
    if (head.startWith("REINDEX")) {
      return session.texts(REINDEX_LEFTOVERS);
    }
    return creates(head) ? built(head, false) : List.of();
  }

  /** The valid or invalid indexes that the statement may have made. */
  private List<String> built(Tokens head, boolean valid) throws SQLException {
    String table = head.dottedName(head.skip(head.indexOf("ON") + 1, "ONLY"));
    String name = createdName(head);
    return name.isEmpty()
        ? session.texts(ON_TABLE, table, valid)
        : session.texts(ON_TABLE + NAMED, table, valid, name);
  }

  private void drop(List<String> indexes) throws SQLException {
    for (String index : indexes) {
      session.execute("DROP INDEX CONCURRENTLY IF EXISTS " + index);
    }
  }

  private static boolean creates(Tokens head) {
    return head.startWith("CREATE") && head.contain("INDEX", "CONCURRENTLY") && head.contain("ON");
  }

  private static boolean drops(Tokens head) {
    return head.startWith("DROP", "INDEX", "CONCURRENTLY");
  }

  private static String createdName(Tokens head) {
    int at = head.skip(head.indexOf("CONCURRENTLY") + 1, "IF", "NOT", "EXISTS");
    return head.at(at, "ON") ? "" : head.dottedName(at);
  }
}

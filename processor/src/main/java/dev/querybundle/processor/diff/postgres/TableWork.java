package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Watches what a statement does to the tables that a migration finds, and so may have rows. */
final class TableWork {
  private static final String EXISTING =
      """
      SELECT coalesce(array_agg(c.oid), '{}')::text
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relkind IN ('r', 'p', 'm', 'v') AND nspname !~ '^(pg_|information_schema$|querybundle_scratch$)'
        AND concat(nullif(nspname, 'public') || '.', relname) <> ALL (?)""";

  private static final String COUNTERS =
      """
      SELECT oid::regclass::text, concat(relfilenode, ' ', pg_stat_get_xact_numscans(oid))
      FROM pg_class WHERE oid = ANY (?::oid[])""";

  private static final String WRITES_STOPPED =
      """
      SELECT count(*) > 0 FROM pg_locks
      WHERE pid = pg_backend_pid() AND relation = ANY (?::oid[])
        AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')""";

  private final OneOffSql scratch;
  private final String existing;

  TableWork(OneOffSql scratch, Set<String> emptyTables) throws SQLException {
    this.scratch = scratch;
    this.existing = scratch.text(EXISTING, (Object) emptyTables.toArray(String[]::new));
  }

  /** Whether it is one of those tables, and not partitioned, which rules out the safe forms. */
  boolean isPlainTable(String name) throws SQLException {
    return scratch.isTrue(
        "SELECT relkind <> 'p' FROM pg_class WHERE oid = to_regclass(?) AND oid = ANY (?::oid[])",
        name,
        existing);
  }

  /**
   * Runs a statement in the open transaction.
   *
   * @return a table that it scanned or rewrote while the transaction kept writers out
   */
  Optional<String> run(String sql) throws SQLException {
    Map<String, String> before = counters();
    scratch.execute(PolicyRoles.noted(sql));
    Optional<String> worked =
        counters().entrySet().stream()
            .filter(
                table ->
                    !before.getOrDefault(table.getKey(), table.getValue()).equals(table.getValue()))
            .map(Map.Entry::getKey)
            .findFirst();
    // An UPDATE of every row holds writers up by the rows' own locks.
    return worked.isPresent()
            && (sql.startsWith("UPDATE ") || scratch.isTrue(WRITES_STOPPED, existing))
        ? worked
        : Optional.empty();
  }

  private Map<String, String> counters() throws SQLException {
    Map<String, String> counters = new TreeMap<>();
    scratch
        .list(COUNTERS, row -> Map.entry(row.getString(1), row.getString(2)), existing)
        .forEach(table -> counters.put(table.getKey(), table.getValue()));
    return counters;
  }
}

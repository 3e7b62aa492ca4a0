package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Db;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.migration.DataStep;
import dev.querybundle.processor.engine.postgres.BlockingStatement.Lock;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Asks the server, around each statement of the pending migrations, which tables were scanned or
 * rewritten and which locks are held. It counts both even where a table has no rows.
 */
final class LockObserver {
  /**
   * Has the planner take an index where one narrows the rows, as it would on a large table, and not
   * where it would only walk the whole index, which the table's count of scans leaves out.
   */
  private static final String PLAN_FOR_LARGE_TABLES =
      "SET LOCAL enable_seqscan = off; SET LOCAL enable_indexonlyscan = off;"
          + " SET LOCAL enable_mergejoin = off; SET LOCAL jit = off";

  /** Nothing writes to a materialized view, so only a lock that stops reads matters on one. */
  private static final String TABLES =
      """
      WITH held AS (
        SELECT relation, bool_or(mode = 'AccessExclusiveLock') AS exclusive FROM pg_locks
        WHERE pid = pg_backend_pid() AND locktype = 'relation'
          AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')
        GROUP BY relation)
      SELECT c.oid::int8, c.oid::regclass::text, c.relispartition, c.relfilenode::int8,
        pg_stat_get_xact_numscans(c.oid), held.exclusive OR (held.relation > 0 AND c.relkind <> 'm'),
        held.exclusive
      FROM pg_class c LEFT JOIN held ON held.relation = c.oid
      WHERE c.relkind IN ('r', 'p', 'm', 'v') AND c.oid >= 16384 AND c.relpersistence <> 't'
      ORDER BY c.oid
      """;

  private static final String INDEX_FILES =
      """
      SELECT i.indexrelid::int8, i.indrelid::int8, c.relfilenode::int8
      FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid WHERE c.oid >= 16384
      """;

  private record Table(
      long oid,
      String name,
      boolean partition,
      long file,
      long scans,
      boolean locked,
      boolean stopsReads) {}

  private record Index(long oid, long table, long file) {}

  private final OneOffSql connection;
  private final List<? extends SchemaPart> pending;
  private final List<BlockingStatement> found = new ArrayList<>();

  /** The tables that the pending migrations made, which nobody uses yet. */
  private final Set<Long> made = new HashSet<>();

  /** Those that they truncated, which take no time to scan. */
  private final Set<Long> emptied = new HashSet<>();

  LockObserver(Connection connection, List<? extends SchemaPart> pending) {
    this.connection = new OneOffSql(connection);
    this.pending = pending;
  }

  List<BlockingStatement> found() {
    return found;
  }

  /** The executor, observed if its script is a pending migration. */
  ScriptExecutor observe(SchemaScript source, Script script, ScriptExecutor executor)
      throws SQLException {
    if (!source.isMigration() || !pending.contains(source)) {
      return executor;
    }
    if (!connection.isTrue("SELECT current_setting('track_counts')::boolean")) {
      throw new SQLException("the scratch server counts no scans, since track_counts is off");
    }
    return new Observed(source.file(), script, executor);
  }

  private Map<Long, Table> tables() throws SQLException {
    Map<Long, Table> tables = new LinkedHashMap<>();
    connection
        .list(
            TABLES,
            row ->
                new Table(
                    row.getLong(1),
                    row.getString(2),
                    row.getBoolean(3),
                    row.getLong(4),
                    row.getLong(5),
                    row.getBoolean(6),
                    row.getBoolean(7)))
        .forEach(table -> tables.put(table.oid(), table));
    return tables;
  }

  /** The tables that existed before the pending migrations, and still do. Notes the new ones. */
  private List<Table> oldTables(Map<Long, Table> before) throws SQLException {
    Map<Long, Table> now = tables();
    now.keySet().stream().filter(oid -> !before.containsKey(oid)).forEach(made::add);
    return now.values().stream().filter(table -> !made.contains(table.oid())).toList();
  }

  private List<Index> indexes() throws SQLException {
    return connection.list(
        INDEX_FILES, row -> new Index(row.getLong(1), row.getLong(2), row.getLong(3)));
  }

  private static boolean isRewritten(Table table, Map<Long, Table> before) {
    return Objects.requireNonNull(before.get(table.oid())).file() != table.file();
  }

  private static boolean isScanned(Table table, Map<Long, Table> before) {
    return Objects.requireNonNull(before.get(table.oid())).scans() < table.scans();
  }

  private final class Observed implements ScriptExecutor {
    private final SourceFile file;
    private final Script script;
    private final ScriptExecutor executor;
    private final Map<Long, Lock> locks = new LinkedHashMap<>();

    /** A transaction that is rolled back may be run again in other parts, so these wait. */
    private final List<BlockingStatement> uncommitted = new ArrayList<>();

    Observed(SourceFile file, Script script, ScriptExecutor executor) {
      this.file = file;
      this.script = script;
      this.executor = executor;
    }

    @Override
    public void enter(int first) throws SQLException {
      locks.clear();
      uncommitted.clear();
      executor.enter(first);
    }

    @Override
    public void run(int index) throws SQLException {
      Action action = script.action(index);
      if (action.kind() != Action.Kind.STATEMENT || action.head().startWith("ROLLBACK")) {
        executor.run(index);
        return;
      }
      Map<Long, Table> before = tables();
      connection.execute(PLAN_FOR_LARGE_TABLES);
      executor.run(index);
      List<Table> tables = oldTables(before);
      noteLocks(tables, place(index));
      if (action.head().startWith("TRUNCATE") || action.head().contain("WITH", "NO", "DATA")) {
        tables.stream()
            .filter(table -> isRewritten(table, before))
            .forEach(table -> emptied.add(table.oid()));
      }
      // Of a statement's tables, the one that it works on tells most.
      tables.stream()
          .filter(table -> !locks.isEmpty() && !emptied.contains(table.oid()))
          .filter(table -> isRewritten(table, before) || isScanned(table, before))
          .max(
              Comparator.comparing((Table table) -> isRewritten(table, before))
                  .thenComparing(Table::locked))
          .ifPresent(
              table ->
                  uncommitted.add(
                      blocking(
                          index,
                          table,
                          isRewritten(table, before),
                          locks.getOrDefault(table.oid(), locks.values().iterator().next()))));
    }

    private void noteLocks(List<Table> tables, Place place) {
      List<Table> locked = tables.stream().filter(Table::locked).toList();
      locks.keySet().retainAll(locked.stream().map(Table::oid).toList());
      for (Table table : locked) {
        locks.merge(
            table.oid(),
            new Lock(table.name(), table.stopsReads(), place),
            (held, now) -> held.stopsReads() == now.stopsReads() ? held : now);
      }
    }

    /**
     * Its locks are gone when it returns, but its files tell. Only an exclusive lock lets a table
     * have a new file, and an index that is rebuilt concurrently gets a new OID with it.
     */
    @Override
    public void runAlone(int index, boolean inDoubt) throws SQLException {
      Map<Long, Table> before = tables();
      Map<Long, Long> files = indexes().stream().collect(Collectors.toMap(Index::oid, Index::file));
      executor.runAlone(index, inDoubt);
      Set<Long> reindexed =
          indexes().stream()
              .filter(each -> files.getOrDefault(each.oid(), each.file()) != each.file())
              .map(Index::table)
              .collect(Collectors.toSet());
      oldTables(before).stream()
          .filter(table -> !emptied.contains(table.oid()))
          .filter(table -> isRewritten(table, before) || reindexed.contains(table.oid()))
          .findFirst()
          .ifPresent(
              table -> {
                boolean rewritten = isRewritten(table, before);
                Lock lock = new Lock(table.name(), rewritten, place(index));
                found.add(blocking(index, table, rewritten, lock));
              });
    }

    private BlockingStatement blocking(int index, Table table, boolean rewrites, Lock lock) {
      return new BlockingStatement(
          place(index),
          script.action(index).sql(),
          table.name(),
          table.partition(),
          rewrites,
          lock);
    }

    private Place place(int index) {
      return file.at(script.action(index).source().start());
    }

    @Override
    public void leave() throws SQLException {
      executor.leave();
      found.addAll(uncommitted);
    }

    @Override
    public void runStep(DataStep step, Db db) throws Exception {
      executor.runStep(step, db);
    }

    @Override
    public void abandon() throws SQLException {
      executor.abandon();
    }

    @Override
    public void dropTemporaryObjects() throws SQLException {
      executor.dropTemporaryObjects();
    }

    @Override
    public boolean canRetry(int index) {
      return executor.canRetry(index);
    }

    @Override
    public boolean failsWhole(int index) {
      return executor.failsWhole(index);
    }

    @Override
    public boolean isFutile(int index) throws SQLException {
      return executor.isFutile(index);
    }
  }
}

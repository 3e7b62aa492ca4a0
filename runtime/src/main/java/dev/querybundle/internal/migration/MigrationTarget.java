package dev.querybundle.internal.migration;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.postgres.PostgresBackend;
import dev.querybundle.internal.migration.sqlite.SqliteBackend;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.spi.SchemaDefinition;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The database and the schema of one call of the migrator. */
public final class MigrationTarget {
  private static final String INSUFFICIENT_PRIVILEGE = "42501";

  private final SchemaDefinition schema;
  private final MigrationLock lock;
  private final MigrationSet migrations;
  private boolean mayCommit;

  /** Work that starts in the lock's transaction, and commits what it wants to keep. */
  interface Turn<T> {
    T take(HistoryState state) throws SQLException;
  }

  /** What the migrator was asked to do. */
  public interface Operation<T> {
    T run(MigrationTarget target) throws SQLException;
  }

  public static <T> T run(
      Connection connection,
      SchemaDefinition schema,
      MigratorOptions options,
      Operation<T> operation)
      throws SQLException {
    try {
      return operation.run(new MigrationTarget(connection, schema, options));
    } catch (SQLException e) {
      // A script's failures have been worded, so this one is about the history.
      if (INSUFFICIENT_PRIVILEGE.equals(e.getSQLState())) {
        throw MigrationErrors.forbidden(e);
      }
      throw e;
    }
  }

  private MigrationTarget(Connection connection, SchemaDefinition schema, MigratorOptions options)
      throws SQLException {
    OneOffSql session = new OneOffSql(connection);
    this.schema = schema;
    Backend backend =
        switch (schema.dialect()) {
          case SQLITE -> new SqliteBackend(session);
          case POSTGRESQL -> new PostgresBackend(session);
        };
    this.lock = new MigrationLock(backend, options, new AtomicInteger());
    this.migrations = new MigrationSet(schema, options.placeholders(), backend);
  }

  MigrationSet migrations() {
    return migrations;
  }

  SchemaDefinition schema() {
    return schema;
  }

  MigrationLock lock() {
    return lock;
  }

  Backend backend() {
    return lock.backend();
  }

  MigratorOptions options() {
    return lock.options();
  }

  History history() {
    return new History(backend());
  }

  HistoryComparison compare(List<HistoryRow> rows) {
    return new HistoryComparison(migrations, rows, options().last());
  }

  /** Throws, before anything has changed, if a script could not be run to its end. */
  void requireRunnable(Script script, int from) throws SQLException {
    for (int i = from; i < script.size(); i++) {
      Action action = script.action(i);
      if (action.kind() == Action.Kind.STEP && !options().steps().containsKey(action.sql())) {
        throw MigrationErrors.stepMissing(script, i);
      }
    }
    if (!script.isOnePart()) {
      lock.requireHoldable(script.name());
    }
  }

  /** Reads the history without the lock, so it may be out of date at once. */
  HistoryState readUnlocked() throws SQLException {
    List<HistoryState> read = new ArrayList<>();
    lock.await(() -> read.add(HistoryState.read(backend(), migrations)));
    return read.get(0);
  }

  /** Waits until no other migrator is at work, and keeps them out during the turn. */
  <T> T locked(Turn<T> turn) throws SQLException {
    if (schema.tools().contains(Tool.LIQUIBASE.title())) {
      throw MigrationErrors.refused(
          "the schema is a Liquibase changelog, so Liquibase migrates it; only verify it here");
    }
    if (!mayCommit && backend().inCallersTransaction()) {
      throw MigrationErrors.callersTransaction();
    }
    mayCommit = true;
    T result;
    try {
      List<HistoryState> read = new ArrayList<>();
      lock.await(() -> tryStart(read));
      result = turn.take(read.get(0));
    } catch (SQLException | RuntimeException | Error e) {
      OneOffSql.after(e, backend()::rollback);
      OneOffSql.after(e, backend()::release);
      throw e;
    }
    backend().rollback();
    backend().release();
    return result;
  }

  private boolean tryStart(List<HistoryState> read) throws SQLException {
    if (!backend().tryBegin()) {
      return false;
    }
    HistoryState state = HistoryState.read(backend(), migrations);
    // An unfinished row may be that of a live migrator, between two of its transactions.
    if (state.isUnfinished()
        && (options().ownSession() || backend().canHold())
        && !backend().tryHold()) {
      backend().rollback();
      return false;
    }
    return read.add(state);
  }
}

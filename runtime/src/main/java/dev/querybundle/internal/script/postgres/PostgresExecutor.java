package dev.querybundle.internal.script.postgres;

import dev.querybundle.Db;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.migration.DataStep;
import java.io.IOException;
import java.io.StringReader;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.postgresql.PGConnection;

/** Runs a script's actions on PostgreSQL. */
public final class PostgresExecutor implements ScriptExecutor {
  /** A column's own sequence can only go with its table, so sequences come last. */
  private static final String TEMPORARY_OBJECTS =
      """
      SELECT 'DROP ' || o.type || ' IF EXISTS ' || o.identity || ' CASCADE'
      FROM pg_catalog.pg_depend d, pg_catalog.pg_identify_object(d.classid, d.objid, 0) o
      WHERE d.refclassid = 'pg_catalog.pg_namespace'::regclass
        AND d.refobjid = pg_catalog.pg_my_temp_schema()
      ORDER BY o.type = 'sequence', d.objid DESC
      """;

  private final OneOffSql session;
  private final Script script;
  private final PostgresSettings settings;
  private final ConcurrentIndexes indexes;
  private final List<String> callersTemporaryObjects;
  private int lockMillis;

  public PostgresExecutor(OneOffSql session, Script script) throws SQLException {
    this.session = session;
    this.script = script;
    this.settings = new PostgresSettings(session, script);
    this.indexes = new ConcurrentIndexes(session);
    this.callersTemporaryObjects = session.texts(TEMPORARY_OBJECTS);
  }

  /**
   * Not outside a transaction: CONCURRENTLY holds nobody up while it waits, and must not be cut
   * short.
   */
  @Override
  public void limitLockWaits(int millis) {
    lockMillis = millis;
  }

  @Override
  public void enter(int first) throws SQLException {
    if (!settings.enter(first)) {
      enterTimeZone();
      for (Action setting : script.settingsAt(first)) {
        execute(setting, Optional.empty());
      }
    }
    if (isLimitedAt(first)) {
      limitLockWaits();
    }
  }

  /**
   * Like {@link #enter}, for a statement outside a transaction. Returns false if the settings had
   * to be made again, since a local one may then be missing.
   */
  private boolean enterSession(int index) throws SQLException {
    if (settings.enter(index)) {
      if (isLimitedAt(index)) {
        settings.restore("lock_timeout");
      }
      return true;
    }
    enterTimeZone();
    for (Action setting : script.settingsAt(index)) {
      if (setting.head().startWith("SET", "LOCAL")) {
        session.execute("SET " + setting.sql().substring(setting.head().get(1).end()));
      } else {
        set(setting);
      }
    }
    return index == 0;
  }

  /** Whether the limit on waits is ours, rather than the script's own. */
  private boolean isLimitedAt(int index) {
    return lockMillis > 0
        && script.settingsAt(index).stream()
            .map(Action::settings)
            .noneMatch(names -> names.containsKey("lock_timeout") || names.containsKey("all"));
  }

  private void enterTimeZone() throws SQLException {
    if (script.isUtc()) {
      session.execute("SET TIME ZONE 'UTC'");
    }
  }

  @Override
  public void run(int index) throws SQLException {
    Action action = script.action(index);
    if (script.needsChecksFirst(index)) {
      runDeferredChecks();
    }
    switch (action.kind()) {
      case SKIPPED -> {}
      case BEGIN, ROLLBACK -> {
        for (String statement : script.savepointFor(index)) {
          session.execute(statement);
        }
      }
      case COMMIT -> {
        if (index + 1 < script.size()) {
          actAsCommit(index);
        }
      }
      default -> execute(action, script.copiedRows(index));
    }
  }

  private void execute(Action action, Optional<String> rows) throws SQLException {
    Map<String, String> before = action.settings().containsValue(true) ? settings.read() : null;
    if (action.kind() == Action.Kind.SETTING) {
      set(action);
    } else if (rows.isPresent()) {
      copy(action.sql(), rows.get());
    } else {
      boolean lifted = liftsLockLimit(action);
      session.execute(action.sql());
      if (lifted) {
        limitLockWaits();
      }
    }
    if (before != null) {
      settings.noteLocal(action, before);
    }
  }

  /** A block with WHEN OTHERS would catch our timeout, and go on without its change. */
  private boolean liftsLockLimit(Action action) throws SQLException {
    return lockMillis > 0
        && action.sql().matches("(?is)DO\\b.*\\bOTHERS\\b.*")
        && session.isTrue(
            "SELECT set_config(name, '0', true) = '0' FROM pg_settings WHERE name = 'lock_timeout' AND setting::int = ?",
            lockMillis);
  }

  private void limitLockWaits() throws SQLException {
    session.execute("SET LOCAL lock_timeout = " + lockMillis);
  }

  /** Gives later statements what they would find after the script's own COMMIT. */
  private void actAsCommit(int index) throws SQLException {
    runDeferredChecks();
    settings.endLocal(script.committedBy(index));
    if (!isLimitedAt(index) && isLimitedAt(index + 1)) {
      limitLockWaits();
    }
  }

  /** DDL is refused while its table has deferred checks waiting. */
  private void runDeferredChecks() throws SQLException {
    session.execute("SET CONSTRAINTS ALL IMMEDIATE");
    session.execute("SET CONSTRAINTS ALL DEFERRED");
  }

  private void set(Action action) throws SQLException {
    if (action.head().startWith("SET", "datestyle")) {
      setDateOrder(action);
    } else if (!isForLaterServer(action)) {
      session.execute(action.sql());
    }
  }

  /** From version 17 pg_dump switches off a timeout that earlier servers do not have. */
  private boolean isForLaterServer(Action action) throws SQLException {
    return action.head().startWith("SET", "transaction_timeout")
        && session.connection().getMetaData().getDatabaseMajorVersion() < 17;
  }

  /** pgjdbc closes a connection that prints dates in another style, but any order may be read. */
  private void setDateOrder(Action action) throws SQLException {
    String style = action.sql().toUpperCase(Locale.ROOT);
    if (style.matches("(?s).*\\b(DMY|EURO|EUROPEAN|GERMAN)\\b.*")) {
      session.execute("SET datestyle = 'ISO, DMY'");
    } else {
      session.execute("SET datestyle = 'ISO, " + (style.contains("YMD") ? "YMD'" : "MDY'"));
    }
  }

  private void copy(String sql, String rows) throws SQLException {
    try {
      session
          .connection()
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn(sql, new StringReader(rows));
    } catch (IOException e) {
      throw new SQLException(e.getMessage(), e);
    }
  }

  @Override
  public void runStep(DataStep step, Db db) throws Exception {
    forgetPreparedStatements();
    step.run(db);
  }

  @Override
  public void leave() throws SQLException {
    // Deferred triggers should fire under the script's settings.
    session.execute("SET CONSTRAINTS ALL IMMEDIATE");
    settings.leave();
    forgetPreparedStatements();
  }

  @Override
  public void abandon() throws SQLException {
    forgetPreparedStatements();
  }

  @Override
  public void dropTemporaryObjects() throws SQLException {
    if (callersTemporaryObjects.isEmpty()) {
      // Unlike DROP, this works on what the script made under another role.
      session.execute("DISCARD TEMP");
    } else {
      session.executeAllBut(TEMPORARY_OBJECTS, callersTemporaryObjects);
    }
  }

  /** A statement prepared before DDL may fail after it. pgjdbc sees this, and prepares anew. */
  private void forgetPreparedStatements() throws SQLException {
    session.execute("DEALLOCATE ALL");
  }

  @Override
  public boolean canRetry(int index) {
    Action action = script.action(index);
    return ConcurrentIndexes.canRetry(action.head())
        || action.head().startWith("VACUUM|CLUSTER")
        || action.head().startWith("ALTER", "SYSTEM");
  }

  @Override
  public boolean failsWhole(int index) {
    Action action = script.action(index);
    return !action.head().startWith("CALL")
        && !action.head().startWith("DO")
        && !action.head().contain("DETACH");
  }

  @Override
  public boolean isFutile(int index) throws SQLException {
    enterSession(index);
    boolean futile = indexes.isSettled(script.action(index).head());
    settings.restore();
    return futile;
  }

  @Override
  public void runAlone(int index, boolean inDoubt) throws SQLException {
    boolean whole;
    try {
      whole = enterSession(index);
      indexes.run(script.action(index).head(), inDoubt);
    } catch (SQLException | RuntimeException e) {
      OneOffSql.after(e, settings::restore);
      throw e;
    }
    if (whole) {
      settings.leave();
    } else {
      settings.restore();
    }
    forgetPreparedStatements();
  }
}

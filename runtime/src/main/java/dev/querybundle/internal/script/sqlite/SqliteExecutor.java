package dev.querybundle.internal.script.sqlite;

import dev.querybundle.Db;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.script.Action;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.internal.script.StatementKinds;
import dev.querybundle.internal.script.sqlite.KeyTriggers.Level;
import dev.querybundle.internal.sqlite.SqliteVersion;
import dev.querybundle.migration.DataStep;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteConnectionConfig;

/** Runs a script's actions on SQLite. */
public final class SqliteExecutor implements ScriptExecutor {
  private static final int BUSY = 5;
  private static final int LOCKED = 6;
  private static final long BUSY_SECONDS = 10;
  private static final String TEMPORARY_OBJECTS =
      "SELECT 'DROP ' || type || ' IF EXISTS temp.\"' || replace(name, '\"', '\"\"') || '\"'"
          + " FROM temp.sqlite_master WHERE type <> 'index' AND name NOT GLOB 'sqlite_*'";

  private final OneOffSql session;
  private final Script script;
  private final boolean enforcesKeys;
  private final SqliteIdioms idioms;
  private final KeyTriggers keyTriggers;
  private final List<String> callersTemporaryObjects;

  /** The values that the connection had for the pragmas that the script has set. */
  private final Map<String, String> pragmas = new HashMap<>();

  /** The databases that the connection had already when the script came to attach them. */
  private final Set<String> callersDatabases = new HashSet<>();

  private boolean keysWanted = true;
  private @Nullable ForeignKeyCheck before;

  public SqliteExecutor(OneOffSql session, Script script, boolean enforcesKeys)
      throws SQLException {
    this.enforcesKeys = enforcesKeys;
    this.session = session;
    this.script = script;
    this.keyTriggers = new KeyTriggers(session);
    this.callersTemporaryObjects = session.texts(TEMPORARY_OBJECTS);
    this.idioms = new SqliteIdioms(script);
  }

  @Override
  public void enter(int first) throws SQLException {
    before = enforcesKeys ? ForeignKeyCheck.of(session) : null;
    for (Action setting : script.settingsAt(first)) {
      set(setting);
    }
  }

  @Override
  public void run(int index) throws SQLException {
    Action action = script.action(index);
    keyTriggers.set(
        enforcesKeys && keysWanted && !idioms.emptiesTableToDrop(index)
            ? levelFor(action)
            : Level.NONE);
    switch (action.kind()) {
      case SKIPPED, COMMIT -> {}
      case BEGIN, ROLLBACK -> {
        for (String statement : script.savepointFor(index)) {
          session.execute(statement);
        }
      }
      case SETTING -> set(action);
      default -> {
        if (idioms.setsAsideForRebuild(index)) {
          String legacy = session.text("PRAGMA legacy_alter_table");
          pragmas.putIfAbsent("legacy_alter_table", legacy);
          session.execute("PRAGMA legacy_alter_table = ON");
          session.execute(action.sql());
          session.execute("PRAGMA legacy_alter_table = " + legacy);
        } else if (action.head().startWith("ATTACH") && isAttached(action)) {
          callersDatabases.add(StatementKinds.attachedName(action.sql()));
        } else if (!idioms.createsShadowTable(index)) {
          // Prepared, since the driver's plain statements also obey "backup to" and "restore from".
          session.list(action.sql(), row -> true);
        }
      }
    }
  }

  /**
   * REPLACE starts no action: it deletes a row only to put it back, and should keep its children.
   */
  private static Level levelFor(Action action) {
    if (action.head().startWith("DELETE|UPDATE|WITH")) {
      return Level.ALL;
    }
    return action.head().startWith("INSERT|REPLACE") ? Level.RESTRICTIONS : Level.NONE;
  }

  private boolean isAttached(Action action) throws SQLException {
    return session.isTrue(
        "SELECT true FROM pragma_database_list WHERE lower(name) = ?",
        StatementKinds.attachedName(action.sql()));
  }

  private void set(Action action) throws SQLException {
    String pragma = action.head().bareName(1);
    if (pragma.equals("foreign_keys")) {
      keysWanted =
          Set.of("on", "1", "true", "yes").contains(StatementKinds.pragmaValue(action.head()));
      return;
    }
    if (!pragmas.containsKey(pragma)) {
      // This one alone cannot be read.
      boolean like = pragma.equals("case_sensitive_like");
      pragmas.put(pragma, session.text(like ? "SELECT 'a' NOT LIKE 'A'" : "PRAGMA " + pragma));
    }
    session.execute(action.sql());
  }

  @Override
  public void runStep(DataStep step, Db db) throws Exception {
    keyTriggers.set(keysWanted ? Level.ALL : Level.NONE);
    // setAutoCommit would send a BEGIN of its own; this only tells the driver that one is open.
    SQLiteConnectionConfig driver =
        session.connection().unwrap(SQLiteConnection.class).getConnectionConfig();
    driver.setAutoCommit(false);
    try {
      step.run(db);
    } finally {
      driver.setAutoCommit(true);
    }
  }

  @Override
  public String hint(Throwable failure) {
    return failure instanceof SQLException e ? SqliteVersion.hint(session.connection(), e) : "";
  }

  @Override
  public void leave() throws SQLException {
    restorePragmas();
    keyTriggers.set(Level.NONE);
    if (before != null) {
      ForeignKeyCheck.of(session).requireNoWorseThan(before);
    }
  }

  @Override
  public void abandon() throws SQLException {
    restorePragmas();
  }

  private void restorePragmas() throws SQLException {
    if (pragmas.containsKey("writable_schema")) {
      // A dump writes virtual tables straight into the schema table, which must be read again.
      session.execute("PRAGMA writable_schema = RESET");
    }
    for (Map.Entry<String, String> pragma : pragmas.entrySet()) {
      session.execute("PRAGMA " + pragma.getKey() + " = " + pragma.getValue());
    }
    pragmas.clear();
  }

  @Override
  public void dropTemporaryObjects() throws SQLException {
    session.executeAllBut(TEMPORARY_OBJECTS, callersTemporaryObjects);
  }

  @Override
  public boolean canRetry(int index) {
    return !script.action(index).head().contain("INTO");
  }

  @Override
  public boolean failsWhole(int index) {
    return true;
  }

  @Override
  public boolean isFutile(int index) {
    return false;
  }

  @Override
  public void runAlone(int index, boolean inDoubt) throws SQLException {
    Action action = script.action(index);
    if (action.head().startWith("DETACH")
        && (callersDatabases.contains(StatementKinds.attachedName(action.sql()))
            || (inDoubt && !isAttached(action)))) {
      return;
    }
    executeWhenFree(action.sql());
    if (action.head().startWith("PRAGMA")
        && Set.of("auto_vacuum", "page_size").contains(action.head().bareName(1))
        && session.isTrue("SELECT count(*) = 1 FROM main.sqlite_master WHERE type = 'table'")) {
      // These act at once only on an empty file, and the history table was there first.
      executeWhenFree("VACUUM");
    }
  }

  /**
   * A change of journal mode fails at once if anyone is reading, whatever the busy timeout. The
   * wait is short, since leaving WAL never works while another connection is open.
   */
  private void executeWhenFree(String sql) throws SQLException {
    long start = System.nanoTime();
    while (true) {
      try {
        session.execute(sql);
        return;
      } catch (SQLException e) {
        if (!meansBusy(e)
            || Thread.currentThread().isInterrupted()
            || TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) >= BUSY_SECONDS) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
      }
    }
  }

  /** Whether a failure only means that another connection is in the way. */
  public static boolean meansBusy(SQLException failure) {
    return (failure.getErrorCode() & 0xFF) == BUSY
        || (failure.getErrorCode() == LOCKED
            && OneOffSql.orEmpty(failure.getMessage()).contains("SHAREDCACHE"));
  }
}

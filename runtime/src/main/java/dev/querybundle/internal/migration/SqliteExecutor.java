package dev.querybundle.internal.migration;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Lexer;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteConnectionConfig;

/** Runs a script's actions on SQLite. */
final class SqliteExecutor implements Backend.Executor {
  private static final long BUSY_SECONDS = 10;
  private static final Pattern SHADOW =
      Pattern.compile(
          "'(.*)_(?:data|idx|content|docsize|config|segments|segdir|stat)'"
              + "|\"(.*)_(?:node|parent|rowid)\"");
  private static final String TEMPORARY_OBJECTS =
      "SELECT 'DROP ' || type || ' IF EXISTS temp.\"' || replace(name, '\"', '\"\"') || '\"'"
          + " FROM temp.sqlite_master WHERE type <> 'index' AND name NOT GLOB 'sqlite_*'";

  private final Session session;
  private final Script script;
  private final ForeignKeyActions keyActions;
  private final List<String> callersTemporaryObjects;

  /** The values that the connection had for the pragmas that the script has set. */
  private final Map<String, String> pragmas = new HashMap<>();

  /** For each table that the script drops, the last action that does. */
  private final Map<String, Integer> drops = new HashMap<>();

  private boolean keysWanted = true;
  private @Nullable ForeignKeyCheck before;

  SqliteExecutor(Session session, Script script) throws SQLException {
    this.session = session;
    this.script = script;
    this.keyActions = new ForeignKeyActions(session);
    this.callersTemporaryObjects = session.texts(TEMPORARY_OBJECTS);
    for (int i = 0; i < script.size(); i++) {
      Action action = script.action(i);
      if (action.starts("DROP", "TABLE")) {
        drops.put(action.bareName(action.skip(2, "IF", "EXISTS")), i);
      }
    }
  }

  @Override
  public void enter(int first) throws SQLException {
    before = ForeignKeyCheck.of(session);
    for (int i = 0; i < first; i++) {
      if (script.action(i).kind() == Action.Kind.SETTING) {
        set(script.action(i));
      }
    }
  }

  @Override
  public void run(int index) throws SQLException {
    Action action = script.action(index);
    keyActions.enable(keysWanted && changesKeys(action) && !emptiesTableToDrop(action, index));
    switch (action.kind()) {
      case SKIPPED, COMMIT -> {}
      case BEGIN, ROLLBACK -> {
        for (String statement : script.savepointFor(index)) {
          session.execute(statement);
        }
      }
      case SETTING -> set(action);
      default -> {
        if (setsAsideForRebuild(action, index)) {
          String legacy = session.text("PRAGMA legacy_alter_table");
          pragmas.putIfAbsent("legacy_alter_table", legacy);
          session.execute("PRAGMA legacy_alter_table = ON");
          session.execute(action.sql());
          session.execute("PRAGMA legacy_alter_table = " + legacy);
        } else if (!createsShadowTable(action)) {
          session.execute(action.sql());
        }
      }
    }
  }

  /** The shell's .schema lists, in quotes, the tables that a virtual table makes for itself. */
  private boolean createsShadowTable(Action action) {
    Matcher shadow = SHADOW.matcher(action.dottedName(action.skip(2, "IF", "NOT", "EXISTS")));
    if (!action.starts("CREATE", "TABLE") || !shadow.matches()) {
      return false;
    }
    String name = shadow.group(1) == null ? shadow.group(2) : shadow.group(1);
    return script.actions().stream()
        .filter(owner -> owner.starts("CREATE", "VIRTUAL", "TABLE"))
        .anyMatch(
            owner -> owner.bareName(owner.skip(3, "IF", "NOT", "EXISTS")).equalsIgnoreCase(name));
  }

  /** REPLACE is left out: it deletes a row only to put it back, and should keep its children. */
  private static boolean changesKeys(Action action) {
    return action.starts("DELETE") || action.starts("UPDATE") || action.starts("WITH");
  }

  /** Whether this is part of a rebuild, which has copied the rows and will drop their table. */
  private boolean emptiesTableToDrop(Action action, int index) {
    return action.starts("DELETE", "FROM")
        && drops.getOrDefault(action.bareName(2), -1) > index
        && Lexer.significant(action.sql(), Dialect.SQLITE).stream()
            .noneMatch(each -> each.is("WHERE"));
  }

  /**
   * Whether this renames a table only to make a new one and drop the old. SQLite would point the
   * children's foreign keys at the old one.
   */
  private boolean setsAsideForRebuild(Action action, int index) {
    int rename = action.find("RENAME", "TO");
    if (!action.starts("ALTER", "TABLE") || rename < 0) {
      return false;
    }
    String name = action.bareName(2);
    return drops.getOrDefault(action.bareName(rename + 2), -1) > index
        && script.actions().stream().skip(index + 1L).anyMatch(later -> givesName(later, name));
  }

  private static boolean givesName(Action action, String table) {
    if (action.starts("CREATE", "TABLE")) {
      return action.bareName(action.skip(2, "IF", "NOT", "EXISTS")).equals(table);
    }
    int rename = action.find("RENAME", "TO");
    return action.starts("ALTER", "TABLE")
        && rename > 0
        && action.bareName(rename + 2).equals(table);
  }

  private void set(Action action) throws SQLException {
    String pragma = action.bareName(1);
    if (pragma.equals("foreign_keys")) {
      keysWanted =
          Set.of("on", "1", "true", "yes").contains(action.bareName(action.nameEnd(1) + 1));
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
  public void runStep(int index, Runnable code) throws SQLException {
    keyActions.enable(keysWanted);
    // setAutoCommit would send a BEGIN of its own; this only tells the driver that one is open.
    SQLiteConnectionConfig driver =
        session.connection().unwrap(SQLiteConnection.class).getConnectionConfig();
    driver.setAutoCommit(false);
    try {
      code.run();
    } finally {
      driver.setAutoCommit(true);
    }
  }

  @Override
  public void leave(boolean finished) throws SQLException {
    restorePragmas();
    keyActions.enable(false);
    if (finished) {
      dropTemporaryObjects();
    }
    if (before != null) {
      ForeignKeyCheck.of(session).requireNoWorseThan(before);
    }
  }

  @Override
  public void abandon() throws SQLException {
    restorePragmas();
    dropTemporaryObjects();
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

  private void dropTemporaryObjects() throws SQLException {
    for (String drop : session.texts(TEMPORARY_OBJECTS)) {
      if (!callersTemporaryObjects.contains(drop)) {
        session.execute(drop);
      }
    }
  }

  @Override
  public boolean canRetry(int index) {
    return script.action(index).find("INTO") < 0;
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
    executeWhenFree(action.sql());
    if (action.starts("PRAGMA")
        && Set.of("auto_vacuum", "page_size").contains(action.bareName(1))
        && session.isTrue("SELECT count(*) = 1 FROM main.sqlite_master WHERE type = 'table'")) {
      // These act at once only on an empty file, and the history table was there first.
      executeWhenFree("VACUUM");
    }
    if (index + 1 == script.size()) {
      dropTemporaryObjects();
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
        if (!SqliteBackend.meansBusy(e)
            || Thread.currentThread().isInterrupted()
            || TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) >= BUSY_SECONDS) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
      }
    }
  }
}

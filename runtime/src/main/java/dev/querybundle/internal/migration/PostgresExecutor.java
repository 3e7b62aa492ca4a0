package dev.querybundle.internal.migration;

import java.io.IOException;
import java.io.StringReader;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import org.postgresql.PGConnection;

/** Runs a script's actions on PostgreSQL. */
final class PostgresExecutor implements Backend.Executor {
  private static final String HAS_TEMPORARY_TABLES =
      "SELECT EXISTS (SELECT FROM pg_catalog.pg_class"
          + " WHERE relnamespace = pg_catalog.pg_my_temp_schema())";

  private final Session session;
  private final Script script;
  private final PostgresSettings settings;
  private final ConcurrentIndexes indexes;
  private final boolean hadTemporaryTables;

  PostgresExecutor(Session session, Script script) throws SQLException {
    this.session = session;
    this.script = script;
    this.settings = new PostgresSettings(session, script);
    this.indexes = new ConcurrentIndexes(session);
    this.hadTemporaryTables = session.isTrue(HAS_TEMPORARY_TABLES);
  }

  @Override
  public void enter(int first) throws SQLException {
    for (int i = 0; i < first; i++) {
      if (script.action(i).kind() == Action.Kind.SETTING) {
        run(i);
      }
    }
  }

  @Override
  public void run(int index) throws SQLException {
    Action action = script.action(index);
    switch (action.kind()) {
      case SKIPPED -> {}
      case BEGIN, ROLLBACK -> {
        for (String statement : script.savepointFor(index)) {
          session.execute(statement);
        }
      }
      case COMMIT -> {
        if (index + 1 < script.size()) {
          // Later DDL is refused while a table has deferred checks waiting.
          session.execute("SET CONSTRAINTS ALL IMMEDIATE");
          session.execute("SET CONSTRAINTS ALL DEFERRED");
        }
      }
      default -> {
        Optional<String> rows = script.copiedRows(index);
        if (rows.isPresent()) {
          copy(action.sql(), rows.get());
        } else if (action.starts("SET", "datestyle")) {
          setDateOrder(action);
        } else if (!isForLaterServer(action)) {
          session.execute(action.sql());
        }
      }
    }
  }

  /** From version 17 pg_dump switches off a timeout that earlier servers do not have. */
  private boolean isForLaterServer(Action action) throws SQLException {
    return action.starts("SET", "transaction_timeout")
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
  public void runStep(int index, Runnable code) throws SQLException {
    forgetPreparedStatements();
    code.run();
  }

  @Override
  public void leave(boolean finished) throws SQLException {
    // Deferred triggers should fire under the script's settings.
    session.execute("SET CONSTRAINTS ALL IMMEDIATE");
    settings.restore();
    if (finished) {
      discardTemporaryTables();
    }
    forgetPreparedStatements();
  }

  @Override
  public void abandon() throws SQLException {
    if (!script.isOnePart()) {
      discardTemporaryTables();
    }
    forgetPreparedStatements();
  }

  private void discardTemporaryTables() throws SQLException {
    if (!hadTemporaryTables) {
      session.execute("DISCARD TEMP");
    }
  }

  /** A statement prepared before DDL may fail after it. pgjdbc sees this, and prepares anew. */
  private void forgetPreparedStatements() throws SQLException {
    session.execute("DEALLOCATE ALL");
  }

  @Override
  public boolean canRetry(int index) {
    Action action = script.action(index);
    return ConcurrentIndexes.canRetry(action)
        || action.starts("VACUUM")
        || action.starts("CLUSTER")
        || action.starts("ALTER", "SYSTEM");
  }

  @Override
  public boolean failsWhole(int index) {
    Action action = script.action(index);
    return !action.starts("CALL") && !action.starts("DO") && action.find("DETACH") < 0;
  }

  @Override
  public boolean isFutile(int index) throws SQLException {
    enter(index);
    boolean futile = indexes.isSettled(script.action(index));
    settings.restore();
    return futile;
  }

  @Override
  public void runAlone(int index, boolean inDoubt) throws SQLException {
    try {
      enter(index);
      indexes.run(script.action(index), inDoubt);
    } catch (SQLException | RuntimeException e) {
      Session.after(e, settings::restore);
      throw e;
    }
    leave(index + 1 == script.size());
  }
}

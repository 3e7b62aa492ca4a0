package dev.querybundle.internal.migration.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.Backend;
import dev.querybundle.internal.migration.History;
import dev.querybundle.internal.migration.LiveTable;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.internal.script.sqlite.SqliteExecutor;
import dev.querybundle.spi.Table;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Migrations on SQLite, where the lock is the database's write lock. Foreign keys are off in each
 * of our transactions, or dropping a table in a rebuild would delete its child rows.
 */
public final class SqliteBackend implements Backend {

  /** An INTEGER PRIMARY KEY is the rowid if no index had to be made for it. */
  private static final String FIELDS =
      """
      SELECT name, type, "notnull" OR is_rowid,
        upper(coalesce(dflt_value, 'NULL')) <> 'NULL' OR hidden > 1 OR is_rowid
      FROM (SELECT *, pk > 0 AND NOT EXISTS (
              SELECT 1 FROM pragma_index_list(?1, ?2) WHERE origin = 'pk') AS is_rowid
            FROM pragma_table_xinfo(?1, ?2))
      """;

  private final OneOffSql session;
  private boolean inTransaction;
  private boolean keysWereOn;
  private @Nullable LockFile held;

  public SqliteBackend(OneOffSql session) {
    this.session = session;
  }

  @Override
  public OneOffSql session() {
    return session;
  }

  @Override
  public String home() {
    return "main";
  }

  @Override
  public String qualified(String table) {
    return "main." + table;
  }

  @Override
  public List<String> tables() throws SQLException {
    return session.texts(
        "SELECT name FROM main.sqlite_master WHERE type IN ('table', 'view')"
            + " AND name NOT GLOB 'sqlite_*' ORDER BY name");
  }

  @Override
  public List<String> tablesElsewhere(List<Table> compiled) {
    return List.of();
  }

  @Override
  public void createHistory(String definition) throws SQLException {
    session.execute("CREATE TABLE " + History.TABLE + definition);
  }

  @Override
  public Optional<LiveTable> describe(Table table) throws SQLException {
    if (!table.schema().isEmpty()
        && !session.isTrue(
            "SELECT true FROM pragma_database_list WHERE name = ? COLLATE NOCASE",
            table.schema())) {
      return Optional.empty();
    }
    List<Table.Field> fields;
    try {
      fields =
          session.list(
              FIELDS,
              row ->
                  new Table.Field(
                      row.getString(1),
                      row.getString(2),
                      row.getBoolean(3),
                      row.getBoolean(4),
                      List.of()),
              table.name(),
              table.schema().isEmpty() ? null : table.schema());
    } catch (SQLException e) {
      // A view whose table or column is gone cannot be described, and is as good as missing.
      if (table.view() && OneOffSql.orEmpty(e.getMessage()).contains("no such ")) {
        return Optional.empty();
      }
      throw e;
    }
    // A SQLite trigger cannot change the row that is being inserted.
    return fields.isEmpty() ? Optional.empty() : Optional.of(new LiveTable(fields, false));
  }

  @Override
  public boolean inCallersTransaction() throws SQLException {
    if (!session.connection().getAutoCommit()) {
      return true;
    }
    try {
      session.execute("BEGIN");
    } catch (SQLException e) {
      if (OneOffSql.orEmpty(e.getMessage()).contains("within a transaction")) {
        return true;
      }
      throw e;
    }
    session.execute("ROLLBACK");
    return false;
  }

  @Override
  public boolean tryBegin() throws SQLException {
    keysWereOn = session.isTrue("PRAGMA foreign_keys");
    // Inside a transaction this would silently do nothing.
    session.execute("PRAGMA foreign_keys = OFF");
    try {
      session.execute("BEGIN IMMEDIATE");
    } catch (SQLException e) {
      OneOffSql.after(e, this::ended);
      if (isBusy(e)) {
        return false;
      }
      throw e;
    }
    inTransaction = true;
    return true;
  }

  @Override
  public boolean tryCommit() throws SQLException {
    try {
      session.execute("COMMIT");
    } catch (SQLException e) {
      if (isBusy(e)) {
        return false;
      }
      throw e;
    }
    ended();
    return true;
  }

  @Override
  public void rollback() throws SQLException {
    if (!inTransaction) {
      return;
    }
    try {
      session.execute("ROLLBACK");
    } catch (SQLException e) {
      // After some errors, such as a full disk, SQLite has rolled back by itself.
      if (!OneOffSql.orEmpty(e.getMessage()).contains("no transaction is active")) {
        throw e;
      }
    }
    ended();
  }

  private void ended() throws SQLException {
    inTransaction = false;
    if (keysWereOn) {
      session.execute("PRAGMA foreign_keys = ON");
    }
  }

  @Override
  public boolean canHold() {
    return true;
  }

  @Override
  public boolean tryHold() throws SQLException {
    String file = session.text("SELECT file FROM pragma_database_list WHERE name = 'main'");
    if (held == null && !file.isEmpty()) {
      held = LockFile.tryLock(file).orElse(null);
    }
    return held != null || file.isEmpty();
  }

  @Override
  public void release() throws SQLException {
    LockFile file = held;
    if (file == null) {
      return;
    }
    held = null;
    try (file) {
      // Rivals open the file only under the write lock, so only then is it safe to delete.
      if (tryBegin()) {
        file.delete();
        rollback();
      }
    }
  }

  @Override
  public boolean isBusy(SQLException failure) {
    return SqliteExecutor.meansBusy(failure);
  }

  @Override
  public ScriptExecutor executor(Script script) throws SQLException {
    return new SqliteExecutor(session, script, true);
  }
}

package dev.querybundle.internal.migration.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.Backend;
import dev.querybundle.internal.migration.History;
import dev.querybundle.internal.migration.LiveTable;
import dev.querybundle.internal.migration.MigrationErrors;
import dev.querybundle.internal.script.Script;
import dev.querybundle.internal.script.ScriptExecutor;
import dev.querybundle.internal.script.postgres.PostgresExecutor;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.spi.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** Migrations on PostgreSQL, where the lock is an advisory lock. */
public final class PostgresBackend implements Backend {
  /** The lock's key: "QBundle1" in ASCII. */
  private static final long LOCK = 0x5142756E646C6531L;

  /**
   * The history is in the current schema, or later on the path if a migration has since made a
   * schema or a default that comes first. A path that the client chose is taken for another
   * tenant's unless the history was made under the same one. A new default may also leave out the
   * schema in which this role made its history.
   */
  private static final String HOME =
      """
      SELECT coalesce(
        (SELECT n.nspname
         FROM pg_catalog.unnest(pg_catalog.current_schemas(false)) WITH ORDINALITY p(name, rank)
         JOIN pg_catalog.pg_namespace n ON n.nspname = p.name
         JOIN pg_catalog.pg_class c ON c.relnamespace = n.oid AND c.relname = 'querybundle_history'
         JOIN pg_catalog.pg_settings s ON s.name = 'search_path'
         WHERE p.rank = 1 OR s.source NOT IN ('client', 'session')
            OR pg_catalog.obj_description(c.oid, 'pg_class') = 'search_path: ' || s.setting
         ORDER BY p.rank LIMIT 1),
        (SELECT n.nspname FROM pg_catalog.pg_class c
         JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
         JOIN pg_catalog.pg_settings s ON s.name = 'search_path'
         WHERE c.relname = 'querybundle_history' AND pg_catalog.pg_get_userbyid(c.relowner) = current_user
           AND s.source IN ('database', 'user', 'database user')
           AND pg_catalog.obj_description(c.oid, 'pg_class') = 'search_path: ' || s.boot_val
         ORDER BY c.oid LIMIT 1),
        pg_catalog.current_schema())
      """;

  private static final String TABLES =
      """
      SELECT %s FROM pg_catalog.pg_class c
      JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE n.nspname %s ? AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT EXISTS (
        SELECT FROM pg_catalog.pg_depend d
        WHERE d.classid = 'pg_catalog.pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')
      ORDER BY 1
      """;

  private final OneOffSql session;
  private @Nullable String home;
  private boolean inTransaction;
  private boolean holding;

  public PostgresBackend(OneOffSql session) {
    this.session = session;
  }

  @Override
  public OneOffSql session() {
    return session;
  }

  @Override
  public String home() throws SQLException {
    if (home == null) {
      home = session.text(HOME);
    }
    return home;
  }

  @Override
  public String qualified(String table) throws SQLException {
    return Names.quoted(home()) + "." + table;
  }

  @Override
  public List<String> tables() throws SQLException {
    return session.texts(TABLES.formatted("c.relname", "="), home());
  }

  @Override
  public List<String> tablesElsewhere(List<Table> compiled) throws SQLException {
    // Tenants, each with a history in its own schema, may share tables.
    if (session.isTrue("SELECT true FROM pg_catalog.pg_class WHERE relname = ?", History.TABLE)) {
      return List.of();
    }
    Set<String> names =
        Set.copyOf(compiled.stream().map(table -> table.schema() + "." + table.name()).toList());
    return session.texts(TABLES.formatted("n.nspname || '.' || c.relname", "<>"), home()).stream()
        .filter(names::contains)
        .toList();
  }

  @Override
  public List<String> namesakes(String table) throws SQLException {
    return session.texts(
        """
        SELECT c.oid::regclass FROM pg_catalog.pg_class c, pg_catalog.pg_settings s
        WHERE c.relname = ? AND s.name = 'search_path' AND s.source NOT IN ('client', 'session')
          AND pg_catalog.has_schema_privilege(c.relnamespace, 'USAGE') AND pg_catalog.has_table_privilege(c.oid, 'SELECT')
        """,
        table);
  }

  @Override
  public void createHistory(String definition) throws SQLException {
    if (home().isEmpty()) {
      throw MigrationErrors.refused(
          "no schema on the search_path exists and may be used, so the history has no place;"
              + " create the schema first");
    }
    String table = qualified(History.TABLE);
    session.execute("CREATE TABLE " + table + definition);
    String path =
        session.text("SELECT quote_literal('search_path: ' || current_setting('search_path'))");
    session.execute("COMMENT ON TABLE " + table + " IS " + path);
  }

  @Override
  public Optional<LiveTable> describe(Table table) throws SQLException {
    return PostgresTables.describe(session, table);
  }

  @Override
  public boolean inCallersTransaction() throws SQLException {
    if (!session.connection().getAutoCommit()) {
      return true;
    }
    // JDBC does not see a BEGIN sent as SQL, but a local setting outlives its statement only then.
    session.execute("SELECT pg_catalog.set_config('querybundle.probe', 'open', true)");
    return session.text("SELECT current_setting('querybundle.probe', true)").equals("open");
  }

  @Override
  public boolean tryBegin() throws SQLException {
    session.connection().setAutoCommit(false);
    inTransaction = true;
    // At a higher level the snapshot would be older than the lock, and miss a rival's last commit.
    session.execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
    if (session.isTrue("SELECT pg_catalog.pg_try_advisory_xact_lock(" + LOCK + ")")) {
      return true;
    }
    rollback();
    return false;
  }

  @Override
  public boolean tryCommit() throws SQLException {
    session.connection().commit();
    inTransaction = false;
    session.connection().setAutoCommit(true);
    return true;
  }

  @Override
  public void rollback() throws SQLException {
    if (inTransaction) {
      inTransaction = false;
      session.connection().rollback();
      session.connection().setAutoCommit(true);
    }
  }

  /** A pooler greets its client with a process id of its own making. */
  @Override
  public boolean canHold() throws SQLException {
    Connection connection = session.connection();
    return !connection.isWrapperFor(PGConnection.class)
        || session.isTrue(
            "SELECT pg_catalog.pg_backend_pid() = ?",
            connection.unwrap(PGConnection.class).getBackendPID());
  }

  @Override
  public boolean tryHold() throws SQLException {
    holding = holding || session.isTrue("SELECT pg_catalog.pg_try_advisory_lock(" + LOCK + ")");
    return holding;
  }

  @Override
  public void release() throws SQLException {
    if (holding) {
      holding = false;
      session.execute("SELECT pg_catalog.pg_advisory_unlock(" + LOCK + ")");
    }
  }

  @Override
  public boolean isBusy(SQLException failure) {
    return false;
  }

  @Override
  public ScriptExecutor executor(Script script) throws SQLException {
    return new PostgresExecutor(session, script);
  }
}

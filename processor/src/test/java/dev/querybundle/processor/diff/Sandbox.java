package dev.querybundle.processor.diff;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.processor.diff.plan.Intent;
import dev.querybundle.processor.diff.plan.SchemaState;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A database for the diff's tests, which describes itself without the diff's help. */
final class Sandbox implements AutoCloseable {
  private static final Deque<Connection> IDLE_POSTGRES = new ArrayDeque<>();

  private static final String SQLITE_OUTLINE =
      """
      SELECT m.name, c.cid, c.name, upper(c.type), c."notnull", c.dflt_value, c.pk, c.hidden
        FROM sqlite_schema m, pragma_table_xinfo(m.name) c WHERE m.name NOT LIKE 'sqlite%';
      SELECT m.name, CASE i.origin WHEN 'c' THEN i.name END, i."unique", i.partial, c.seqno, c.name
        FROM sqlite_schema m, pragma_index_list(m.name) i, pragma_index_info(i.name) c;
      SELECT m.name, k."table", k."from", k."to", k.on_delete
        FROM sqlite_schema m, pragma_foreign_key_list(m.name) k;
      SELECT type, name, length(replace(sql, 'CHECK', 'CHECK.')) - length(sql), sql LIKE '%AUTOINCREMENT%'
        FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'""";
  private static final String POSTGRES_OUTLINE =
      """
      SELECT table_name, column_name, udt_name, domain_name, character_maximum_length, numeric_precision,
          is_nullable, column_default, identity_generation, generation_expression
        FROM information_schema.columns WHERE table_schema IN ('public', 'audit');
      SELECT replace(replace(indexdef, '(', ''), ')', '') FROM pg_indexes WHERE schemaname = 'public';
      SELECT conrelid::regclass, conname, contype, confrelid::regclass, confdeltype
        FROM pg_constraint WHERE connamespace = 'public'::regnamespace AND contype <> 'n';
      SELECT relname, relkind, relrowsecurity, obj_description(oid) FROM pg_class WHERE relnamespace = 'public'::regnamespace;
      SELECT viewname, definition FROM pg_views WHERE schemaname = 'public';
      SELECT enumtypid::regtype, array_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum GROUP BY 1;
      SELECT proname, prosrc FROM pg_proc WHERE pronamespace = 'public'::regnamespace;
      SELECT tgname, tgenabled FROM pg_trigger WHERE NOT tgisinternal;
      SELECT policyname, qual FROM pg_policies""";

  private final Dialect dialect;
  private final Connection connection;

  Sandbox(Dialect dialect, String schema) throws SQLException {
    this.dialect = dialect;
    if (dialect == Dialect.SQLITE) {
      connection = DriverManager.getConnection("jdbc:sqlite::memory:");
    } else if (IDLE_POSTGRES.isEmpty()) {
      connection = DriverManager.getConnection(TestDatabases.postgres().newDatabase());
    } else {
      connection = IDLE_POSTGRES.pop();
    }
    migrate(schema);
  }

  static DerivedMigration diff(Dialect dialect, String current, String wanted, Intent intent)
      throws SQLException {
    try (Sandbox from = new Sandbox(dialect, current);
        Sandbox to = new Sandbox(dialect, wanted)) {
      return SchemaDiff.between(from.connection, to.snapshot(), dialect, intent);
    }
  }

  static List<String> outlineOf(Dialect dialect, String schema) throws SQLException {
    try (Sandbox sandbox = new Sandbox(dialect, schema)) {
      return sandbox.outline();
    }
  }

  SchemaState snapshot() throws SQLException {
    return SchemaDiff.read(connection, dialect);
  }

  DerivedMigration nonBlocking(DerivedMigration migration, Intent intent) throws SQLException {
    return NonBlocking.of(migration, connection, intent);
  }

  String dump() throws SQLException {
    return SchemaDump.of(snapshot(), AccessRules.in(List.of(), dialect));
  }

  /** Runs a script in one transaction. */
  void migrate(String script) throws SQLException {
    execute("BEGIN");
    try {
      execute(script);
      execute("COMMIT");
    } catch (SQLException e) {
      execute("ROLLBACK");
      throw new SQLException(e.getMessage() + "\n" + script, e);
    }
  }

  void execute(String script) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (ScriptStatement each : ScriptStatement.split(script, dialect)) {
        statement.execute(each.sql());
      }
    }
  }

  /** Each row of each query, with bars between its values. */
  List<String> rows(String queries) throws SQLException {
    List<String> rows = new ArrayList<>();
    for (String query : queries.split(";", -1)) {
      try (Statement statement = connection.createStatement();
          ResultSet row = statement.executeQuery(query)) {
        while (row.next()) {
          List<String> values = new ArrayList<>();
          for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
            values.add(row.getString(i));
          }
          rows.add(String.join("|", values));
        }
      }
    }
    return rows;
  }

  List<String> outline() throws SQLException {
    return rows(dialect == Dialect.SQLITE ? SQLITE_OUTLINE : POSTGRES_OUTLINE).stream()
        // When the server rebuilds an index it moves an IN list's cast from the array to its items.
        .map(row -> row.replace("varying::text", "varying").replace("]::text[]", "]"))
        .sorted()
        .toList();
  }

  @Override
  public void close() throws SQLException {
    if (dialect == Dialect.SQLITE) {
      connection.close();
    } else {
      // Emptying a database is several times quicker than creating one.
      execute(
          """
          ROLLBACK; DISCARD TEMP; DROP SCHEMA IF EXISTS audit CASCADE; DROP SCHEMA public CASCADE;
          CREATE SCHEMA public""");
      IDLE_POSTGRES.push(connection);
    }
  }
}

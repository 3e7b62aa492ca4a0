package dev.querybundle.internal.migration.postgres;

import dev.querybundle.internal.migration.LiveTable;
import dev.querybundle.internal.script.ScriptConnection;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.spi.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Reads a live PostgreSQL table's shape from the catalog. */
final class PostgresTables {
  /** Bits 2 and 4 of a trigger's type mean BEFORE and INSERT; a rule's event 3 is INSERT. */
  private static final String FILLS =
      """
      SELECT EXISTS (SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = c.oid AND tgtype & 6 = 6)
          OR EXISTS (SELECT FROM pg_catalog.pg_rewrite WHERE ev_class = c.oid AND ev_type = '3')
      FROM pg_catalog.pg_class c
      WHERE c.oid = pg_catalog.to_regclass(?) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
      """;

  /**
   * A column is never null only if that holds in every table that inherits it. A domain, at any
   * depth, has its base type's labels.
   */
  private static final String FIELDS =
      """
      WITH RECURSIVE family (member) AS (
        SELECT pg_catalog.to_regclass(?)::oid
        UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN family ON inhparent = member),
      unsure AS (
        SELECT a.attname FROM family
        JOIN pg_catalog.pg_class c ON c.oid = member
        JOIN pg_catalog.pg_attribute a ON a.attrelid = member
        WHERE NOT a.attnotnull OR c.relkind = 'f' OR EXISTS (
          SELECT FROM pg_catalog.pg_constraint k
          WHERE k.conrelid = member AND k.contype = 'n' AND k.conkey[1] = a.attnum
            AND NOT k.convalidated))
      SELECT a.attname, pg_catalog.format_type(a.atttypid, a.atttypmod),
        a.attname NOT IN (SELECT attname FROM unsure),
        a.atthasdef OR a.attidentity <> '' OR t.typdefault IS NOT NULL,
        ARRAY(
          WITH RECURSIVE bases (type) AS (
            SELECT a.atttypid
            UNION SELECT typbasetype FROM pg_catalog.pg_type JOIN bases ON oid = type)
          SELECT enumlabel::text FROM pg_catalog.pg_enum JOIN bases ON enumtypid = type
          ORDER BY enumsortorder)
      FROM pg_catalog.pg_attribute a JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
      WHERE a.attrelid = pg_catalog.to_regclass(?) AND a.attnum > 0 AND NOT a.attisdropped
      ORDER BY a.attnum
      """;

  private PostgresTables() {}

  static Optional<LiveTable> describe(ScriptConnection session, Table table) throws SQLException {
    String name =
        (table.schema().isEmpty() ? "" : Names.quoted(table.schema()) + ".")
            + Names.quoted(table.name());
    List<Boolean> fills = session.list(FILLS, row -> row.getBoolean(1), name);
    return fills.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new LiveTable(session.list(FIELDS, PostgresTables::field, name, name), fills.get(0)));
  }

  private static Table.Field field(ResultSet row) throws SQLException {
    return new Table.Field(
        row.getString(1),
        row.getString(2),
        row.getBoolean(3),
        row.getBoolean(4),
        List.of((String[]) row.getArray(5).getArray()));
  }
}

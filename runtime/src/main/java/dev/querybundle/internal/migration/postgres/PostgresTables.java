package dev.querybundle.internal.migration.postgres;

import dev.querybundle.internal.catalog.PostgresColumnRules;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.migration.LiveTable;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.spi.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Reads a live PostgreSQL table's shape from the catalog. */
final class PostgresTables {
  private static final String FAMILY =
      PostgresColumnRules.with("ARRAY[pg_catalog.to_regclass(?)::oid]");

  private static final String FILLS =
      FAMILY
          + """
          SELECT c.oid IN (SELECT root FROM filled WHERE on_insert)
          FROM family JOIN pg_catalog.pg_class c ON c.oid = root AND root = member
          WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f')
          """;

  /** A domain, at any depth, has its base type's labels. */
  private static final String FIELDS =
      FAMILY
          + """
          SELECT a.attname, pg_catalog.format_type(a.atttypid, a.atttypmod),
            a.attname NOT IN (SELECT attname FROM nullable), %s,
            ARRAY(
              WITH RECURSIVE bases (type) AS (
                SELECT a.atttypid
                UNION SELECT typbasetype FROM pg_catalog.pg_type JOIN bases ON oid = type)
              SELECT enumlabel::text FROM pg_catalog.pg_enum JOIN bases ON enumtypid = type
              ORDER BY enumsortorder)
          FROM family JOIN pg_catalog.pg_attribute a ON a.attrelid = root AND root = member
          WHERE a.attnum > 0 AND NOT a.attisdropped
          ORDER BY a.attnum
          """
              .formatted(PostgresColumnRules.HAS_DEFAULT);

  private PostgresTables() {}

  static Optional<LiveTable> describe(OneOffSql session, Table table) throws SQLException {
    String name =
        (table.schema().isEmpty() ? "" : Names.quoted(table.schema()) + ".")
            + Names.quoted(table.name());
    List<Boolean> fills = session.list(FILLS, row -> row.getBoolean(1), name);
    return fills.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new LiveTable(session.list(FIELDS, PostgresTables::field, name), fills.get(0)));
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

package dev.querybundle.internal.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.jdbc.PlainInsert;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.spi.Kind;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A table that COPY fills exactly as inserts would.
 *
 * @param formats each slot's binary form
 */
record CopyTarget(String sql, List<CopyData.Format> formats) {
  /**
   * The columns of an ordinary table, unless it has what COPY skips or refuses (rules, row
   * security) or what could see that many rows are one statement: triggers, a foreign key to
   * itself, and defaults or checks that call the schema's own functions or read state.
   */
  private static final String COLUMNS =
      """
      SELECT a.attname,
        CASE WHEN t.typtype = 'e' THEN 'enum' WHEN t.typtype = 'd' THEN 'domain'
          WHEN t.typnamespace = 'pg_catalog'::regnamespace THEN t.typname::text ELSE '' END
      FROM pg_catalog.pg_class c
      JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
      JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
      WHERE c.oid = pg_catalog.to_regclass(?) AND c.relkind = 'r'
        AND NOT (c.relhasrules OR c.relrowsecurity OR c.relispartition)
        AND NOT EXISTS (SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal)
        AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint k WHERE k.conrelid = c.oid
          AND (k.confrelid = c.oid OR EXISTS (SELECT FROM pg_catalog.pg_depend
            WHERE classid = k.tableoid AND objid = k.oid AND refclassid = 'pg_proc'::regclass)))
        AND NOT EXISTS (SELECT FROM pg_catalog.pg_attrdef d WHERE d.adrelid = c.oid
          AND (pg_catalog.pg_get_expr(d.adbin, d.adrelid) ~ 'statement_timestamp|currval|lastval|current_query'
            OR EXISTS (SELECT FROM pg_catalog.pg_depend
              WHERE classid = d.tableoid AND objid = d.oid AND refclassid = 'pg_proc'::regclass)))
      ORDER BY a.attnum
      """;

  /** Null if some value would be converted on its way into a column of these types. */
  static @Nullable CopyTarget of(
      PlainInsert insert, Map<String, String> types, List<Binding> bindings) {
    List<String> names =
        insert.columns().isEmpty()
            ? List.copyOf(types.keySet())
            : insert.columns().stream().map(Token::postgresName).toList();
    StringJoiner sql =
        new StringJoiner(", ", "COPY " + tableOf(insert) + " (", ") FROM STDIN (FORMAT binary)");
    List<CopyData.Format> formats = new ArrayList<>();
    for (int i = 0; i < bindings.size(); i++) {
      CopyData.Format format = formatOf(bindings.get(i), types.getOrDefault(names.get(i), ""));
      if (format == null) {
        return null;
      }
      formats.add(format);
      sql.add(Names.quoted(names.get(i)));
    }
    return new CopyTarget(sql.toString(), formats);
  }

  static String tableOf(PlainInsert insert) {
    return insert.table().stream().map(Token::text).collect(Collectors.joining("."));
  }

  /**
   * The columns' types by name; none if the table could tell many rows at once from one by one, as
   * a domain's check might.
   */
  static Map<String, String> columnsOf(Connection connection, String table) throws SQLException {
    Map<String, String> types = new LinkedHashMap<>();
    new OneOffSql(connection)
        .list(COLUMNS, row -> types.put(row.getString(1), row.getString(2)), table);
    return types.containsValue("domain") ? Map.of() : types;
  }

  /** Null unless an insert would store the value as it is, with no conversion of note. */
  static CopyData.@Nullable Format formatOf(Binding binding, String column) {
    Kind kind = binding.slot().parameter().type().kind();
    String sent = binding.type() == null ? column : binding.type();
    boolean same = sent.equals(column);
    boolean text = kind == Kind.STRING || kind == Kind.JSON;
    boolean integer = kind == Kind.INTEGER && !binding.isCast();
    return switch (column) {
      case "int2" -> integer ? CopyData.Format.INT2 : null;
      case "int4" -> integer ? CopyData.Format.INT4 : null;
      case "int8" -> integer ? CopyData.Format.INT8 : null;
      case "text", "varchar", "bpchar" ->
          text && (same || sent.equals("text") || sent.equals("varchar"))
              ? CopyData.Format.TEXT
              : null;
      case "enum" -> text ? CopyData.Format.TEXT : null;
      case "json" -> text && same ? CopyData.Format.TEXT : null;
      case "jsonb" -> text && same ? CopyData.Format.JSONB : null;
      default -> same && column.equals(ownTypeOf(kind, column)) ? CopyData.Format.OWN : null;
    };
  }

  private static @Nullable String ownTypeOf(Kind kind, String column) {
    return kind == Kind.FLOAT && column.equals("float4") ? column : Binding.typeOf(kind, null);
  }
}

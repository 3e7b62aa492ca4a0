package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.catalog.PostgresColumnRules;
import dev.querybundle.processor.catalog.Relation;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads tables and views from the system catalogs, any number in three queries. */
final class RelationReader {
  private static final String FAMILY = PostgresColumnRules.with("?::oid[]");

  private static final String RELATIONS =
      FAMILY
          + """
          SELECT c.oid, c.relname, c.relkind, n.nspname, pg_table_is_visible(c.oid) AS visible,
            CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) ELSE '' END AS definition,
            c.oid IN (SELECT root FROM filled WHERE on_insert) AS on_insert,
            c.oid IN (SELECT root FROM filled WHERE on_update) AS on_update
          FROM family JOIN pg_class c ON c.oid = root AND root = member
          JOIN pg_namespace n ON n.oid = c.relnamespace
          """;

  // A domain's NOT NULL is no promise: an empty subquery or an outer join stores null past it.
  // It holds for the domains built on it too, and not for a value that an INSTEAD rule discards.
  private static final String COLUMNS =
      FAMILY
          + """
          , required (domain) AS (
            SELECT oid FROM pg_type WHERE typtype = 'd' AND typnotnull
            UNION
            SELECT t.oid FROM required JOIN pg_type t ON t.typbasetype = domain)
          SELECT a.attrelid, a.attname, a.atttypid, a.atttypmod,
            format_type(a.atttypid, a.atttypmod) AS declared,
            (a.attrelid, a.attname) NOT IN (TABLE nullable) AS not_null,
            a.atttypid IN (TABLE required) AND a.attrelid NOT IN (
              SELECT ev_class FROM pg_rewrite WHERE is_instead AND ev_type <> '1') AS domain_not_null,
            %s AS has_default,
            a.attgenerated <> '' OR a.attidentity = 'a' AS generated,
            CASE WHEN a.attndims > 1 THEN a.attndims ELSE 0 END AS dimensions
          FROM family JOIN pg_attribute a ON a.attrelid = root AND root = member
          WHERE a.attnum > 0 AND NOT a.attisdropped
          ORDER BY a.attrelid, a.attnum
          """
              .formatted(PostgresColumnRules.HAS_DEFAULT);

  // A key that refers to a partitioned table has a copy for each partition, which is left out.
  private static final String KEYS =
      """
      SELECT k.conrelid, k.contype,
        ARRAY(SELECT attname::text FROM unnest(k.conkey) WITH ORDINALITY u (num, place)
          JOIN pg_attribute ON attrelid = k.conrelid AND attnum = num ORDER BY place) AS columns,
        ARRAY(SELECT attname::text FROM unnest(k.confkey) WITH ORDINALITY u (num, place)
          JOIN pg_attribute ON attrelid = k.confrelid AND attnum = num ORDER BY place) AS referenced,
        coalesce(CASE WHEN pg_table_is_visible(c.oid) THEN '' ELSE n.nspname || '.' END
          || c.relname, '') AS target
      FROM pg_constraint k LEFT JOIN pg_class c ON c.oid = k.confrelid
      LEFT JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE k.conrelid IN (SELECT unnest(?::oid[])) AND k.contype IN ('p', 'f')
        AND NOT EXISTS (
          SELECT FROM pg_constraint p WHERE p.oid = k.conparentid AND p.conrelid = k.conrelid)
      ORDER BY k.conkey, target, k.confkey
      """;

  /** A relation with its schema's name, which the relation leaves out if it is on the path. */
  record Found(String schema, Relation relation) {}

  private record Column(long owner, Relation.Attribute attribute) {}

  private record Key(long owner, boolean primary, Relation.ForeignKey key) {}

  private final CatalogReader reader;
  private final PostgresTypes types;

  RelationReader(CatalogReader reader, PostgresTypes types) {
    this.reader = reader;
    this.types = types;
  }

  List<Found> read(List<String> oids) {
    if (oids.isEmpty()) {
      return List.of();
    }
    String wanted = "{" + String.join(",", oids) + "}";
    Map<Long, List<Column>> columns =
        reader.list(COLUMNS, this::column, wanted).stream()
            .collect(Collectors.groupingBy(Column::owner));
    Map<Long, List<Key>> keys =
        reader.list(KEYS, RelationReader::key, wanted).stream()
            .collect(Collectors.groupingBy(Key::owner));
    return reader.list(
        RELATIONS,
        row ->
            relation(
                row,
                columns.getOrDefault(row.getLong("oid"), List.of()),
                keys.getOrDefault(row.getLong("oid"), List.of())),
        wanted);
  }

  private static Found relation(ResultSet row, List<Column> columns, List<Key> keys)
      throws SQLException {
    Relation.Sort sort =
        switch (row.getString("relkind")) {
          case "v" -> Relation.Sort.VIEW;
          case "m" -> Relation.Sort.MATERIALIZED_VIEW;
          case "f" -> Relation.Sort.VIRTUAL;
          default -> Relation.Sort.TABLE;
        };
    return new Found(
        row.getString("nspname"),
        new Relation(
            row.getBoolean("visible") ? "" : row.getString("nspname"),
            row.getString("relname"),
            sort,
            row.getString("definition").strip().replaceFirst(";$", ""),
            columns.stream().map(Column::attribute).toList(),
            keys.stream()
                .filter(Key::primary)
                .flatMap(key -> key.key().columns().stream())
                .toList(),
            keys.stream().filter(key -> !key.primary()).map(Key::key).toList(),
            row.getBoolean("on_insert"),
            row.getBoolean("on_update")));
  }

  private Column column(ResultSet row) throws SQLException {
    return new Column(
        row.getLong("attrelid"),
        new Relation.Attribute(
            row.getString("attname"),
            row.getString("declared"),
            types.of(row.getLong("atttypid"), row.getInt("atttypmod")),
            row.getBoolean("not_null"),
            row.getBoolean("domain_not_null"),
            row.getBoolean("has_default"),
            row.getBoolean("generated"),
            /* hidden= */ false,
            /* guaranteed= */ true,
            row.getInt("dimensions")));
  }

  private static Key key(ResultSet row) throws SQLException {
    return new Key(
        row.getLong("conrelid"),
        row.getString("contype").equals("p"),
        new Relation.ForeignKey(
            CatalogReader.strings(row, "columns"),
            row.getString("target"),
            CatalogReader.strings(row, "referenced")));
  }
}

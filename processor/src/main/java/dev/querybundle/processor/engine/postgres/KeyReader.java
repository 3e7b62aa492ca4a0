package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.catalog.PostgresColumnRules;
import dev.querybundle.processor.catalog.Equality;
import dev.querybundle.processor.catalog.Keys;
import dev.querybundle.processor.catalog.Relation;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads a table's keys from the system catalogs. */
record KeyReader(CatalogReader reader) {
  private static final String TYPED =
      """
      WITH RECURSIVE wanted (id) AS (
        SELECT to_regclass(concat(quote_ident(nullif(?, '')) || '.', quote_ident(?)))),
      typed (num, type) AS (
        SELECT attnum, atttypid FROM wanted JOIN pg_attribute ON attrelid = id AND attnum > 0
        UNION
        SELECT num, typbasetype FROM typed JOIN pg_type t ON t.oid = type AND typtype = 'd')
      """;

  // An = of the schema's own that no index uses may mean anything.
  private static final String COLLATIONS =
      TYPED
          + """
      SELECT attname, CASE WHEN NOT collisdeterministic THEN attcollation::text ELSE '' END
      FROM wanted JOIN pg_attribute ON attrelid = id AND attnum > 0
      LEFT JOIN pg_collation c ON c.oid = attcollation
      WHERE attnum NOT IN (
        SELECT num FROM typed JOIN pg_operator o ON type IN (oprleft, oprright)
        WHERE oprname = '=' AND o.oid >= 16384 AND o.oid NOT IN (SELECT amopopr FROM pg_amop))
      """;

  // An index must hold every row at every moment, which leaves out the rows of a table that
  // inherits. Each of its terms must be a column, compared as the column itself is or more loosely.
  private static final String UNIQUE =
      TYPED
          + """
      SELECT array_agg(attname::text) AS columns
      FROM wanted JOIN pg_class t ON t.oid = id JOIN pg_index i ON indrelid = id
      CROSS JOIN generate_series(0, indnkeyatts - 1) place
      JOIN pg_opclass o ON o.oid = indclass[place]
      LEFT JOIN pg_attribute ON attrelid = id AND attnum = indkey[place]
      LEFT JOIN pg_collation c ON c.oid = attcollation
      WHERE indisunique AND indisvalid AND indimmediate AND indpred IS NULL AND indexprs IS NULL
        AND (relkind = 'p' OR id NOT IN (SELECT inhparent FROM pg_inherits))
      GROUP BY indexrelid
      HAVING bool_and(
        (collisdeterministic IS NOT FALSE OR attcollation = indcollation[place])
        AND opcdefault AND NOT EXISTS (
          SELECT FROM typed JOIN pg_opclass own ON own.opcintype = type
          WHERE num = attnum AND own.opcdefault AND own.opcmethod = o.opcmethod AND own.oid <> o.oid))
      """;

  private static final String DIVERTED =
      PostgresColumnRules.with(
              "ARRAY[to_regclass(concat(quote_ident(nullif(?, '')) || '.', quote_ident(?)))::oid]")
          + """
      SELECT 1 FROM family JOIN pg_class c ON c.oid = member
      WHERE relkind = 'f' OR root IN (SELECT ev_class FROM pg_rewrite)
      """;

  Keys keys(Relation table) {
    Map<String, String> collations =
        reader
            .list(
                COLLATIONS,
                row -> Map.entry(row.getString(1), row.getString(2)),
                table.schema(),
                table.name())
            .stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    Map<String, Equality> equalities = new HashMap<>();
    for (Relation.Attribute column : table.columns()) {
      String collation = collations.get(column.name());
      if (collation != null && column.type() != null) {
        equalities.put(
            column.name(),
            new Equality(Equality.family(Dialect.POSTGRESQL, column.type().name()), collation));
      }
    }
    return new Keys(
        equalities,
        reader.list(
            UNIQUE, row -> CatalogReader.strings(row, "columns"), table.schema(), table.name()));
  }

  boolean divertsWrites(Relation table) {
    return !reader.texts(DIVERTED, table.schema(), table.name()).isEmpty();
  }
}

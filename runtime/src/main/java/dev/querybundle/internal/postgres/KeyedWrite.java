package dev.querybundle.internal.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.jdbc.Batch;
import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.jdbc.PlainInsert;
import dev.querybundle.internal.sql.Token;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.spi.Kind;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs many calls of one of these as a single statement over arrays:
 *
 * <pre>
 * UPDATE table [alias] SET column = value, … WHERE column = slot AND …
 * DELETE FROM table [alias] WHERE column = slot AND …
 * INSERT INTO table [AS alias] (columns) VALUES (value, …) ON CONFLICT (columns) DO UPDATE SET column = value, …
 * </pre>
 *
 * A value is a slot, a constant, a column of the same row, or a sum of those. No call can then see
 * another's work, provided that each has its own key and that no unique column changes. An array
 * has the type that a single call's value has, so the server converts both alike.
 */
final class KeyedWrite implements Batch {
  /**
   * The columns of a unique index among those matched, of types whose values are equal only if
   * Java's are. None if the table has children, if a unique or exclusion index may see a change, if
   * a delete may reach another table, or if an insert draws on a sequence, which a second attempt
   * would find advanced. None too if the planner takes the table for so small that it would pair
   * each row with every item. With the values hidden from it, the server keeps this query's plan.
   * OFFSET 0 stops it from hashing a whole catalog.
   */
  private static final String KEY =
      """
      WITH w (id, changed, matched, inserted) AS MATERIALIZED (SELECT pg_catalog.to_regclass(?), ?::name[], ?::name[], ?::name[])
      SELECT pg_catalog.unnest((SELECT pg_catalog.array_agg(attname) FROM pg_catalog.pg_index
        CROSS JOIN unnest(indkey, indcollation) k (num, coll)
        LEFT JOIN pg_catalog.pg_attribute ON attrelid = id AND attnum = num AND attcollation = coll
          AND attname = ANY (matched) AND atttypid = ANY ('{int2,int4,int8,text,varchar,uuid,date}'::regtype[])
          AND (coll = 0 OR (SELECT collisdeterministic FROM pg_catalog.pg_collation WHERE oid = coll))
        WHERE indrelid = id AND indisunique AND indisvalid AND indpred IS NULL AND coll IS NOT NULL
        GROUP BY indexrelid HAVING pg_catalog.every(attname IS NOT NULL) LIMIT 1))
      FROM w WHERE pg_catalog.current_setting('enable_seqscan')::bool
        AND pg_catalog.current_setting('enable_hashjoin')::bool AND pg_catalog.current_setting('enable_mergejoin')::bool
        AND (inserted <> '{}' OR (SELECT relpages = 0 OR reltuples < 0
          OR reltuples * pg_catalog.pg_relation_size(id) / 8192 >= 100::float8 * relpages FROM pg_catalog.pg_class WHERE oid = id))
        AND NOT EXISTS (SELECT FROM pg_catalog.pg_inherits WHERE inhparent = id)
        AND (changed <> '{}' OR NOT EXISTS (SELECT FROM pg_catalog.pg_constraint WHERE confrelid = id))
        AND NOT EXISTS (SELECT FROM pg_catalog.pg_attribute WHERE attrelid = id
          AND ((attname = ANY (changed) OR attgenerated <> '')
            AND EXISTS (SELECT FROM pg_catalog.pg_index WHERE indrelid = id AND (indisunique OR indisexclusion)
              AND (attnum = ANY (indkey) OR EXISTS (SELECT FROM pg_catalog.pg_depend
                WHERE classid = 'pg_class'::regclass AND objid = indexrelid AND refobjsubid = attnum OFFSET 0)))
          OR inserted <> '{}' AND attname <> ALL (inserted)
            AND (attidentity <> '' OR EXISTS (SELECT FROM pg_catalog.pg_attrdef
              WHERE adrelid = id AND adnum = attnum AND pg_catalog.pg_get_expr(adbin, id) ~ 'nextval'))) OFFSET 0)
      """;

  private final PostgresSession session;
  private final PostgresCommand command;
  private final List<Binding> bindings;
  private final List<String> changed = new ArrayList<>();
  private final List<String> matched = new ArrayList<>();
  private final List<String> inserted = new ArrayList<>();

  /** The names that must be columns: {@code t.f} may also call a function. */
  private final List<String> operands = new ArrayList<>();

  /** The column that each slot is stored in or compared with; empty in a sum. */
  private final List<String> slotColumns = new ArrayList<>();

  private final List<Binding> key = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private String table = "";

  KeyedWrite(PostgresSession session, PostgresCommand command, List<Binding> bindings) {
    this.session = session;
    this.command = command;
    this.bindings = bindings;
  }

  /** Whether the statement, given as the driver's SQL around its slots, has one of the forms. */
  boolean recognise(List<String> runs) {
    Tokens sql = Tokens.of(String.join(PlainInsert.SLOT, runs), Dialect.POSTGRESQL);
    int name = sql.startWith("UPDATE") ? 1 : 2;
    table = sql.dottedName(name);
    int at = sql.skip(sql.nameEnd(name), "AS");
    at += sql.at(at, "SET|WHERE|(") ? 0 : 1;
    int source = sql.until(at, "WHERE|ON");
    int values = sql.closing(at) + 1;
    boolean upsert = sql.startWith("INSERT");
    boolean known;
    if (upsert) {
      int action = sql.closing(source + 2) + 1;
      known =
          readNames(sql, at, inserted)
              && sql.at(values, "VALUES", "(")
              && sql.closing(values + 1) + 1 == source
              && readNames(sql, source + 2, matched)
              && sql.at(action, "DO", "UPDATE", "SET")
              && readPairs(sql.from(action + 3), ",", changed)
              // The arrays are out of DO UPDATE's reach.
              && slotColumns.isEmpty();
      List<Tokens> row = sql.items(values + 1);
      for (int i = 0; known && i < inserted.size(); i++) {
        known = i < row.size() && readValue(row.get(i), inserted.get(i));
      }
    } else {
      known =
          (name == 1
                  ? readPairs(sql.slice(at + 1, source), ",", changed)
                  : sql.startWith("DELETE") && at == source)
              && readPairs(sql.from(source + 1), "AND", matched);
    }
    int slot = 0;
    for (int i = 0; i < sql.size(); i++) {
      String word = sql.get(i).text();
      if (sql.get(i).kind() == Token.Kind.PARAMETER) {
        word = "querybundle_rows.querybundle_" + slot++;

      } else if (i == source) {
        text.append(upsert || name == 1 ? " FROM" : " USING").append(" querybundle_rows");
      } else if (upsert && (i == values || i == values + 1 || i == source - 1)) {
        word = i == values ? "SELECT" : "";
      }
      text.append(' ').append(word);
    }
    return known && slot > 0 && slot == bindings.size() && !table.matches("(?i)only|.*&\".*");
  }

  private static boolean readNames(Tokens sql, int open, List<String> names) {
    for (Tokens item : sql.items(open)) {
      names.add(item.name(0));
    }
    return PlainInsert.afterNames(sql, open) > open;
  }

  /** Reads assignments, or else comparisons with a slot. */
  private boolean readPairs(Tokens sql, String separator, List<String> columns) {
    boolean assigns = separator.equals(",");
    int equals = assigns ? 1 : sql.nameEnd(0);
    int end = sql.until(0, separator);
    Tokens value = sql.slice(equals + 1, end);
    String column = sql.name(equals - 1);
    columns.add(column);
    operands.add(column);
    return sql.at(equals, "=")
        && (assigns || PlainInsert.isSlot(value))
        && readValue(value, column)
        && (end == sql.size() || readPairs(sql.from(end + 1), separator, columns));
  }

  private boolean readValue(Tokens value, String column) {
    int sign = value.until(1, "+|-");
    if (sign < value.size()) {
      return readValue(value.slice(0, sign), "") && readValue(value.from(sign + 1), "");
    }
    if (PlainInsert.isSlot(value)) {
      slotColumns.add(column);
    } else if (!PlainInsert.isConstant(value)) {
      operands.add(value.name(value.size() - 1));
      return value.nameEnd(0) == value.size();
    }
    return true;
  }

  /** Whether the live table could not tell the one statement from many with different keys. */
  boolean prove() throws SQLException {
    Map<String, String> types = CopyTarget.columnsOf(session.connection(), table);
    for (String operand : operands) {
      if (types.getOrDefault(operand, "").isEmpty()) {
        return false;
      }
    }
    StringBuilder arrays = new StringBuilder("WITH querybundle_rows AS (SELECT");
    for (int i = 0; i < bindings.size(); i++) {
      Binding binding = bindings.get(i);
      String column = types.getOrDefault(slotColumns.get(i), "");
      String type = binding.type() == null ? column : binding.type();
      Kind kind = binding.slot().parameter().type().kind();
      boolean label = binding.isOfSchemaType() && column.equals("enum");
      if (kind == Kind.ARRAY
          || kind == Kind.ANY
          || type.endsWith("]")
          || !(label || Binding.asText(type) == Binding.Way.TYPED)) {
        return false;
      }
      arrays.append(i == 0 ? "" : ",");
      arrays.append(" pg_catalog.unnest(?::").append(type).append("[]) querybundle_").append(i);
    }
    text.insert(0, arrays.append(')').toString());
    for (String column :
        new OneOffSql(session.connection())
            .texts(
                KEY,
                table,
                PostgresText.of(changed),
                PostgresText.of(matched),
                PostgresText.of(inserted))) {
      int slot = slotColumns.indexOf(column);
      if (slot < 0
          || CopyTarget.formatOf(bindings.get(slot), types.getOrDefault(column, "")) == null) {
        return false;
      }
      key.add(bindings.get(slot));
    }
    return !key.isEmpty();
  }

  boolean repeatsKey(List<@Nullable Object[]> chunk) {
    Set<List<@Nullable Object>> seen = new HashSet<>(chunk.size() * 2);
    for (@Nullable Object[] values : chunk) {
      List<@Nullable Object> parts = new ArrayList<>(key.size());
      for (Binding part : key) {
        parts.add(part.slot().valueIn(values));
      }
      if (!seen.add(parts)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long run(List<@Nullable Object[]> chunk) throws SQLException {
    try (PreparedStatement statement = command.freshStatement(session, text.toString())) {
      for (int i = 0; i < bindings.size(); i++) {
        // The driver sends either in binary, which spares both sides the quoting.
        Binding binding = bindings.get(i);
        boolean integers =
            binding.slot().parameter().type().kind() == Kind.INTEGER
                && !binding.isCast()
                && !binding.isLiteral();
        @Nullable Object[] items = integers ? new Long[chunk.size()] : new String[chunk.size()];
        for (int row = 0; row < items.length; row++) {
          Object value = binding.slot().valueIn(chunk.get(row));
          items[row] = integers || value == null ? value : PostgresText.of(value);
        }
        statement.setObject(i + 1, items);
      }
      return statement.executeLargeUpdate();
    }
  }
}

package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.catalog.PostgresTypeNames;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Maps the server's types to the format's. */
final class PostgresTypes {
  /** The type modifier of a type that has none. */
  static final int UNMODIFIED = -1;

  private static final String TYPE =
      """
      SELECT t.typtype, t.typname, t.typbasetype, t.typtypmod,
        t.typnamespace = 'pg_catalog'::regnamespace AS built_in,
        format_type(t.oid, NULL) AS visible_name,
        (SELECT e.oid FROM pg_type e WHERE e.oid = t.typelem AND e.typarray = t.oid) AS item,
        ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)
          AS labels
      FROM pg_type t WHERE t.oid = ?::oid
      """;

  private static final String BY_DRIVER_NAME =
      """
      SELECT t.oid FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace
      WHERE t.typname = ?::name AND ? IN ('', n.nspname)
      ORDER BY pg_type_is_visible(t.oid) DESC LIMIT 1
      """;

  private record Row(
      String sort,
      String name,
      boolean builtIn,
      long base,
      int modifier,
      long item,
      List<String> labels) {}

  private final CatalogReader reader;
  private final Map<Long, Row> rows = new HashMap<>();
  private final Map<String, Long> byDriverName = new HashMap<>();

  PostgresTypes(CatalogReader reader) {
    this.reader = reader;
  }

  static SqlType builtIn(String name) {
    if (name.endsWith("[]")) {
      Type item = builtIn(name.substring(0, name.length() - 2)).type();
      return new SqlType(Type.arrayOfNullable(item), name, false);
    }
    Kind kind = PostgresTypeNames.kindOf(name);
    // In a cast, these two mean char(1) and bit(1) unless they are quoted.
    String castable = name.equals("char") || name.equals("bit") ? '"' + name + '"' : name;
    return new SqlType(Type.of(kind), castable, kind == Kind.STRING);
  }

  /** The types that a value of this kind can be sent as, the most natural first. */
  static List<SqlType> holding(@Nullable Kind kind) {
    return PostgresTypeNames.of(kind == null ? Kind.STRING : kind).stream()
        .map(PostgresTypes::builtIn)
        .toList();
  }

  /** A column's type. Of a modifier, only a numeric's scale is kept. */
  SqlType of(long oid, int modifier) {
    Row row = row(oid);
    if (row.base() != 0) {
      return of(row.base(), row.modifier());
    }
    if (row.item() != 0) {
      Row item = row(row.item());
      Type itemType = of(row.item(), modifier).type();
      // An array of a domain keeps its name: it does not compare with an array of the base type.
      String name = (item.builtIn() ? builtIn(item.name()).name() : item.name()) + "[]";
      return itemType.kind() == Kind.ARRAY
          ? new SqlType(Type.STRING, name, true)
          : new SqlType(Type.arrayOfNullable(itemType), name, false);
    }
    if (!row.builtIn()) {
      return new SqlType(Type.labelled(row.labels().toArray(String[]::new)), row.name(), true);
    }
    if (row.name().equals("numeric") && modifier != UNMODIFIED) {
      // The scale is the low 11 bits, signed. A negative one still gives whole numbers.
      int scale = (((modifier - 4) & 0x7ff) ^ 0x400) - 0x400;
      return new SqlType(Type.decimal(Math.max(0, scale)), "numeric", false);
    }
    return builtIn(row.name());
  }

  /** The type to send a parameter as; empty for one such as {@code record}, which has no input. */
  Optional<SqlType> ofParameter(long oid) {
    if (row(oid).sort().equals("p")) {
      return Optional.empty();
    }
    SqlType type = of(oid, UNMODIFIED);
    return Optional.of(type.type().scale() == null ? type : builtIn("numeric"));
  }

  SqlType ofColumn(ResultSetMetaData columns, int column) throws SQLException {
    String name = columns.getColumnTypeName(column);
    boolean scaled =
        (name.equals("numeric") || name.equals("_numeric")) && columns.getPrecision(column) > 0;
    return of(oid(name), scaled ? (columns.getScale(column) & 0x7ff) + 4 : UNMODIFIED);
  }

  /** The driver tells a type only by name: bare if it is on the path, else {@code "a"."b"}. */
  long oid(String driverName) {
    return byDriverName.computeIfAbsent(driverName, this::lookUp);
  }

  private long lookUp(String driverName) {
    int dot = driverName.startsWith("\"") ? driverName.indexOf("\".\"") : -1;
    String schema = dot < 0 ? "" : driverName.substring(1, dot);
    String name =
        switch (driverName) {
          case "smallserial" -> "int2";
          case "serial" -> "int4";
          case "bigserial" -> "int8";
          default -> dot < 0 ? driverName : driverName.substring(dot + 3, driverName.length() - 1);
        };
    return reader.list(BY_DRIVER_NAME, row -> row.getLong(1), name, schema).get(0);
  }

  private Row row(long oid) {
    return rows.computeIfAbsent(
        oid, key -> reader.list(TYPE, PostgresTypes::read, key.toString()).get(0));
  }

  private static Row read(ResultSet row) throws SQLException {
    boolean builtIn = row.getBoolean("built_in");
    return new Row(
        row.getString("typtype"),
        row.getString(builtIn ? "typname" : "visible_name"),
        builtIn,
        row.getLong("typbasetype"),
        row.getInt("typtypmod"),
        row.getLong("item"),
        CatalogReader.strings(row, "labels"));
  }
}

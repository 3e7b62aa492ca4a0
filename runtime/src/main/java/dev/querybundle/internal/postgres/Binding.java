package dev.querybundle.internal.postgres;

import dev.querybundle.internal.catalog.PostgresTypeNames;
import dev.querybundle.internal.jdbc.Slot;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Parameter;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGobject;

/**
 * How one slot's value reaches the server: by the driver's setter for its type, as text under a
 * cast, or as a literal whose type the server infers.
 *
 * @param type the type that the server sees, or a whole list's item type; null if it is unknown
 */
record Binding(Slot slot, Way way, @Nullable String type) {
  enum Way {
    INT2(Types.SMALLINT),
    INT4(Types.INTEGER),
    INT8(Types.BIGINT),

    FLOAT8(Types.DOUBLE),
    NUMERIC(Types.NUMERIC),
    BOOL(Types.BOOLEAN),
    BYTEA(Types.BINARY),

    INTEGERS(Types.OTHER),
    INTEGER_ARRAY(Types.OTHER),
    /** As text of the type itself, which spares the driver from having the statement described. */
    TYPED(Types.OTHER),
    CAST(Types.OTHER),
    LITERAL(Types.OTHER);

    private final int nullType;

    Way(int nullType) {
      this.nullType = nullType;
    }
  }

  static Binding of(Slot slot) {
    Parameter parameter = slot.parameter();
    Kind kind = parameter.type().kind();
    String type = typeOf(kind, parameter.postgresType());
    if (type == null) {
      return new Binding(slot, Way.LITERAL, null);
    }
    // The name of a schema's own type depends on the search_path, so the server finds the type.
    if (!SchemaTypes.isBuiltIn(type)) {
      return new Binding(slot, Way.LITERAL, type);
    }
    if (slot.isWholeList()) {
      return new Binding(
          slot, isInteger(type) && kind == Kind.INTEGER ? Way.INTEGERS : asText(type), type);
    }
    // Not setFloat, which sends a float8 without binary transfer, nor setString, whose type is a
    // setting of the connection.
    Way way =
        switch (kind.key() + ' ' + type) {
          case "integer int2" -> Way.INT2;
          case "integer int4" -> Way.INT4;
          case "integer int8" -> Way.INT8;

          case "float float8" -> Way.FLOAT8;
          case "decimal numeric" -> Way.NUMERIC;
          case "boolean bool" -> Way.BOOL;
          case "blob bytea" -> Way.BYTEA;

          case "array int2[]", "array int4[]" -> Way.INTEGER_ARRAY;
          default -> asText(type);
        };
    return new Binding(slot, way, type);
  }

  /** The common types, which the driver finds by name. */
  static Way asText(String type) {
    return type.matches(
            "(text|varchar|bpchar|uuid|date|time|timestamp|timestamptz|interval|jsonb?|numeric|bool|bytea|int[248]|float[48])(\\[])?")
        ? Way.TYPED
        : Way.CAST;
  }

  boolean isCast() {
    return way == Way.TYPED || way == Way.CAST;
  }

  static @Nullable String typeOf(Kind kind, @Nullable String inferred) {
    // A fraction is no integer's text; as its own type it compares, and rounds when stored.
    boolean fraction = kind == Kind.FLOAT || kind == Kind.DECIMAL;
    if (inferred != null && !(fraction && isInteger(inferred))) {
      return inferred;
    }
    return switch (kind) {
      case INTEGER -> "int4";
      case FLOAT, DECIMAL, BOOLEAN, BLOB, DATE, TIME, TIMESTAMP, INSTANT, INTERVAL, UUID ->
          PostgresTypeNames.of(kind).get(0);
      case STRING, JSON, ARRAY, ANY -> null;
    };
  }

  private static boolean isInteger(String type) {
    return PostgresTypeNames.of(Kind.INTEGER).contains(type);
  }

  boolean isLiteral() {
    return way == Way.LITERAL;
  }

  boolean isOfSchemaType() {
    return isLiteral() && type != null;
  }

  /** The binding that names a schema's own type, for a place where the server cannot infer it. */
  Binding withTypeNamed() {
    return isOfSchemaType() ? new Binding(slot, Way.CAST, type) : this;
  }

  /**
   * The binding for simple query mode, in which the driver writes an array with no type, and an old
   * one no bytes.
   */
  Binding inlined() {
    return switch (way) {
      case INTEGERS -> new Binding(slot, Way.CAST, "int8");
      case INTEGER_ARRAY, BYTEA, TYPED -> new Binding(slot, Way.CAST, type);
      default -> this;
    };
  }

  /** The slot's SQL, around the driver's marker or a reference to an earlier one. */
  String sql(String marker) {
    if (!isCast() || type == null) {
      return marker;
    }
    // Unquoted, these two catalog names would be the keywords for a length of one.
    String name = type.replaceFirst("^(bit|char)(\\[])?$", "\"$1\"$2");
    String suffix = slot.isWholeList() && !name.endsWith("]") ? "[]" : "";
    String cast = "::" + name + suffix;
    // As text for money, a number would be read with the separators of the server's locale.

    boolean amount =
        name.startsWith("money") && slot.parameter().type().scalar().kind() == Kind.DECIMAL;
    return "(" + marker + (amount ? cast.replace("money", "numeric") : "") + cast + ")";
  }

  void bind(PreparedStatement statement, int position, @Nullable Object value) throws SQLException {
    if (value == null) {
      bindNull(statement, position);
      return;
    }
    switch (way) {
      case INT2, INT4, INT8 -> bindInteger(statement, position, (Long) value);

      case FLOAT8 -> statement.setDouble(position, (Double) value);
      case NUMERIC -> statement.setBigDecimal(position, (BigDecimal) value);
      case BOOL -> statement.setBoolean(position, (Boolean) value);
      case BYTEA -> statement.setBytes(position, (byte[]) value);

      case INTEGERS -> statement.setObject(position, integerArray((List<?>) value));
      case INTEGER_ARRAY -> bindIntegerArray(statement, position, (List<?>) value);
      case TYPED -> bindTyped(statement, position, value);
      case CAST, LITERAL -> statement.setObject(position, textOf(value), Types.OTHER);
    }
  }

  /** Of the built-in types, box alone has another delimiter in arrays. */
  private String textOf(Object value) {
    return value instanceof List<?> items && ("box".equals(type) || "box[]".equals(type))
        ? PostgresText.arrayOf(items, ";")
        : PostgresText.of(value);
  }

  /** Binds a literal whose type the server cannot infer. */
  void bindAsText(PreparedStatement statement, int position, @Nullable Object value)
      throws SQLException {
    bindAs(
        slot.isWholeList() || slot.parameter().type().kind() == Kind.ARRAY ? "_text" : "text",
        statement,
        position,
        value);
  }

  private void bindTyped(PreparedStatement statement, int position, @Nullable Object value)
      throws SQLException {
    String name = Objects.requireNonNull(type);
    bindAs(
        slot.isWholeList() && !name.endsWith("]") ? name + "[]" : name, statement, position, value);
  }

  private static void bindAs(
      String type, PreparedStatement statement, int position, @Nullable Object value)
      throws SQLException {
    PGobject text = new PGobject();
    text.setType(type);
    text.setValue(value == null ? null : PostgresText.of(value));
    statement.setObject(position, text);
  }

  private void bindNull(PreparedStatement statement, int position) throws SQLException {
    if (way == Way.INTEGER_ARRAY) {
      bindIntegerArray(statement, position, null);
    } else if (way == Way.TYPED) {
      bindTyped(statement, position, null);
    } else {
      statement.setNull(position, way.nullType);
    }
  }

  /** An item too large for the inferred type widens the array, as a single integer is widened. */
  private void bindIntegerArray(PreparedStatement statement, int position, @Nullable List<?> items)
      throws SQLException {
    boolean small = "int2[]".equals(type);
    boolean fits = fits(items, small);
    bindAs(!fits ? "_int8" : small ? "_int2" : "_int4", statement, position, items);
  }

  private static boolean fits(@Nullable Object value, boolean small) {
    return value instanceof List<?> items
        ? items.stream().allMatch(item -> fits(item, small))
        : !(value instanceof Long number)
            || number == (small ? number.shortValue() : number.intValue());
  }

  private void bindInteger(PreparedStatement statement, int position, long number)
      throws SQLException {
    if (way == Way.INT2 && number == (short) number) {
      statement.setShort(position, (short) number);
    } else if (way == Way.INT4 && number == (int) number) {
      statement.setInt(position, (int) number);
    } else {
      statement.setLong(position, number);
    }
  }

  /** The server hashes a long list only if its items are of the tested value's own type. */
  private Object integerArray(List<?> items) {
    long[] wide = new long[items.size()];
    long magnitude = 0;
    for (int i = 0; i < wide.length; i++) {
      if (!(items.get(i) instanceof Long item)) {
        return items.toArray(new Long[0]);
      }
      wide[i] = item;
      magnitude |= item < 0 ? ~item : item;
    }
    if ("int4".equals(type) && magnitude <= Integer.MAX_VALUE) {
      int[] narrow = new int[wide.length];
      for (int i = 0; i < wide.length; i++) {
        narrow[i] = (int) wide[i];
      }
      return narrow;
    }
    if ("int2".equals(type) && magnitude <= Short.MAX_VALUE) {
      short[] narrow = new short[wide.length];
      for (int i = 0; i < wide.length; i++) {
        narrow[i] = (short) wide[i];
      }
      return narrow;
    }
    return wide;
  }
}

package dev.querybundle.internal.postgres;

import dev.querybundle.Interval;
import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads PostgreSQL's values by their live types, alike in text and in binary transfer. */
final class PostgresValues implements ResultValues {
  private static final int NOT_ASKED = 0;

  /** Where an array's result set has the item; its index comes first. */
  private static final int ITEM = 2;

  private final PostgresSession session;
  private final PostgresCommand command;
  private final ResultSet rows;
  private final ResultSetMetaData metadata;
  private final int[] types;
  private @Nullable String @Nullable [] typeNames;
  private @Nullable Integer moneyScale;

  PostgresValues(PostgresSession session, PostgresCommand command, ResultSet rows)
      throws SQLException {
    this.session = session;
    this.command = command;
    this.rows = rows;
    this.metadata = rows.getMetaData();
    this.types = new int[metadata.getColumnCount() + 1];
  }

  /** Goes by the types and not by a row: the driver may turn to binary before it finds one. */
  @Override
  public void survey(Column[] columns, int[] positions) throws SQLException {
    if (command.isTransferUndecided()) {
      boolean binary = true;
      for (int i = 0; binary && i < columns.length; i++) {
        int position = positions[i];
        binary =
            position < 1
                || position >= types.length
                || !needsServersText(position, columns[i].type().kind());
      }
      command.noteColumns(enumsAmong(columns, positions), binary);
    }
  }

  private List<String> enumsAmong(Column[] columns, int[] positions) throws SQLException {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      Type type = columns[i].type().scalar();
      if (!type.labels().isEmpty() && positions[i] >= 1 && positions[i] < types.length) {
        names.add(nameOf(positions[i]));
      }
    }
    return names;
  }

  private boolean needsServersText(int position, Kind kind) throws SQLException {
    if (kind != Kind.STRING && kind != Kind.JSON && kind != Kind.ANY) {
      return false;
    }
    int live = typeOf(position);
    boolean ownClass =
        live == Types.REAL || live == Types.DOUBLE || live == Types.NUMERIC || live == Types.BINARY;
    return !(kind == Kind.ANY && ownClass)
        && !isCoveredTime(position, live)
        && !hasSameTextInBinary(position, live);
  }

  @Override
  public @Nullable Object read(int position, Column column)
      throws SQLException, InvalidValueException {
    // The commonest values, in a method small enough for the JIT to inline. None needs converting.
    Type type = column.type();
    int live = typeOf(position);
    if (type.kind() == Kind.STRING && live == Types.VARCHAR) {
      return rows.getString(position);
    }
    if (type.kind() == Kind.INTEGER && isInteger(live)) {
      long number = rows.getLong(position);
      return number == 0 && rows.wasNull() ? null : number;
    }
    return read(position, type);
  }

  private @Nullable Object read(int position, Type type)
      throws SQLException, InvalidValueException {
    int live = typeOf(position);
    try {
      Object value = readAs(position, type, live);
      return rows.wasNull() ? null : value;
    } catch (SQLException | DateTimeException | ArithmeticException | ClassCastException e) {
      // The row is in memory, so the driver can only be refusing to convert.
      if (rows.isClosed()) {
        throw e;
      }
      throw new InvalidValueException("a value that cannot be read as one");
    }
  }

  private @Nullable Object readAs(int position, Type type, int live)
      throws SQLException, InvalidValueException {
    return switch (type.kind()) {
      case STRING -> text(position, live);
      case INTEGER ->
          isInteger(live) ? (Object) rows.getLong(position) : wholeNumber(position, live);
      case FLOAT -> floatOf(position, live);
      case DECIMAL -> {
        BigDecimal decimal =
            live == Types.DOUBLE && nameOf(position).equals("money")
                ? moneyOf(position)
                : decimalOf(position, live);
        yield decimal == null ? null : Scalars.exactlyAtScale(decimal, type.scale());
      }
      case BOOLEAN ->
          live == Types.BIT || live == Types.BOOLEAN
              ? (Object) rows.getBoolean(position)
              : onlyNull(position);
      case BLOB -> live == Types.BINARY ? rows.getBytes(position) : onlyNull(position);
      case DATE -> live == Types.DATE ? Dates.date(rows, position) : onlyNull(position);
      case TIME -> live == Types.TIME ? timeOf(position) : onlyNull(position);
      case TIMESTAMP -> Dates.timestamp(rows, position);
      case INSTANT -> live == Types.TIME ? onlyNull(position) : instantOf(position);
      case INTERVAL -> {
        String text = live == Types.OTHER ? rows.getString(position) : (String) onlyNull(position);
        Interval interval = text == null ? null : Intervals.parse(text);
        yield interval == null || type.javaClass() == Interval.class
            ? interval
            : Scalars.durationOf(interval);
      }
      case UUID -> {
        Object uuid = rows.getObject(position);
        yield uuid == null || uuid instanceof UUID ? uuid : Scalars.uuidOf(uuid.toString());
      }
      case JSON -> jsonOf(position, live);
      case ARRAY -> live == Types.ARRAY ? arrayOf(position, type) : onlyNull(position);
      case ANY -> anyOf(position, live);
    };
  }

  @Override
  public long readLong(int position, Column column) throws SQLException, InvalidValueException {
    if (!isInteger(typeOf(position))) {
      return (Long) Scalars.present(read(position, Type.INTEGER));
    }
    long number = rows.getLong(position);
    if (number == 0 && rows.wasNull()) {
      throw InvalidValueException.nullFound();
    }
    return number;
  }

  @Override
  public double readDouble(int position, Column column) throws SQLException, InvalidValueException {
    return (Double) Scalars.present(read(position, Type.FLOAT));
  }

  @Override
  public byte @Nullable [] readUtf8(int position) throws SQLException {
    int live = typeOf(position);
    if (live == Types.VARCHAR || live == Types.CHAR) {
      return rows.getBytes(position);
    }
    String text = text(position, live);
    return text == null ? null : text.getBytes(StandardCharsets.UTF_8);
  }

  @Override
  public boolean holdsJson(int position) throws SQLException {
    return typeOf(position) == Types.OTHER
        && (nameOf(position).equals("json") || nameOf(position).equals("jsonb"));
  }

  private @Nullable String text(int position, int live) throws SQLException {
    if (isCoveredTime(position, live)) {
      return TimeText.read(rows, position, nameOf(position));
    }
    // The column's type, or the session's time zone, may have changed since the survey.
    if (!hasSameTextInBinary(position, live) && command.takesBinary()) {
      command.keepResultsAsText();
    }
    return rows.getString(position);
  }

  private boolean isCoveredTime(int position, int live) throws SQLException {
    return (live == Types.DATE || live == Types.TIMESTAMP)
        && TimeText.covers(nameOf(position), session);
  }

  private boolean hasSameTextInBinary(int position, int live) throws SQLException {
    return switch (live) {
      case Types.VARCHAR, Types.CHAR, Types.BIT, Types.BOOLEAN, Types.DISTINCT, Types.STRUCT ->
          true;
      case Types.OTHER -> !nameOf(position).equals("point") && !nameOf(position).equals("box");
      default -> isInteger(live);
    };
  }

  private @Nullable Long wholeNumber(int position, int live)
      throws SQLException, InvalidValueException {
    if (live == Types.DOUBLE) {
      return Scalars.exactLong(rows.getDouble(position));
    }
    BigDecimal decimal = decimalOf(position, live);
    return decimal == null ? null : decimal.longValueExact();
  }

  private @Nullable Double floatOf(int position, int live)
      throws SQLException, InvalidValueException {
    if (live == Types.DOUBLE) {
      return rows.getDouble(position);
    }
    if (live == Types.REAL) {
      // By way of its digits, so that a stored 0.1 is 0.1 and not 0.10000000149.
      return Double.parseDouble(Float.toString(rows.getFloat(position)));
    }
    BigDecimal decimal = decimalOf(position, live);
    if (decimal == null) {
      return null;
    }
    double number = decimal.doubleValue();
    if (Scalars.decimalOf(number).compareTo(decimal) != 0
        && new BigDecimal(number).compareTo(decimal) != 0) {
      throw new InvalidValueException(
          "a number that a float cannot hold exactly; cast it to float8 in the SQL");
    }
    return number;
  }

  private @Nullable BigDecimal decimalOf(int position, int live)
      throws SQLException, InvalidValueException {
    if (live == Types.DOUBLE || live == Types.REAL) {
      return Scalars.decimalOf((Double) Scalars.present(floatOf(position, live)));
    }
    if (isInteger(live)) {
      return BigDecimal.valueOf(rows.getLong(position));
    }
    return live == Types.NUMERIC ? rows.getBigDecimal(position) : (BigDecimal) onlyNull(position);
  }

  /** Every locale writes all the digits of the smallest unit, whatever it puts around them. */
  private @Nullable BigDecimal moneyOf(int position) throws SQLException {
    String text = rows.getString(position);
    if (text == null) {
      return null;
    }
    if (moneyScale == null) {
      moneyScale = Integer.valueOf(session.text("SELECT pg_catalog.scale(0::money::numeric)"));
    }
    BigDecimal amount = new BigDecimal(new BigInteger(text.replaceAll("[^0-9]", "")), moneyScale);
    return text.contains("-") || text.contains("(") ? amount.negate() : amount;
  }

  private @Nullable LocalTime timeOf(int position) throws SQLException {
    try {
      return rows.getObject(position, LocalTime.class);
    } catch (DateTimeException e) {
      // 24:00:00, which the driver reads as this in text transfer.
      return LocalTime.MAX;
    }
  }

  private @Nullable Instant instantOf(int position) throws SQLException {
    OffsetDateTime time = Dates.withOffset(rows, position);
    if (time == null) {
      return null;
    }
    if (time.equals(OffsetDateTime.MAX)) {
      return Instant.MAX;
    }
    return time.equals(OffsetDateTime.MIN) ? Instant.MIN : time.toInstant();
  }

  private @Nullable String jsonOf(int position, int live)
      throws SQLException, InvalidValueException {
    String json = text(position, live);
    if (json != null && !holdsJson(position) && !JsonScanner.isWellFormed(json)) {
      throw new InvalidValueException("something that is not well-formed JSON");
    }
    return json;
  }

  private @Nullable List<@Nullable Object> arrayOf(int position, Type type)
      throws SQLException, InvalidValueException {
    Array array = rows.getArray(position);
    if (array == null) {
      return null;
    }
    Type itemType = type.item() == null ? Type.ANY : type.item();
    String base = Binding.typeOf(itemType.kind(), null);
    if (base != null && array.getBaseType() == Types.DISTINCT) {
      // The driver converts no item of a domain, so their texts are given a type that it knows.
      Object[] texts = itemsOf(array, Type.STRING, true).toArray(new String[0]);
      Connection connection = rows.getStatement().getConnection();
      array = connection.createArrayOf(base.equals("int4") ? "numeric" : base, texts);
    }
    return itemsOf(array, itemType, type.itemsNullable());
  }

  private List<@Nullable Object> itemsOf(Array array, Type itemType, boolean nullable)
      throws SQLException, InvalidValueException {
    List<@Nullable Object> items = new ArrayList<>();
    try (ResultSet each = array.getResultSet()) {
      PostgresValues values = new PostgresValues(session, command, each);
      while (each.next()) {
        boolean nested = values.typeOf(ITEM) == Types.ARRAY;
        if (nested != (itemType.kind() == Kind.ARRAY)) {
          throw new InvalidValueException(
              "an array of " + (nested ? "more" : "fewer") + " dimensions than its type");
        }
        Object item = values.read(ITEM, itemType);
        if (item == null && !nullable) {
          throw new InvalidValueException("an array with a null item");
        }
        items.add(item);
      }
    }
    return items;
  }

  private @Nullable Object anyOf(int position, int live)
      throws SQLException, InvalidValueException {
    if (isInteger(live)) {
      return rows.getLong(position);
    }
    if (live == Types.REAL || (live == Types.DOUBLE && !nameOf(position).equals("money"))) {
      return floatOf(position, live);
    }
    if (live == Types.NUMERIC || live == Types.BINARY) {
      return rows.getObject(position);
    }
    if (live == Types.BOOLEAN || (live == Types.BIT && nameOf(position).equals("bool"))) {
      return rows.getBoolean(position);
    }
    return text(position, live);
  }

  /** A column of another type can still give null. */
  private @Nullable Object onlyNull(int position) throws SQLException, InvalidValueException {
    if (rows.getBytes(position) != null) {
      throw new InvalidValueException("a value of type " + nameOf(position));
    }
    return null;
  }

  private static boolean isInteger(int live) {
    return live == Types.INTEGER || live == Types.BIGINT || live == Types.SMALLINT;
  }

  private int typeOf(int position) throws SQLException {
    if (types[position] == NOT_ASKED) {
      types[position] = metadata.getColumnType(position);
    }
    return types[position];
  }

  /** Asked only where the JDBC type does not tell, since the driver may query the catalog. */
  private String nameOf(int position) throws SQLException {
    if (typeNames == null) {
      typeNames = new String[types.length];
    }
    String name = typeNames[position];
    if (name == null) {
      name = metadata.getColumnTypeName(position);
      typeNames[position] = name;
    }
    return name;
  }
}

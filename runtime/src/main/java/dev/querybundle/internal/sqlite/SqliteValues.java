package dev.querybundle.internal.sqlite;

import dev.querybundle.internal.jdbc.InvalidValueException;
import dev.querybundle.internal.jdbc.ResultValues;
import dev.querybundle.internal.jdbc.Scalars;
import dev.querybundle.internal.jdbc.ShortDecimals;
import dev.querybundle.internal.jsontext.JsonScanner;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads SQLite's values. Its typed getters convert anything in silence, so few can be used. */
final class SqliteValues implements ResultValues {
  private static final int MAX_EXTRA_DIGITS = 6;

  private final SqliteSession session;
  private final ResultSet rows;
  private @Nullable Boolean utf8;

  SqliteValues(SqliteSession session, ResultSet rows) {
    this.session = session;
    this.rows = rows;
  }

  @Override
  public @Nullable Object read(int position, Column column)
      throws SQLException, InvalidValueException {
    Kind kind = column.type().kind();
    if (kind == Kind.STRING) {
      return text(position);
    }
    Object stored = rows.getObject(position);
    if (stored == null) {
      return null;
    }
    return switch (kind) {
      case INTEGER -> (Object) longOf(stored);
      case FLOAT -> (Object) doubleOf(stored);
      case BOOLEAN -> (Object) booleanOf(stored);
      case BLOB -> expect(stored, byte[].class);
      case DECIMAL -> decimalAt(position, stored, column.type().scale());
      case DATE -> SqliteTimes.dateOf(expect(stored, String.class));
      case TIME -> SqliteTimes.timeOf(expect(stored, String.class));
      case TIMESTAMP -> SqliteTimes.timestampOf(expect(stored, String.class));
      case INSTANT ->
          SqliteTimes.timestampOf(expect(stored, String.class)).toInstant(ZoneOffset.UTC);
      case INTERVAL -> durationOf(expect(stored, String.class));
      case UUID -> Scalars.uuidOf(expect(stored, String.class));
      case JSON -> jsonOf(stored);
      case ANY -> stored instanceof Integer small ? (Object) small.longValue() : stored;
      case STRING, ARRAY -> throw found(stored);
    };
  }

  @Override
  public long readLong(int position, Column column) throws SQLException, InvalidValueException {
    if (!column.guaranteed()) {
      return longOf(rows.getObject(position));
    }
    long number = rows.getLong(position);
    if (number == 0 && rows.wasNull()) {
      throw InvalidValueException.nullFound();
    }
    return number;
  }

  @Override
  public double readDouble(int position, Column column) throws SQLException, InvalidValueException {
    if (!column.guaranteed()) {
      return doubleOf(rows.getObject(position));
    }
    double number = rows.getDouble(position);
    if (number == 0 && rows.wasNull()) {
      throw InvalidValueException.nullFound();
    }
    return number;
  }

  @Override
  public byte @Nullable [] readUtf8(int position) throws SQLException {
    if (isUtf8()) {
      return rows.getBytes(position);
    }
    String text = rows.getString(position);
    return text == null ? null : text.getBytes(StandardCharsets.UTF_8);
  }

  @Override
  public boolean holdsJson(int position) {
    return false;
  }

  /** The driver's getString goes by way of a direct buffer and a decoder, which is slower. */
  private @Nullable String text(int position) throws SQLException {
    if (!isUtf8()) {
      return rows.getString(position);
    }
    byte[] bytes = rows.getBytes(position);
    return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
  }

  private boolean isUtf8() throws SQLException {
    if (utf8 == null) {
      utf8 = session.isKnownUtf8();
    }
    return utf8;
  }

  private static long longOf(@Nullable Object stored) throws InvalidValueException {
    if (stored instanceof Double number) {
      return Scalars.exactLong(number);
    }
    return expect(stored, Number.class).longValue();
  }

  private static double doubleOf(@Nullable Object stored) throws InvalidValueException {
    return stored instanceof Double number ? number : Scalars.exactDouble(longOf(stored));
  }

  private static boolean booleanOf(Object stored) throws InvalidValueException {
    long number = longOf(stored);
    if (number != 0 && number != 1) {
      throw new InvalidValueException("a number other than 0 and 1");
    }
    return number == 1;
  }

  private BigDecimal decimalAt(int position, Object stored, @Nullable Integer scale)
      throws SQLException, InvalidValueException {
    BigDecimal exact =
        scale != null && stored instanceof Double number
            ? ShortDecimals.atScale(number, scale)
            : null;
    if (exact != null) {
      return exact;
    }
    BigDecimal decimal = decimalOf(stored);
    if (scale == null || decimal.scale() <= scale) {
      return Scalars.atScale(decimal, scale);
    }
    ResultSetMetaData live = rows.getMetaData();
    if (live.getColumnTypeName(position).matches("(?i)\\s*(decimal|numeric)\\s*")
        && live.getPrecision(position) > 0) {
      // SQLite stores any number in any column, so the column's scale is applied here.
      return Scalars.exactlyAtScale(
          Scalars.atScale(decimal, Math.max(scale, live.getScale(position))), scale);
    }
    return withoutNoise(decimal, scale);
  }

  /**
   * A computed value that has digits past its scale. The error of floating point fills a double's
   * last places, while the digits of a wider column end well before them.
   */
  private static BigDecimal withoutNoise(BigDecimal decimal, int scale)
      throws InvalidValueException {
    BigDecimal digits =
        decimal.round(new MathContext(ShortDecimals.MAX_DIGITS)).stripTrailingZeros();
    boolean wider =
        digits.scale() > scale
            && digits.scale() <= scale + MAX_EXTRA_DIGITS
            && digits.precision() <= ShortDecimals.MAX_DIGITS - 2;
    return wider ? digits : Scalars.atScale(decimal, scale);
  }

  private static BigDecimal decimalOf(Object stored) throws InvalidValueException {
    if (stored instanceof Double number) {
      return Scalars.decimalOf(number);
    }
    if (stored instanceof String text) {
      try {
        return new BigDecimal(text);
      } catch (NumberFormatException e) {
        throw found(stored);
      }
    }
    return BigDecimal.valueOf(longOf(stored));
  }

  private static Duration durationOf(String text) throws InvalidValueException {
    try {
      return Duration.parse(text);
    } catch (DateTimeParseException e) {
      throw new InvalidValueException("text that is not an ISO 8601 duration");
    }
  }

  private String jsonOf(Object stored) throws SQLException, InvalidValueException {
    if (stored instanceof Number) {
      return decimalOf(stored).toString();
    }
    String json = stored instanceof byte[] jsonb ? decode(jsonb) : (String) stored;
    if (json == null || !JsonScanner.isWellFormed(json)) {
      throw new InvalidValueException("something that is not well-formed JSON");
    }
    return json;
  }

  /** SQLite's binary JSON is private to it, so it does the decoding. */
  private @Nullable String decode(byte[] jsonb) throws SQLException {
    try (PreparedStatement decoder =
        session.connection().prepareStatement("SELECT json(?1) WHERE json_valid(?1, 9)")) {
      decoder.setBytes(1, jsonb);
      try (ResultSet decoded = session.execute(decoder, true)) {
        return decoded != null && decoded.next() ? decoded.getString(1) : null;
      }
    }
  }

  private static <T> T expect(@Nullable Object stored, Class<T> type) throws InvalidValueException {
    if (stored == null || !type.isInstance(stored)) {
      throw found(stored);
    }
    return type.cast(stored);
  }

  private static InvalidValueException found(@Nullable Object stored) {
    if (stored == null) {
      return InvalidValueException.nullFound();
    }
    return new InvalidValueException(
        stored instanceof String ? "text" : stored instanceof Number ? "a number" : "a blob");
  }
}

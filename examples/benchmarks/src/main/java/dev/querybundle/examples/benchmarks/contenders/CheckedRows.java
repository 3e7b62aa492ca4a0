package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads tracks as cheaply as the drivers allow, while making the checks that QueryBundle makes: no
 * null where none is promised, and on SQLite no stored value of another type.
 */
record CheckedRows(boolean sqlite) {
  private static final List<SerializedString> KEYS =
      Stream.of(
              "track_id",
              "name",
              "album_id",
              "media_type_id",
              "genre_id",
              "composer",
              "milliseconds",
              "bytes",
              "unit_price")
          .map(SerializedString::new)
          .toList();

  Track track(ResultSet row) throws SQLException {
    return new Track(
        row.getLong(1),
        present(text(row, 2)),
        integer(row, 3),
        present(integer(row, 4)),
        integer(row, 5),
        text(row, 6),
        present(integer(row, 7)),
        integer(row, 8),
        price(row, 9));
  }

  /** Text goes from the driver to the output as UTF-8, and never becomes a string. */
  void write(ResultSet row, JsonGenerator json) throws SQLException, IOException {
    json.writeStartObject();
    key(json, 1).writeNumber(row.getLong(1));
    writeText(key(json, 2), present(row.getBytes(2)));
    writeInteger(key(json, 3), integer(row, 3));
    writeInteger(key(json, 4), present(integer(row, 4)));
    writeInteger(key(json, 5), integer(row, 5));
    writeText(key(json, 6), row.getBytes(6));
    writeInteger(key(json, 7), present(integer(row, 7)));
    writeInteger(key(json, 8), integer(row, 8));
    key(json, 9).writeNumber(price(row, 9));
    json.writeEndObject();
  }

  private @Nullable String text(ResultSet row, int column) throws SQLException {
    if (!sqlite) {
      return row.getString(column);
    }
    byte[] utf8 = row.getBytes(column);
    return utf8 == null ? null : new String(utf8, StandardCharsets.UTF_8);
  }

  private @Nullable Long integer(ResultSet row, int column) throws SQLException {
    if (!sqlite) {
      long value = row.getLong(column);
      return value == 0 && row.wasNull() ? null : value;
    }
    Object stored = row.getObject(column);
    if (stored instanceof Integer small) {
      return small.longValue();
    }
    if (stored == null || stored instanceof Long) {
      return (Long) stored;
    }
    throw new SQLException("Column " + column + " holds no integer");
  }

  private BigDecimal price(ResultSet row, int column) throws SQLException {
    if (!sqlite) {
      return present(row.getBigDecimal(column));
    }
    if (!(row.getObject(column) instanceof Number stored)) {
      throw new SQLException("Column " + column + " holds no number");
    }
    long cents = Math.round(stored.doubleValue() * 100);
    return cents / 100.0 == stored.doubleValue()
        ? BigDecimal.valueOf(cents, 2)
        : new BigDecimal(stored.toString()).setScale(2, RoundingMode.HALF_UP);
  }

  private static <T> T present(@Nullable T value) throws SQLException {
    if (value == null) {
      throw new SQLException("A NOT NULL column holds null");
    }
    return value;
  }

  private static JsonGenerator key(JsonGenerator json, int column) throws IOException {
    json.writeFieldName(KEYS.get(column - 1));
    return json;
  }

  private static void writeText(JsonGenerator json, byte @Nullable [] utf8) throws IOException {
    if (utf8 == null) {
      json.writeNull();
    } else {
      json.writeUTF8String(utf8, 0, utf8.length);
    }
  }

  private static void writeInteger(JsonGenerator json, @Nullable Long value) throws IOException {
    if (value == null) {
      json.writeNull();
    } else {
      json.writeNumber(value);
    }
  }
}

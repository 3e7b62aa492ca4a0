package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Stock;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The SQL and mapping that a person writes where the library does not. */
final class ByHand {
  static final String TRACKS =
      "SELECT track_id, name, album_id, media_type_id, genre_id, composer, milliseconds, bytes,"
          + " unit_price FROM track";
  static final String BY_KEY = TRACKS + " WHERE track_id = ?";
  static final String BY_ARRAY = TRACKS + " WHERE track_id = ANY (?) ORDER BY track_id";
  static final String AFTER = TRACKS + " WHERE track_id > ? ORDER BY track_id LIMIT 1000";
  static final String INTO_PLAY =
      "INSERT INTO play (play_id, track_id, listener, milliseconds, royalty) VALUES ";
  static final String ADD_PLAY = INTO_PLAY + "(?, ?, ?, ?, ?)";
  static final String ADD_PURCHASE = "INSERT INTO purchase (purchase_id, customer) VALUES (?, ?)";
  static final String INTO_LINE =
      "INSERT INTO purchase_line (purchase_id, position, track_id, price) VALUES ";
  static final String ADD_LINE = INTO_LINE + "(?, ?, ?, ?)";
  static final String SET_TOTAL = "UPDATE purchase SET total = ? WHERE purchase_id = ?";

  static final List<String> FACTS =
      List.of(
          "SELECT milliseconds FROM track WHERE track_id = ?",
          "SELECT media_type_id FROM track WHERE track_id = ?",
          "SELECT length(name) FROM track WHERE track_id = ?",
          "SELECT disc_id FROM song WHERE song_id = ?",
          "SELECT length(name) FROM song WHERE song_id = ?",
          "SELECT count(*) FROM disc WHERE disc_id = ?",
          "SELECT count(*) FROM purchase WHERE purchase_id = ?",
          "SELECT count(*) FROM play WHERE play_id = ?");
  static final List<String> SALE = List.of(ADD_PURCHASE, ADD_LINE, ADD_PLAY, SET_TOTAL);
  static final String CUSTOMER = "a customer";
  static final BigDecimal PRICE = new BigDecimal("0.99");
  static final String ON_STOCK_CONFLICT =
      " ON CONFLICT (item_id) DO UPDATE SET copies = excluded.copies, shelf = excluded.shelf";

  static final ObjectWriter JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).writer();

  private ByHand() {}

  static String byKeys(String placeholders) {
    return TRACKS + " WHERE track_id IN (" + placeholders + ") ORDER BY track_id";
  }

  /** The values of each of {@link #SALE}'s statements. */
  static List<List<Object>> sale(long id, long trackId) {
    return List.of(
        List.of(id, CUSTOMER),
        List.of(id, 0L, trackId, PRICE),
        List.of(id, trackId, CUSTOMER, 1000L, PRICE),
        List.of(PRICE, id));
  }

  /** Both take the copies, the shelf and the key. */
  static String restock(boolean upsert) {
    return upsert
        ? "INSERT INTO stock (copies, shelf, item_id) VALUES (?, ?, ?)" + ON_STOCK_CONFLICT
        : "UPDATE stock SET copies = ?, shelf = ? WHERE item_id = ?";
  }

  static void bindStock(PreparedStatement write, Stock stock) throws SQLException {
    write.setLong(1, stock.copies());
    write.setString(2, stock.shelf());
    write.setLong(3, stock.id());
  }

  static void bind(PreparedStatement statement, List<?> values) throws SQLException {
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
  }

  static long number(ResultSet row) throws SQLException {
    try (row) {
      if (!row.next()) {
        throw new SQLException("No row");
      }
      return row.getLong(1);
    }
  }

  static String repeated(String item, int times) {
    return String.join(", ", Collections.nCopies(times, item));
  }

  static Track track(ResultSet row) throws SQLException {
    return new Track(
        row.getLong(1),
        row.getString(2),
        nullableLong(row, 3),
        row.getLong(4),
        nullableLong(row, 5),
        row.getString(6),
        row.getLong(7),
        nullableLong(row, 8),
        row.getBigDecimal(9));
  }

  /** Binds a play to the five parameters after the first {@code skipped}. */
  static void bindPlay(PreparedStatement insert, int skipped, Play play) throws SQLException {
    insert.setLong(skipped + 1, play.id());
    insert.setLong(skipped + 2, play.trackId());
    insert.setString(skipped + 3, play.listener());
    insert.setLong(skipped + 4, play.milliseconds());
    insert.setBigDecimal(skipped + 5, play.royalty());
  }

  private static @Nullable Long nullableLong(ResultSet row, int column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : value;
  }
}

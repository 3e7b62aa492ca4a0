package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** The SQL and mapping that a person writes where the library does not. */
final class ByHand {
  static final String TRACKS =
      "SELECT track_id, name, album_id, media_type_id, genre_id, composer, milliseconds, bytes,"
          + " unit_price FROM track";
  static final String BY_KEY = TRACKS + " WHERE track_id = ?";
  static final String AFTER = TRACKS + " WHERE track_id > ? ORDER BY track_id LIMIT 1000";
  static final String INTO_PLAY =
      "INSERT INTO play (play_id, track_id, listener, milliseconds, royalty) VALUES ";
  static final String ADD_PLAY = INTO_PLAY + "(?, ?, ?, ?, ?)";
  static final String ADD_PURCHASE = "INSERT INTO purchase (purchase_id, customer) VALUES (?, ?)";
  static final String INTO_LINE =
      "INSERT INTO purchase_line (purchase_id, position, track_id, price) VALUES ";
  static final String ADD_LINE = INTO_LINE + "(?, ?, ?, ?)";
  static final String SET_TOTAL = "UPDATE purchase SET total = ? WHERE purchase_id = ?";

  static final ObjectWriter JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).writer();

  private ByHand() {}

  static String byKeys(String placeholders) {
    return TRACKS + " WHERE track_id IN (" + placeholders + ") ORDER BY track_id";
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

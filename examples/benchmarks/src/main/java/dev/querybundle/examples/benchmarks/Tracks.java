package dev.querybundle.examples.benchmarks;

import dev.querybundle.examples.benchmarks.shop.Track;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows that the workloads read. Their keys run from 1 to {@link #COUNT}. */
final class Tracks {
  /** As many as Chinook has. */
  static final int COUNT = 3503;

  private static final List<String> WORDS =
      List.of(
          "Blue",
          "Night",
          "River",
          "of",
          "the",
          "Electric",
          "Long",
          "Road",
          "Home",
          "Stone",
          "Fire",
          "Morning",
          "Paper",
          "Song",
          "Don't",
          "Winter",
          "Glass",
          "Again",
          "Coração",
          "Love");

  private Tracks() {}

  /** Reads Chinook's tracks from the scripts in its folder's {@code sqlite}. */
  static List<Track> fromChinook(Path folder) throws IOException, SQLException {
    List<Track> tracks = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite::memory:");
        Statement statement = connection.createStatement()) {
      for (String script : List.of("schema.sql", "data.sql")) {
        Path file = folder.resolve("sqlite").resolve(script);
        if (!Files.isRegularFile(file)) {
          throw new IOException("Chinook's folder must hold " + file);
        }
        statement.executeUpdate(Files.readString(file));
      }
      try (ResultSet row =
          statement.executeQuery(
              "SELECT TrackId, Name, AlbumId, MediaTypeId, GenreId, Composer, Milliseconds, Bytes,"
                  + " UnitPrice FROM Track ORDER BY 1")) {
        while (row.next()) {
          tracks.add(
              new Track(
                  row.getLong(1),
                  row.getString(2),
                  orNull(row, 3),
                  row.getLong(4),
                  orNull(row, 5),
                  row.getString(6),
                  row.getLong(7),
                  orNull(row, 8),
                  row.getBigDecimal(9)));
        }
      }
    }
    if (tracks.size() != COUNT || tracks.get(COUNT - 1).trackId() != COUNT) {
      throw new IOException("The data in " + folder + " lacks tracks 1 to " + COUNT);
    }
    return tracks;
  }

  /** Draws tracks with about the lengths of text, share of nulls and prices that Chinook's have. */
  static List<Track> drawn() {
    Random random = new Random(1);
    List<Track> tracks = new ArrayList<>();
    for (long id = 1; id <= COUNT; id++) {
      tracks.add(
          new Track(
              id,
              words(random, 1 + random.nextInt(5)),
              1 + id / 10,
              1 + random.nextInt(5),
              1L + random.nextInt(25),
              random.nextInt(100) < 28 ? null : words(random, 2 + random.nextInt(6)),
              60_000 + random.nextInt(600_000),
              1_000_000L + random.nextInt(20_000_000),
              BigDecimal.valueOf(random.nextInt(100) < 6 ? 199 : 99, 2)));
    }
    return tracks;
  }

  private static String words(Random random, int count) {
    return random
        .ints(count, 0, WORDS.size())
        .mapToObj(WORDS::get)
        .collect(Collectors.joining(" "));
  }

  private static @Nullable Long orNull(ResultSet row, int column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : value;
  }
}

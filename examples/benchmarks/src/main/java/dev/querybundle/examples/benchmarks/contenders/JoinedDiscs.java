package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Song;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The join of discs and songs, as a person folds it by hand. */
final class JoinedDiscs {
  static final String SELECT =
      "SELECT d.disc_id, d.title, s.song_id, s.name, s.composer, s.price"
          + " FROM disc d LEFT JOIN song s ON s.disc_id = d.disc_id WHERE d.disc_id BETWEEN ";
  static final String ORDER = " ORDER BY d.disc_id, s.song_id";
  static final String SQL = SELECT + "? AND ?" + ORDER;

  private JoinedDiscs() {}

  static List<Disc> read(PreparedStatement select, long first, long last) throws SQLException {
    select.setLong(1, first);
    select.setLong(2, last);
    try (ResultSet rows = select.executeQuery()) {
      return fold(rows);
    }
  }

  static List<Disc> fold(ResultSet rows) throws SQLException {
    List<Disc> discs = new ArrayList<>();
    Disc disc = null;
    while (rows.next()) {
      long id = rows.getLong(1);
      if (disc == null || disc.discId() != id) {
        disc = new Disc(id, rows.getString(2), new ArrayList<>());
        discs.add(disc);
      }
      addSong(disc, rows);
    }
    return discs;
  }

  static void addSong(Disc disc, ResultSet row) throws SQLException {
    long id = row.getLong(3);
    if (!row.wasNull()) {
      disc.songs().add(new Song(id, row.getString(4), row.getString(5), row.getBigDecimal(6)));
    }
  }
}

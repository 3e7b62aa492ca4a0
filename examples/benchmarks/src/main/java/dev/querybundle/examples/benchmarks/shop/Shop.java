package dev.querybundle.examples.benchmarks.shop;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A music shop's data access, written once with each library. Thread-safe over a pool. */
public interface Shop extends AutoCloseable {
  /** The track with this key. */
  Track byKey(long id) throws SQLException;

  /** The 1,000 tracks after this key. */
  List<Track> after(long id) throws SQLException;

  /** The tracks with these keys, in order of key. */
  List<Track> byKeys(List<Long> ids) throws SQLException;

  /** The discs with keys in this range, in order, each with its songs. */
  List<Disc> discs(long first, long last) throws SQLException;

  /** The same with the songs built as JSON, for a library that offers both ways. */
  default List<Disc> discsAsJson(long first, long last) throws SQLException {
    return discs(first, last);
  }

  /** Writes what {@link #after} gives as a JSON array of objects, keyed by column name. */
  void writeJson(long id, OutputStream out) throws SQLException, IOException;

  /** Inserts all these in one transaction. */
  void record(List<Play> plays) throws SQLException, IOException;

  /**
   * In one transaction: inserts the purchase, reads each track by key, inserts a line for each, and
   * stores and returns the total.
   */
  BigDecimal place(Order order) throws SQLException;

  /** The results of eight different reads, each of which gives one number about this key. */
  List<Long> facts(long id) throws SQLException;

  /** The track of each key, by a look-up for each. */
  default List<Track> lookUp(List<Long> ids) throws SQLException {
    List<Track> tracks = new ArrayList<>();
    for (long id : ids) {
      tracks.add(byKey(id));
    }
    return tracks;
  }

  /** In one transaction, four different writes: a purchase, its line, a play and its total. */
  void sell(long id, long trackId) throws SQLException;

  /** Updates each of these by its key, or else upserts it, in one transaction. */
  void restock(List<Stock> stock, boolean upsert) throws SQLException;

  @Override
  void close() throws SQLException;
}

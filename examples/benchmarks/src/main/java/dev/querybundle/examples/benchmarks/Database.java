package dev.querybundle.examples.benchmarks;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.examples.benchmarks.queries.Schema;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** A database with the shop's tables, at a URL that gives every contender the same settings. */
record Database(String url) {
  static final int ITEMS_IN_STOCK = 5000;

  private static final String SQLITE = "jdbc:sqlite:";
  private static final List<String> WRITTEN_TABLES =
      List.of("purchase_line", "purchase", "play", "stock");

  static Database sqlite(Path file) {
    return new Database(
        SQLITE
            + file
            + "?journal_mode=WAL&synchronous=NORMAL&foreign_keys=true&busy_timeout=10000");
  }

  static String title(Dialect dialect) {
    return dialect == Dialect.SQLITE ? "SQLite" : "PostgreSQL";
  }

  void create(List<Track> tracks) throws SQLException {
    try (Db db = Db.open(url)) {
      Schema.migrate(db);
    }
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO track VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")) {
      connection.setAutoCommit(false);
      for (Track track : tracks) {
        insert.setLong(1, track.trackId());
        insert.setString(2, track.name());
        insert.setObject(3, track.albumId());
        insert.setLong(4, track.mediaTypeId());
        insert.setObject(5, track.genreId());
        insert.setString(6, track.composer());
        insert.setLong(7, track.milliseconds());
        insert.setObject(8, track.bytes());
        insert.setBigDecimal(9, track.unitPrice());
        insert.addBatch();
      }
      insert.executeBatch();
      statement.executeUpdate(
          "INSERT INTO disc SELECT track_id / 10, name FROM track WHERE track_id % 10 = 1");
      statement.executeUpdate(
          "INSERT INTO song SELECT track_id, (track_id - 1) / 10, name, composer, unit_price FROM track");
      connection.setAutoCommit(true);
      // Else autovacuum would get to it in the middle of some contender's turn.
      for (String table : List.of("track", "disc", "song")) {
        statement.execute((url.startsWith(SQLITE) ? "ANALYZE " : "VACUUM ANALYZE ") + table);
      }
    }
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(url);
  }

  String version() throws SQLException {
    try (Connection connection = connect()) {
      return connection.getMetaData().getDatabaseProductName()
          + " "
          + connection.getMetaData().getDatabaseProductVersion();
    }
  }

  /** Empties the tables that workloads write, and fills the stock for those that change it. */
  void clear(Connection connection, Workload workload) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(
          url.startsWith(SQLITE)
              ? "DELETE FROM " + String.join("; DELETE FROM ", WRITTEN_TABLES)
              : "TRUNCATE " + String.join(", ", WRITTEN_TABLES));
      if (workload == Workload.UPDATES || workload == Workload.UPSERTS) {
        statement.executeUpdate(
            "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
                + ITEMS_IN_STOCK
                + ") INSERT INTO stock SELECT i, 0, '' FROM n");
      }
    }
  }

  /** Every value in the tables that workloads write. */
  static List<String> written(Connection connection) throws SQLException {
    List<String> values = new ArrayList<>();
    for (String table : WRITTEN_TABLES) {
      try (Statement statement = connection.createStatement();
          ResultSet rows = statement.executeQuery("SELECT * FROM " + table + " ORDER BY 1, 2")) {
        while (rows.next()) {
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            values.add(rows.getString(i));
          }
        }
      }
    }
    return values;
  }
}

package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Shop;
import dev.querybundle.examples.benchmarks.shop.Stock;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** JDBC as most people write it: prepare for each call, read by index, insert with a batch. */
record JdbcShop(Connections connections) implements Shop {
  @Override
  public Track byKey(long id) throws SQLException {
    return connections.use(connection -> byKey(connection, id));
  }

  private static Track byKey(Connection connection, long id) throws SQLException {
    try (PreparedStatement select = connection.prepareStatement(ByHand.BY_KEY)) {
      select.setLong(1, id);
      try (ResultSet row = select.executeQuery()) {
        if (!row.next()) {
          throw new SQLException("No such track");
        }
        return ByHand.track(row);
      }
    }
  }

  @Override
  public List<Track> after(long id) throws SQLException {
    return list(ByHand.AFTER, List.of(id));
  }

  @Override
  public List<Track> byKeys(List<Long> ids) throws SQLException {
    return list(ByHand.byKeys(ByHand.repeated("?", ids.size())), ids);
  }

  @Override
  public List<Disc> discs(long first, long last) throws SQLException {
    return connections.use(
        connection -> {
          try (PreparedStatement select = connection.prepareStatement(JoinedDiscs.SQL)) {
            return JoinedDiscs.read(select, first, last);
          }
        });
  }

  @Override
  public void writeJson(long id, OutputStream out) throws SQLException, IOException {
    ByHand.JSON.writeValue(out, after(id));
  }

  @Override
  public void record(List<Play> plays) throws SQLException {
    connections.inTransaction(
        connection -> {
          try (PreparedStatement insert = connection.prepareStatement(ByHand.ADD_PLAY)) {
            for (Play play : plays) {
              ByHand.bindPlay(insert, 0, play);
              insert.addBatch();
            }
            return insert.executeBatch();
          }
        });
  }

  @Override
  public BigDecimal place(Order order) throws SQLException {
    return connections.inTransaction(
        connection -> {
          try (PreparedStatement insert = connection.prepareStatement(ByHand.ADD_PURCHASE)) {
            insert.setLong(1, order.id());
            insert.setString(2, order.customer());
            insert.executeUpdate();
          }
          List<Track> tracks = new ArrayList<>();
          for (long id : order.trackIds()) {
            tracks.add(byKey(connection, id));
          }
          try (PreparedStatement insert = connection.prepareStatement(ByHand.ADD_LINE)) {
            for (int i = 0; i < tracks.size(); i++) {
              insert.setLong(1, order.id());
              insert.setLong(2, i);
              insert.setLong(3, tracks.get(i).trackId());
              insert.setBigDecimal(4, tracks.get(i).unitPrice());
              insert.addBatch();
            }
            insert.executeBatch();
          }
          BigDecimal total = Order.total(tracks);
          try (PreparedStatement update = connection.prepareStatement(ByHand.SET_TOTAL)) {
            update.setBigDecimal(1, total);
            update.setLong(2, order.id());
            update.executeUpdate();
          }
          return total;
        });
  }

  private List<Track> list(String sql, List<Long> values) throws SQLException {
    return connections.use(
        connection -> {
          try (PreparedStatement select = connection.prepareStatement(sql)) {
            for (int i = 0; i < values.size(); i++) {
              select.setLong(i + 1, values.get(i));
            }
            try (ResultSet rows = select.executeQuery()) {
              List<Track> tracks = new ArrayList<>();
              while (rows.next()) {
                tracks.add(ByHand.track(rows));
              }
              return tracks;
            }
          }
        });
  }

  @Override
  public List<Long> facts(long id) throws SQLException {
    return connections.use(
        connection -> {
          List<Long> facts = new ArrayList<>();
          for (String sql : ByHand.FACTS) {
            try (PreparedStatement select = connection.prepareStatement(sql)) {
              select.setLong(1, id);
              facts.add(ByHand.number(select.executeQuery()));
            }
          }
          return facts;
        });
  }

  @Override
  public void sell(long id, long trackId) throws SQLException {
    List<List<Object>> values = ByHand.sale(id, trackId);
    connections.inTransaction(
        connection -> {
          for (int i = 0; i < values.size(); i++) {
            try (PreparedStatement write = connection.prepareStatement(ByHand.SALE.get(i))) {
              ByHand.bind(write, values.get(i));
              write.executeUpdate();
            }
          }
          return values;
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) throws SQLException {
    connections.inTransaction(
        connection -> {
          try (PreparedStatement write = connection.prepareStatement(ByHand.restock(upsert))) {
            for (Stock item : stock) {
              ByHand.bindStock(write, item);
              write.addBatch();
            }
            return write.executeBatch();
          }
        });
  }

  @Override
  public void close() throws SQLException {
    connections.close();
  }
}

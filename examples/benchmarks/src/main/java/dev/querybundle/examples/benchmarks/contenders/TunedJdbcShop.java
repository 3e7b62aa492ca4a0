package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Shop;
import dev.querybundle.examples.benchmarks.shop.Stock;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.sqlite.SQLiteOpenMode;

/** JDBC with every trick known for each database: the limit of what the drivers allow. */
final class TunedJdbcShop implements Shop {
  private static final int ROWS_PER_INSERT = 100;
  private static final String ADD_PLAYS =
      ByHand.INTO_PLAY + ByHand.repeated("(?, ?, ?, ?, ?)", ROWS_PER_INSERT);

  private static final String ALL_FACTS = String.join(";", ByHand.FACTS);
  private static final String WHOLE_SALE = String.join(";", ByHand.SALE);
  private static final String STOCK_ARRAYS =
      "unnest(?::int8[], ?::text[], ?::int8[]) AS given (copies, shelf, item_id)";
  private static final String UPDATE_ALL =
      "UPDATE stock SET copies = given.copies, shelf = given.shelf FROM "
          + STOCK_ARRAYS
          + " WHERE stock.item_id = given.item_id";
  private static final String UPSERT_ALL =
      "INSERT INTO stock (copies, shelf, item_id) SELECT * FROM "
          + STOCK_ARRAYS
          + ByHand.ON_STOCK_CONFLICT;
  private static final int NO_MUTEX =
      SQLiteOpenMode.READWRITE.flag | SQLiteOpenMode.CREATE.flag | SQLiteOpenMode.NOMUTEX.flag;

  private final Connections connections;
  private final CheckedRows checked;
  private final Map<Connection, Map<String, PreparedStatement>> prepared =
      new ConcurrentHashMap<>();
  private final Map<Integer, String> byKeysSql = new ConcurrentHashMap<>();
  private final Map<Integer, String> lookUpsSql = new ConcurrentHashMap<>();
  private final Map<Integer, String> addLinesSql = new ConcurrentHashMap<>();

  TunedJdbcShop(String url, Access access) throws SQLException {
    // The pool that all contenders borrow from keeps the driver's own settings.
    boolean ownsSqlite = url.startsWith("jdbc:sqlite:") && access != Access.POOLED;
    String tuning = ownsSqlite ? "&jdbc.get_generated_keys=false&open_mode=" + NO_MUTEX : "";
    connections = Connections.open(url + tuning, access);
    checked = new CheckedRows(connections.sqlite());
  }

  @Override
  public Track byKey(long id) throws SQLException {
    return connections.use(connection -> byKey(connection, id));
  }

  private Track byKey(Connection connection, long id) throws SQLException {
    PreparedStatement select = cached(connection, ByHand.BY_KEY);
    select.setLong(1, id);
    try (ResultSet rows = select.executeQuery()) {
      Track track = rows.next() ? checked.track(rows) : null;
      if (track == null || rows.next()) {
        throw new SQLException("Not exactly one track");
      }
      return track;
    }
  }

  @Override
  public List<Track> after(long id) throws SQLException {
    return connections.use(connection -> list(selectAfter(connection, id)));
  }

  @Override
  public List<Track> byKeys(List<Long> ids) throws SQLException {
    return connections.use(
        connection ->
            list(connections.sqlite() ? padded(connection, ids) : array(connection, ids)));
  }

  @Override
  public List<Disc> discs(long first, long last) throws SQLException {
    return connections.use(
        connection -> JoinedDiscs.read(cached(connection, JoinedDiscs.SQL), first, last));
  }

  @Override
  public void writeJson(long id, OutputStream out) throws SQLException {
    connections.use(
        connection -> {
          try (ResultSet rows = selectAfter(connection, id).executeQuery();
              JsonGenerator json = ByHand.JSON.getFactory().createGenerator(out)) {
            json.writeStartArray();
            while (rows.next()) {
              checked.write(rows, json);
            }
            json.writeEndArray();
            return out;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @Override
  public void record(List<Play> plays) throws SQLException {
    if (!connections.sqlite()) {
      connections.use(connection -> BinaryCopy.send(connection, plays));
      return;
    }
    connections.inTransaction(
        connection -> {
          int done = 0;
          while (done < plays.size()) {
            int rows = plays.size() - done >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 1;
            PreparedStatement insert = cached(connection, rows == 1 ? ByHand.ADD_PLAY : ADD_PLAYS);
            for (int row = 0; row < rows; row++) {
              ByHand.bindPlay(insert, 5 * row, plays.get(done++));
            }
            insert.executeUpdate();
          }
          return done;
        });
  }

  @Override
  public BigDecimal place(Order order) throws SQLException {
    return connections.inTransaction(
        connection -> {
          PreparedStatement purchase = cached(connection, ByHand.ADD_PURCHASE);
          purchase.setLong(1, order.id());
          purchase.setString(2, order.customer());
          purchase.executeUpdate();
          String sql =
              addLinesSql.computeIfAbsent(
                  order.trackIds().size(),
                  rows -> ByHand.INTO_LINE + ByHand.repeated("(?, ?, ?, ?)", rows));
          PreparedStatement lines = cached(connection, sql);
          List<Track> tracks = new ArrayList<>();
          for (long id : order.trackIds()) {
            Track track = byKey(connection, id);
            int position = tracks.size();
            lines.setLong(4 * position + 1, order.id());
            lines.setLong(4 * position + 2, position);
            lines.setLong(4 * position + 3, id);
            lines.setBigDecimal(4 * position + 4, track.unitPrice());
            tracks.add(track);
          }
          lines.executeUpdate();
          BigDecimal total = Order.total(tracks);
          PreparedStatement update = cached(connection, ByHand.SET_TOTAL);
          update.setBigDecimal(1, total);
          update.setLong(2, order.id());
          update.executeUpdate();
          return total;
        });
  }

  @Override
  public List<Long> facts(long id) throws SQLException {
    return connections.use(
        connection -> {
          List<Long> facts = new ArrayList<>();
          if (connections.sqlite()) {
            for (String sql : ByHand.FACTS) {
              PreparedStatement select = cached(connection, sql);
              select.setLong(1, id);
              facts.add(ByHand.number(select.executeQuery()));
            }
            return facts;
          }
          PreparedStatement all = cached(connection, ALL_FACTS);
          ByHand.bind(all, Collections.nCopies(ByHand.FACTS.size(), id));
          for (boolean more = all.execute(); more; more = all.getMoreResults()) {
            facts.add(ByHand.number(all.getResultSet()));
          }
          return facts;
        });
  }

  @Override
  public List<Track> lookUp(List<Long> ids) throws SQLException {
    if (connections.sqlite()) {
      return Shop.super.lookUp(ids);
    }
    return connections.use(
        connection -> {
          PreparedStatement all =
              cached(
                  connection,
                  lookUpsSql.computeIfAbsent(
                      ids.size(), n -> String.join(";", Collections.nCopies(n, ByHand.BY_KEY))));
          ByHand.bind(all, ids);
          List<Track> tracks = new ArrayList<>();
          for (boolean more = all.execute(); more; more = all.getMoreResults()) {
            for (ResultSet rows = all.getResultSet(); rows.next(); ) {
              tracks.add(checked.track(rows));
            }
          }
          return tracks;
        });
  }

  @Override
  public void sell(long id, long trackId) throws SQLException {
    List<List<Object>> values = ByHand.sale(id, trackId);
    if (connections.sqlite()) {
      connections.inTransaction(
          connection -> {
            for (int i = 0; i < values.size(); i++) {
              PreparedStatement write = cached(connection, ByHand.SALE.get(i));
              ByHand.bind(write, values.get(i));
              write.executeUpdate();
            }
            return values;
          });
      return;
    }
    connections.use(
        connection -> {
          PreparedStatement all = cached(connection, WHOLE_SALE);
          ByHand.bind(all, values.stream().flatMap(List::stream).toList());
          return all.execute();
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) throws SQLException {
    if (connections.sqlite()) {
      connections.inTransaction(
          connection -> {
            PreparedStatement write = cached(connection, ByHand.restock(upsert));
            for (Stock item : stock) {
              ByHand.bindStock(write, item);
              write.executeUpdate();
            }
            return stock;
          });
      return;
    }
    connections.use(
        connection -> {
          PreparedStatement all = cached(connection, upsert ? UPSERT_ALL : UPDATE_ALL);
          all.setObject(1, stock.stream().mapToLong(Stock::copies).toArray());
          all.setObject(2, stock.stream().map(Stock::shelf).toArray(String[]::new));
          all.setObject(3, stock.stream().mapToLong(Stock::id).toArray());
          return all.executeUpdate();
        });
  }

  private PreparedStatement selectAfter(Connection connection, long id) throws SQLException {
    PreparedStatement select = cached(connection, ByHand.AFTER);
    select.setLong(1, id);
    return select;
  }

  /** Repeats the last key up to a power of two, so that few statements serve all lengths. */
  private PreparedStatement padded(Connection connection, List<Long> ids) throws SQLException {
    int size = Integer.highestOneBit(2 * ids.size() - 1);
    PreparedStatement select =
        cached(
            connection,
            byKeysSql.computeIfAbsent(size, n -> ByHand.byKeys(ByHand.repeated("?", n))));
    for (int i = 0; i < size; i++) {
      select.setLong(i + 1, ids.get(Math.min(i, ids.size() - 1)));
    }
    return select;
  }

  private PreparedStatement array(Connection connection, List<Long> ids) throws SQLException {
    int[] keys = new int[ids.size()];
    Arrays.setAll(keys, i -> Math.toIntExact(ids.get(i)));
    PreparedStatement select = cached(connection, ByHand.BY_ARRAY);
    select.setObject(1, keys);
    return select;
  }

  private List<Track> list(PreparedStatement select) throws SQLException {
    try (ResultSet rows = select.executeQuery()) {
      List<Track> tracks = new ArrayList<>();
      while (rows.next()) {
        tracks.add(checked.track(rows));
      }
      return tracks;
    }
  }

  /** Prepares on the physical connection, since a pool closes its own statements on return. */
  private PreparedStatement cached(Connection connection, String sql) throws SQLException {
    Connection physical = connection.unwrap(Connection.class);
    Map<String, PreparedStatement> statements =
        prepared.computeIfAbsent(physical, unused -> new HashMap<>());
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = physical.prepareStatement(sql);
      statements.put(sql, statement);
    }
    return statement;
  }

  @Override
  public void close() throws SQLException {
    connections.close();
  }
}

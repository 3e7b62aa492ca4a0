package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Shop;
import dev.querybundle.examples.benchmarks.shop.Song;
import dev.querybundle.examples.benchmarks.shop.Stock;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.LocalCacheScope;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.managed.ManagedTransactionFactory;
import org.jspecify.annotations.Nullable;

/** An annotated mapper. On one connection it keeps a session that reuses its statements. */
final class MyBatisShop implements Shop {
  private final Connections connections;
  private final SqlSessionFactory sessions;
  private final @Nullable MyBatisMapper kept;

  MyBatisShop(Connections connections) {
    this.connections = connections;
    Properties borrowed = new Properties();
    borrowed.setProperty("closeConnection", "false");
    ManagedTransactionFactory transactions = new ManagedTransactionFactory();
    transactions.setProperties(borrowed);
    Configuration configuration =
        new Configuration(new Environment("shop", transactions, connections.source()));
    // Else a kept session would answer from memory, and never see another connection's writes.
    configuration.setLocalCacheScope(LocalCacheScope.STATEMENT);
    configuration.addMapper(MyBatisMapper.class);
    sessions = new SqlSessionFactoryBuilder().build(configuration);
    kept =
        connections.kept() == null
            ? null
            : sessions
                .openSession(ExecutorType.REUSE, connections.kept())
                .getMapper(MyBatisMapper.class);
  }

  @Override
  public Track byKey(long id) throws SQLException {
    return read(mapper -> mapper.byKey(id));
  }

  @Override
  public List<Track> after(long id) throws SQLException {
    return read(mapper -> mapper.after(id));
  }

  @Override
  public List<Track> byKeys(List<Long> ids) throws SQLException {
    return read(mapper -> mapper.byKeys(ids));
  }

  @Override
  public List<Disc> discs(long first, long last) throws SQLException {
    Map<Long, Disc> discs = new LinkedHashMap<>();
    for (MyBatisMapper.DiscSong row : read(mapper -> mapper.discSongs(first, last))) {
      Disc disc =
          discs.computeIfAbsent(row.discId(), id -> new Disc(id, row.title(), new ArrayList<>()));
      if (row.songId() != null) {
        disc.songs().add(new Song(row.songId(), row.name(), row.composer(), row.price()));
      }
    }
    return List.copyOf(discs.values());
  }

  @Override
  public void writeJson(long id, OutputStream out) throws SQLException, IOException {
    ByHand.JSON.writeValue(out, after(id));
  }

  @Override
  public void record(List<Play> plays) throws SQLException {
    write(
        mapper -> {
          plays.forEach(mapper::addPlay);
          return plays;
        });
  }

  @Override
  public BigDecimal place(Order order) throws SQLException {
    return write(
        mapper -> {
          mapper.addPurchase(order);
          List<Track> tracks = order.trackIds().stream().map(mapper::byKey).toList();
          for (int i = 0; i < tracks.size(); i++) {
            mapper.addLine(order.id(), i, tracks.get(i));
          }
          BigDecimal total = Order.total(tracks);
          mapper.setTotal(total, order.id());
          return total;
        });
  }

  private <T> T read(Function<MyBatisMapper, T> work) throws SQLException {
    if (kept != null) {
      return work.apply(kept);
    }
    return connections.use(
        connection -> {
          try (SqlSession session = sessions.openSession(connection)) {
            return work.apply(session.getMapper(MyBatisMapper.class));
          }
        });
  }

  private <T> T write(Function<MyBatisMapper, T> work) throws SQLException {
    return connections.inTransaction(
        connection -> {
          try (SqlSession session = sessions.openSession(ExecutorType.BATCH, connection)) {
            T result = work.apply(session.getMapper(MyBatisMapper.class));
            session.flushStatements();
            return result;
          }
        });
  }

  @Override
  public List<Long> facts(long id) throws SQLException {
    return read(
        mapper ->
            List.of(
                mapper.milliseconds(id),
                mapper.mediaType(id),
                mapper.nameLength(id),
                mapper.discOfSong(id),
                mapper.songNameLength(id),
                mapper.discCount(id),
                mapper.purchaseCount(id),
                mapper.playCount(id)));
  }

  @Override
  public void sell(long id, long trackId) throws SQLException {
    write(
        mapper -> {
          mapper.addPurchase(new Order(id, ByHand.CUSTOMER, List.of()));
          mapper.addOnlyLine(id, trackId, ByHand.PRICE);
          mapper.addPlay(new Play(id, trackId, ByHand.CUSTOMER, 1000, ByHand.PRICE));
          mapper.setTotal(ByHand.PRICE, id);
          return id;
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) throws SQLException {
    write(
        mapper -> {
          stock.forEach(upsert ? mapper::upsertStock : mapper::updateStock);
          return stock;
        });
  }

  @Override
  public void close() throws SQLException {
    connections.close();
  }
}

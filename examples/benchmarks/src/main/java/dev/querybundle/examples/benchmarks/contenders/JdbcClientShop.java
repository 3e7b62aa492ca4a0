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
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.BatchPreparedStatementSetter;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring's JdbcClient with a row mapper, and JdbcTemplate for batches. */
final class JdbcClientShop implements Shop {
  private static final RowMapper<Track> TRACK = (row, number) -> ByHand.track(row);
  private static final String BY_KEYS = ByHand.byKeys(":ids");

  private final Connections connections;
  private final JdbcTemplate template;
  private final JdbcClient client;
  private final TransactionTemplate transactions;

  JdbcClientShop(Connections connections) {
    this.connections = connections;
    template = new JdbcTemplate(connections.source());
    client = JdbcClient.create(template);
    transactions = new TransactionTemplate(new DataSourceTransactionManager(connections.source()));
  }

  @Override
  public Track byKey(long id) {
    return client.sql(ByHand.BY_KEY).param(id).query(TRACK).single();
  }

  @Override
  public List<Track> after(long id) {
    return client.sql(ByHand.AFTER).param(id).query(TRACK).list();
  }

  @Override
  public List<Track> byKeys(List<Long> ids) {
    return client.sql(BY_KEYS).param("ids", ids).query(TRACK).list();
  }

  @Override
  public List<Disc> discs(long first, long last) {
    return client.sql(JoinedDiscs.SQL).params(first, last).query(JoinedDiscs::fold);
  }

  @Override
  public void writeJson(long id, OutputStream out) throws IOException {
    ByHand.JSON.writeValue(out, after(id));
  }

  @Override
  public void record(List<Play> plays) {
    BatchPreparedStatementSetter rows =
        new BatchPreparedStatementSetter() {
          @Override
          public void setValues(PreparedStatement insert, int row) throws SQLException {
            ByHand.bindPlay(insert, 0, plays.get(row));
          }

          @Override
          public int getBatchSize() {
            return plays.size();
          }
        };
    transactions.executeWithoutResult(status -> template.batchUpdate(ByHand.ADD_PLAY, rows));
  }

  @Override
  public BigDecimal place(Order order) {
    return transactions.execute(
        status -> {
          client.sql(ByHand.ADD_PURCHASE).params(order.id(), order.customer()).update();
          List<Track> tracks = new ArrayList<>();
          List<@Nullable Object[]> lines = new ArrayList<>();
          for (long id : order.trackIds()) {
            Track track = byKey(id);
            tracks.add(track);
            lines.add(new @Nullable Object[] {order.id(), lines.size(), id, track.unitPrice()});
          }
          template.batchUpdate(ByHand.ADD_LINE, lines);
          BigDecimal total = Order.total(tracks);
          client.sql(ByHand.SET_TOTAL).params(total, order.id()).update();
          return total;
        });
  }

  @Override
  public List<Long> facts(long id) {
    return ByHand.FACTS.stream()
        .map(sql -> client.sql(sql).param(id).query((row, number) -> row.getLong(1)).single())
        .toList();
  }

  @Override
  public void sell(long id, long trackId) {
    List<List<Object>> values = ByHand.sale(id, trackId);
    transactions.executeWithoutResult(
        status -> {
          for (int i = 0; i < values.size(); i++) {
            client.sql(ByHand.SALE.get(i)).params(values.get(i)).update();
          }
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) {
    List<@Nullable Object[]> rows = new ArrayList<>(stock.size());
    stock.forEach(
        item -> rows.add(new @Nullable Object[] {item.copies(), item.shelf(), item.id()}));
    transactions.executeWithoutResult(status -> template.batchUpdate(ByHand.restock(upsert), rows));
  }

  @Override
  public void close() throws SQLException {
    connections.close();
  }
}

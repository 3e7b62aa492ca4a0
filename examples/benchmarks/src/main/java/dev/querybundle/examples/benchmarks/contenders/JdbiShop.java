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
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** Jdbi's fluent API with a row mapper. On one connection it keeps one handle open. */
final class JdbiShop implements Shop {
  private static final RowMapper<Track> TRACK = (row, context) -> ByHand.track(row);
  private static final String BY_KEYS = ByHand.byKeys("<ids>");

  private final Connections connections;
  private final Jdbi jdbi;
  private final @Nullable Handle kept;

  JdbiShop(Connections connections) {
    this.connections = connections;
    jdbi = Jdbi.create(connections.source());
    kept = connections.kept() == null ? null : jdbi.open();
  }

  @Override
  public Track byKey(long id) {
    return use(handle -> byKey(handle, id));
  }

  private static Track byKey(Handle handle, long id) {
    return handle.createQuery(ByHand.BY_KEY).bind(0, id).map(TRACK).one();
  }

  @Override
  public List<Track> after(long id) {
    return use(handle -> handle.createQuery(ByHand.AFTER).bind(0, id).map(TRACK).list());
  }

  @Override
  public List<Track> byKeys(List<Long> ids) {
    return use(handle -> handle.createQuery(BY_KEYS).bindList("ids", ids).map(TRACK).list());
  }

  @Override
  public List<Disc> discs(long first, long last) {
    return use(
        handle ->
            List.copyOf(
                handle
                    .createQuery(JoinedDiscs.SQL)
                    .bind(0, first)
                    .bind(1, last)
                    .reduceResultSet(
                        new LinkedHashMap<Long, Disc>(),
                        (discs, row, context) -> {
                          long id = row.getLong(1);
                          Disc disc = discs.get(id);
                          if (disc == null) {
                            disc = new Disc(id, row.getString(2), new ArrayList<>());
                            discs.put(id, disc);
                          }
                          JoinedDiscs.addSong(disc, row);
                          return discs;
                        })
                    .values()));
  }

  @Override
  public void writeJson(long id, OutputStream out) throws IOException {
    ByHand.JSON.writeValue(out, after(id));
  }

  @Override
  public void record(List<Play> plays) {
    inTransaction(
        handle -> {
          PreparedBatch batch = handle.prepareBatch(ByHand.ADD_PLAY);
          for (Play play : plays) {
            batch
                .bind(0, play.id())
                .bind(1, play.trackId())
                .bind(2, play.listener())
                .bind(3, play.milliseconds())
                .bind(4, play.royalty())
                .add();
          }
          return batch.execute();
        });
  }

  @Override
  public BigDecimal place(Order order) {
    return inTransaction(
        handle -> {
          handle.execute(ByHand.ADD_PURCHASE, order.id(), order.customer());
          List<Track> tracks = new ArrayList<>();
          PreparedBatch lines = handle.prepareBatch(ByHand.ADD_LINE);
          for (long id : order.trackIds()) {
            Track track = byKey(handle, id);
            lines.add(order.id(), tracks.size(), id, track.unitPrice());
            tracks.add(track);
          }
          lines.execute();
          BigDecimal total = Order.total(tracks);
          handle.execute(ByHand.SET_TOTAL, total, order.id());
          return total;
        });
  }

  private <T> T use(Function<Handle, T> work) {
    return kept == null ? jdbi.withHandle(work::apply) : work.apply(kept);
  }

  private <T> T inTransaction(Function<Handle, T> work) {
    return use(handle -> handle.inTransaction(work::apply));
  }

  @Override
  public List<Long> facts(long id) {
    return use(
        handle ->
            ByHand.FACTS.stream()
                .map(
                    sql ->
                        handle
                            .createQuery(sql)
                            .bind(0, id)
                            .map((row, context) -> row.getLong(1))
                            .one())
                .toList());
  }

  @Override
  public void sell(long id, long trackId) {
    List<List<Object>> values = ByHand.sale(id, trackId);
    inTransaction(
        handle -> {
          for (int i = 0; i < values.size(); i++) {
            handle.execute(ByHand.SALE.get(i), values.get(i).toArray());
          }
          return values;
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) {
    inTransaction(
        handle -> {
          PreparedBatch batch = handle.prepareBatch(ByHand.restock(upsert));
          stock.forEach(
              item -> batch.bind(0, item.copies()).bind(1, item.shelf()).bind(2, item.id()).add());
          return batch.execute();
        });
  }

  @Override
  public void close() throws SQLException {
    if (kept != null) {
      kept.close();
    }
    connections.close();
  }
}

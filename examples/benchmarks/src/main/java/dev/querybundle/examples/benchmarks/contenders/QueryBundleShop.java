package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.querybundle.Db;
import dev.querybundle.Pipeline;
import dev.querybundle.examples.benchmarks.queries.AddLine;
import dev.querybundle.examples.benchmarks.queries.AddPlay;
import dev.querybundle.examples.benchmarks.queries.AddPurchase;
import dev.querybundle.examples.benchmarks.queries.DiscCount;
import dev.querybundle.examples.benchmarks.queries.DiscOfSong;
import dev.querybundle.examples.benchmarks.queries.DiscsAsJson;
import dev.querybundle.examples.benchmarks.queries.DiscsJoined;
import dev.querybundle.examples.benchmarks.queries.MediaType;
import dev.querybundle.examples.benchmarks.queries.Milliseconds;
import dev.querybundle.examples.benchmarks.queries.NameLength;
import dev.querybundle.examples.benchmarks.queries.PlayCount;
import dev.querybundle.examples.benchmarks.queries.PurchaseCount;
import dev.querybundle.examples.benchmarks.queries.Queries;
import dev.querybundle.examples.benchmarks.queries.SetTotal;
import dev.querybundle.examples.benchmarks.queries.SongNameLength;
import dev.querybundle.examples.benchmarks.queries.TrackByKey;
import dev.querybundle.examples.benchmarks.queries.TracksAfter;
import dev.querybundle.examples.benchmarks.queries.TracksByKeys;
import dev.querybundle.examples.benchmarks.queries.UpdateStock;
import dev.querybundle.examples.benchmarks.queries.UpsertStock;
import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Shop;
import dev.querybundle.examples.benchmarks.shop.Stock;
import dev.querybundle.examples.benchmarks.shop.Track;
import dev.querybundle.json.JsonApi;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The generated classes, with no tuning. */
final class QueryBundleShop implements Shop {
  private final JsonApi json = JsonApi.of(Queries.BUNDLE);
  private final @Nullable Connections connections;
  private final @Nullable Db kept;

  private QueryBundleShop(@Nullable Connections connections, @Nullable Db kept) {
    this.connections = connections;
    this.kept = kept;
  }

  static Shop withOneDb(String url, Access access) throws SQLException {
    Connections pool = access == Access.POOLED ? Connections.open(url, access) : null;
    return new QueryBundleShop(pool, pool == null ? Db.open(url) : Db.of(pool.source()));
  }

  static Shop withADbForEachCall(Connections connections) {
    return new QueryBundleShop(connections, null);
  }

  private <T> T use(Function<Db, T> work) throws SQLException {
    return kept != null
        ? work.apply(kept)
        : Objects.requireNonNull(connections).use(connection -> work.apply(Db.of(connection)));
  }

  @Override
  public Track byKey(long id) throws SQLException {
    return use(db -> TrackByKey.one(db, id));
  }

  @Override
  public List<Track> after(long id) throws SQLException {
    return use(db -> TracksAfter.list(db, id));
  }

  @Override
  public List<Track> byKeys(List<Long> ids) throws SQLException {
    return use(db -> TracksByKeys.list(db, ids));
  }

  @Override
  public List<Disc> discs(long first, long last) throws SQLException {
    return use(db -> DiscsJoined.list(db, new DiscsJoined.Params(first, last)));
  }

  @Override
  public List<Disc> discsAsJson(long first, long last) throws SQLException {
    return use(db -> DiscsAsJson.list(db, new DiscsAsJson.Params(first, last)));
  }

  @Override
  public void writeJson(long id, OutputStream out) throws SQLException {
    use(
        db -> {
          json.write(db, "tracks_after", JsonNodeFactory.instance.objectNode().put("id", id), out);
          return out;
        });
  }

  @Override
  public void record(List<Play> plays) throws SQLException {
    List<AddPlay.Params> rows = new ArrayList<>(plays.size());
    for (Play play : plays) {
      rows.add(
          new AddPlay.Params(
              play.id(), play.trackId(), play.listener(), play.milliseconds(), play.royalty()));
    }
    use(db -> AddPlay.batch(db, rows));
  }

  @Override
  public BigDecimal place(Order order) throws SQLException {
    return use(db -> place(db, order));
  }

  private static BigDecimal place(Db db, Order order) {
    return db.transaction(
        tx -> {
          AddPurchase.execute(tx, order.id(), order.customer());
          List<Track> tracks = new ArrayList<>();
          List<AddLine.Params> lines = new ArrayList<>();
          for (long id : order.trackIds()) {
            Track track = TrackByKey.one(tx, id);
            tracks.add(track);
            lines.add(new AddLine.Params(order.id(), lines.size(), id, track.unitPrice()));
          }
          AddLine.batch(tx, lines);
          BigDecimal total = Order.total(tracks);
          SetTotal.execute(tx, total, order.id());
          return total;
        });
  }

  @Override
  public List<Long> facts(long id) throws SQLException {
    return use(
        db -> {
          Pipeline pipeline = db.pipeline();
          List<Supplier<Long>> facts =
              List.of(
                  pipeline.one(Milliseconds.call(id)),
                  pipeline.one(MediaType.call(id)),
                  pipeline.one(NameLength.call(id)),
                  pipeline.one(DiscOfSong.call(id)),
                  pipeline.one(SongNameLength.call(id)),
                  pipeline.one(DiscCount.call(id)),
                  pipeline.one(PurchaseCount.call(id)),
                  pipeline.one(PlayCount.call(id)));
          pipeline.run();
          return facts.stream().map(Supplier::get).toList();
        });
  }

  @Override
  public List<Track> lookUp(List<Long> ids) throws SQLException {
    return use(
        db -> {
          Pipeline pipeline = db.pipeline();
          List<Supplier<Track>> tracks =
              ids.stream().map(id -> pipeline.one(TrackByKey.call(id))).toList();
          pipeline.run();
          return tracks.stream().map(Supplier::get).toList();
        });
  }

  @Override
  public void sell(long id, long trackId) throws SQLException {
    use(
        db -> {
          Pipeline pipeline = db.pipeline();
          pipeline.execute(AddPurchase.call(id, ByHand.CUSTOMER));
          pipeline.execute(AddLine.call(new AddLine.Params(id, 0, trackId, ByHand.PRICE)));
          pipeline.execute(
              AddPlay.call(new AddPlay.Params(id, trackId, ByHand.CUSTOMER, 1000, ByHand.PRICE)));
          pipeline.execute(SetTotal.call(ByHand.PRICE, id));
          pipeline.run();
          return id;
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) throws SQLException {
    use(
        db ->
            upsert
                ? UpsertStock.batch(
                    db,
                    stock.stream()
                        .map(item -> new UpsertStock.Params(item.copies(), item.shelf(), item.id()))
                        .toList())
                : UpdateStock.batch(
                    db,
                    stock.stream()
                        .map(item -> new UpdateStock.Params(item.copies(), item.shelf(), item.id()))
                        .toList()));
  }

  @Override
  public void close() throws SQLException {
    if (kept != null) {
      kept.close();
    }
    if (connections != null) {
      connections.close();
    }
  }
}

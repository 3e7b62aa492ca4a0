package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.querybundle.Db;
import dev.querybundle.examples.benchmarks.queries.AddLine;
import dev.querybundle.examples.benchmarks.queries.AddPlay;
import dev.querybundle.examples.benchmarks.queries.AddPurchase;
import dev.querybundle.examples.benchmarks.queries.DiscsAsJson;
import dev.querybundle.examples.benchmarks.queries.DiscsJoined;
import dev.querybundle.examples.benchmarks.queries.Queries;
import dev.querybundle.examples.benchmarks.queries.SetTotal;
import dev.querybundle.examples.benchmarks.queries.TrackByKey;
import dev.querybundle.examples.benchmarks.queries.TracksAfter;
import dev.querybundle.examples.benchmarks.queries.TracksByKeys;
import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Shop;
import dev.querybundle.examples.benchmarks.shop.Track;
import dev.querybundle.json.JsonApi;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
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
  public void close() throws SQLException {
    if (kept != null) {
      kept.close();
    }
    if (connections != null) {
      connections.close();
    }
  }
}

package dev.querybundle.examples.benchmarks.contenders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.querybundle.Db;
import dev.querybundle.examples.benchmarks.queries.AddLine;
import dev.querybundle.examples.benchmarks.queries.AddPlay;
import dev.querybundle.examples.benchmarks.queries.AddPurchase;
import dev.querybundle.examples.benchmarks.queries.Queries;
import dev.querybundle.examples.benchmarks.queries.SetTotal;
import dev.querybundle.examples.benchmarks.queries.TrackByKey;
import dev.querybundle.examples.benchmarks.queries.TracksAfter;
import dev.querybundle.examples.benchmarks.queries.TracksByKeys;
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
import org.jspecify.annotations.Nullable;

/** The generated classes, with no tuning. */
final class QueryBundleShop implements Shop {
  private final JsonApi json = JsonApi.of(Queries.BUNDLE);
  private final @Nullable Connections pool;
  private final Db db;

  QueryBundleShop(String url, Access access) throws SQLException {
    pool = access == Access.POOLED ? Connections.open(url, access) : null;
    db = pool == null ? Db.open(url) : Db.of(pool.source());
  }

  @Override
  public Track byKey(long id) {
    return TrackByKey.one(db, id);
  }

  @Override
  public List<Track> after(long id) {
    return TracksAfter.list(db, id);
  }

  @Override
  public List<Track> byKeys(List<Long> ids) {
    return TracksByKeys.list(db, ids);
  }

  @Override
  public void writeJson(long id, OutputStream out) {
    json.write(db, "tracks_after", JsonNodeFactory.instance.objectNode().put("id", id), out);
  }

  @Override
  public void record(List<Play> plays) {
    List<AddPlay.Params> rows = new ArrayList<>(plays.size());
    for (Play play : plays) {
      rows.add(
          new AddPlay.Params(
              play.id(), play.trackId(), play.listener(), play.milliseconds(), play.royalty()));
    }
    AddPlay.batch(db, rows);
  }

  @Override
  public BigDecimal place(Order order) {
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
    db.close();
    if (pool != null) {
      pool.close();
    }
  }
}

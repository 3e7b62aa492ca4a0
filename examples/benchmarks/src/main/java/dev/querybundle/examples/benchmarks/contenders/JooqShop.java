package dev.querybundle.examples.benchmarks.contenders;

import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.inline;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.table;
import static org.jooq.impl.SQLDataType.BIGINT;
import static org.jooq.impl.SQLDataType.NUMERIC;
import static org.jooq.impl.SQLDataType.VARCHAR;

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
import java.util.Collections;
import java.util.List;
import org.jooq.BatchBindStep;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Record9;
import org.jooq.Records;
import org.jooq.SQLDialect;
import org.jooq.SelectWhereStep;
import org.jooq.Table;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;

/** jOOQ's DSL over typed fields, like those its generator writes, mapped without reflection. */
final class JooqShop implements Shop {
  private static final Table<?> TRACK = table(name("track"));
  private static final Table<?> DISC = table(name("disc"));
  private static final Table<?> SONG = table(name("song"));
  private static final Table<?> PLAY = table(name("play"));
  private static final Table<?> PURCHASE = table(name("purchase"));
  private static final Table<?> LINE = table(name("purchase_line"));
  private static final Field<Long> TRACK_ID = field(name("track_id"), BIGINT);
  private static final Field<String> NAME = field(name("name"), VARCHAR);
  private static final Field<Long> ALBUM_ID = field(name("album_id"), BIGINT);
  private static final Field<Long> MEDIA_TYPE_ID = field(name("media_type_id"), BIGINT);
  private static final Field<Long> GENRE_ID = field(name("genre_id"), BIGINT);
  private static final Field<String> COMPOSER = field(name("composer"), VARCHAR);
  private static final Field<Long> MILLISECONDS = field(name("milliseconds"), BIGINT);
  private static final Field<Long> BYTES = field(name("bytes"), BIGINT);
  private static final Field<BigDecimal> UNIT_PRICE = field(name("unit_price"), NUMERIC);
  private static final Field<Long> DISC_ID = field(name("disc", "disc_id"), BIGINT);
  private static final Field<String> TITLE = field(name("title"), VARCHAR);
  private static final Field<Long> SONG_ID = field(name("song_id"), BIGINT);
  private static final Field<Long> SONG_DISC_ID = field(name("song", "disc_id"), BIGINT);
  private static final Field<Long> PLAY_ID = field(name("play_id"), BIGINT);
  private static final Field<String> LISTENER = field(name("listener"), VARCHAR);
  private static final Field<BigDecimal> ROYALTY = field(name("royalty"), NUMERIC);
  private static final Field<Long> PURCHASE_ID = field(name("purchase_id"), BIGINT);
  private static final Field<String> CUSTOMER = field(name("customer"), VARCHAR);
  private static final Field<BigDecimal> TOTAL = field(name("total"), NUMERIC);
  private static final Field<Long> POSITION = field(name("position"), BIGINT);
  private static final Field<BigDecimal> PRICE = field(name("price"), NUMERIC);

  private final Connections connections;
  private final DSLContext context;

  JooqShop(Connections connections) {
    System.setProperty("org.jooq.no-logo", "true");
    System.setProperty("org.jooq.no-tips", "true");
    this.connections = connections;
    SQLDialect dialect = connections.sqlite() ? SQLDialect.SQLITE : SQLDialect.POSTGRES;
    Settings settings = new Settings().withExecuteLogging(false).withAttachRecords(false);
    context =
        connections.kept() == null
            ? DSL.using(connections.source(), dialect, settings)
            : DSL.using(connections.kept(), dialect, settings);
  }

  @Override
  public Track byKey(long id) {
    return byKey(context, id);
  }

  private static Track byKey(DSLContext sql, long id) {
    return tracks(sql).where(TRACK_ID.eq(id)).fetchSingle(Records.mapping(Track::new));
  }

  @Override
  public List<Track> after(long id) {
    return tracks(context)
        .where(TRACK_ID.gt(id))
        .orderBy(TRACK_ID)
        .limit(inline(1000))
        .fetch(Records.mapping(Track::new));
  }

  @Override
  public List<Track> byKeys(List<Long> ids) {
    return tracks(context)
        .where(TRACK_ID.in(ids))
        .orderBy(TRACK_ID)
        .fetch(Records.mapping(Track::new));
  }

  @Override
  public List<Disc> discs(long first, long last) {
    return context
        .select(
            DISC_ID,
            TITLE,
            DSL.multiset(
                    DSL.select(SONG_ID, NAME, COMPOSER, PRICE)
                        .from(SONG)
                        .where(SONG_DISC_ID.eq(DISC_ID))
                        .orderBy(SONG_ID))
                .convertFrom(songs -> songs.map(Records.mapping(Song::new))))
        .from(DISC)
        .where(DISC_ID.between(first, last))
        .orderBy(DISC_ID)
        .fetch(Records.mapping(Disc::new));
  }

  @Override
  public void writeJson(long id, OutputStream out) throws IOException {
    ByHand.JSON.writeValue(out, after(id));
  }

  @Override
  public void record(List<Play> plays) {
    context.transaction(
        transaction -> {
          BatchBindStep batch =
              batch(
                  transaction.dsl(),
                  PLAY,
                  List.of(PLAY_ID, TRACK_ID, LISTENER, MILLISECONDS, ROYALTY));
          for (Play play : plays) {
            batch =
                batch.bind(
                    play.id(),
                    play.trackId(),
                    play.listener(),
                    play.milliseconds(),
                    play.royalty());
          }
          batch.execute();
        });
  }

  @Override
  public BigDecimal place(Order order) {
    return context.transactionResult(
        transaction -> {
          DSLContext sql = transaction.dsl();
          sql.insertInto(PURCHASE, PURCHASE_ID, CUSTOMER)
              .values(order.id(), order.customer())
              .execute();
          List<Track> tracks = new ArrayList<>();
          BatchBindStep lines = batch(sql, LINE, List.of(PURCHASE_ID, POSITION, TRACK_ID, PRICE));
          for (long id : order.trackIds()) {
            Track track = byKey(sql, id);
            lines = lines.bind(order.id(), (long) tracks.size(), id, track.unitPrice());
            tracks.add(track);
          }
          lines.execute();
          BigDecimal total = Order.total(tracks);
          sql.update(PURCHASE).set(TOTAL, total).where(PURCHASE_ID.eq(order.id())).execute();
          return total;
        });
  }

  private static BatchBindStep batch(DSLContext sql, Table<?> table, List<Field<?>> columns) {
    return sql.batch(
        sql.insertInto(table, columns).values(Collections.nCopies(columns.size(), null)));
  }

  private static SelectWhereStep<
          Record9<Long, String, Long, Long, Long, String, Long, Long, BigDecimal>>
      tracks(DSLContext sql) {
    return sql.select(
            TRACK_ID,
            NAME,
            ALBUM_ID,
            MEDIA_TYPE_ID,
            GENRE_ID,
            COMPOSER,
            MILLISECONDS,
            BYTES,
            UNIT_PRICE)
        .from(TRACK);
  }

  /** These three are in plain SQL, which spares jOOQ most of its rendering. */
  @Override
  public List<Long> facts(long id) {
    return ByHand.FACTS.stream()
        .map(sql -> context.fetchSingle(sql, id).get(0, Long.class))
        .toList();
  }

  @Override
  public void sell(long id, long trackId) {
    List<List<Object>> values = ByHand.sale(id, trackId);
    context.transaction(
        transaction -> {
          for (int i = 0; i < values.size(); i++) {
            transaction.dsl().execute(ByHand.SALE.get(i), values.get(i).toArray());
          }
        });
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) {
    context.transaction(
        transaction -> {
          BatchBindStep batch = transaction.dsl().batch(ByHand.restock(upsert));
          for (Stock item : stock) {
            batch = batch.bind(item.copies(), item.shelf(), item.id());
          }
          batch.execute();
        });
  }

  @Override
  public void close() throws SQLException {
    connections.close();
  }
}

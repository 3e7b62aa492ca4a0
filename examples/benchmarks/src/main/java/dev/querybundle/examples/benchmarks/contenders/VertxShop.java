package dev.querybundle.examples.benchmarks.contenders;

import dev.querybundle.examples.benchmarks.shop.Disc;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Shop;
import dev.querybundle.examples.benchmarks.shop.Song;
import dev.querybundle.examples.benchmarks.shop.Stock;
import dev.querybundle.examples.benchmarks.shop.Track;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Vert.x's PostgreSQL client, which sends a connection's statements without waiting in between.
 * Each call hops to the event loop once, and its caller waits for the end.
 */
final class VertxShop implements Shop {
  private static final int SHARED_CONNECTIONS = 5;

  private static final Vertx VERTX =
      Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setUseDaemonThread(true));
  private static final Context LOOP = VERTX.getOrCreateContext();

  private final Queue<SqlConnection> idle = new ConcurrentLinkedQueue<>();
  private final Map<String, String> numbered = new ConcurrentHashMap<>();

  VertxShop(String url, Access access) {
    PgConnectOptions options =
        PgConnectOptions.fromUri(url.substring("jdbc:".length())).setCachePreparedStatements(true);
    for (int i = 0; i < (access == Access.DIRECT ? 1 : SHARED_CONNECTIONS); i++) {
      idle.add(onLoop(() -> PgConnection.connect(VERTX, options)));
    }
  }

  private static <T> T onLoop(Supplier<Future<T>> work) {
    Promise<T> done = Promise.promise();
    LOOP.runOnContext(
        unused -> Future.succeededFuture().compose(start -> work.get()).onComplete(done));
    return done.future().toCompletionStage().toCompletableFuture().join();
  }

  private <T> T use(Function<SqlConnection, Future<T>> work) {
    SqlConnection connection = idle.remove();
    try {
      return onLoop(() -> work.apply(connection));
    } finally {
      idle.add(connection);
    }
  }

  private <T> T inTransaction(Function<SqlConnection, Future<T>> work) {
    return use(
        connection ->
            connection
                .begin()
                .compose(
                    transaction ->
                        work.apply(connection).compose(value -> transaction.commit().map(value))));
  }

  private Future<RowSet<Row>> run(SqlConnection connection, String sql, List<?> values) {
    return connection.preparedQuery(numbered(sql)).execute(Tuple.from(values));
  }

  private String numbered(String sql) {
    return numbered.computeIfAbsent(
        sql,
        marked -> {
          AtomicInteger count = new AtomicInteger();
          return Pattern.compile("\\?")
              .matcher(marked)
              .replaceAll(marker -> "\\$" + count.incrementAndGet());
        });
  }

  private static <T> Future<List<T>> all(Stream<Future<T>> started) {
    List<Future<T>> each = started.toList();
    return Future.all(each).map(done -> each.stream().map(Future::result).toList());
  }

  private Future<List<Track>> tracks(SqlConnection connection, String sql, Object value) {
    return run(connection, sql, List.of(value))
        .map(rows -> rows.stream().map(VertxShop::track).toList());
  }

  private static Track track(Row row) {
    return new Track(
        row.getLong(0),
        row.getString(1),
        row.getLong(2),
        row.getLong(3),
        row.getLong(4),
        row.getString(5),
        row.getLong(6),
        row.getLong(7),
        row.getBigDecimal(8));
  }

  private Future<List<Track>> each(SqlConnection connection, List<Long> ids) {
    return all(
        ids.stream().map(id -> tracks(connection, ByHand.BY_KEY, id).map(one -> one.get(0))));
  }

  @Override
  public Track byKey(long id) {
    return use(connection -> tracks(connection, ByHand.BY_KEY, id)).get(0);
  }

  @Override
  public List<Track> after(long id) {
    return use(connection -> tracks(connection, ByHand.AFTER, id));
  }

  @Override
  public List<Track> byKeys(List<Long> ids) {
    Integer[] keys = ids.stream().map(Math::toIntExact).toArray(Integer[]::new);
    return use(connection -> tracks(connection, ByHand.BY_ARRAY, keys));
  }

  @Override
  public List<Disc> discs(long first, long last) {
    Map<Long, Disc> discs = new LinkedHashMap<>();
    for (Row row : use(connection -> run(connection, JoinedDiscs.SQL, List.of(first, last)))) {
      Disc disc =
          discs.computeIfAbsent(
              row.getLong(0), id -> new Disc(id, row.getString(1), new ArrayList<>()));
      if (row.getLong(2) != null) {
        disc.songs()
            .add(
                new Song(row.getLong(2), row.getString(3), row.getString(4), row.getBigDecimal(5)));
      }
    }
    return List.copyOf(discs.values());
  }

  @Override
  public void writeJson(long id, OutputStream out) throws IOException {
    ByHand.JSON.writeValue(out, after(id));
  }

  private Future<RowSet<Row>> batch(SqlConnection connection, String sql, Stream<Tuple> rows) {
    return connection.preparedQuery(numbered(sql)).executeBatch(rows.toList());
  }

  @Override
  public void record(List<Play> plays) {
    inTransaction(
        connection ->
            batch(
                connection,
                ByHand.ADD_PLAY,
                plays.stream()
                    .map(
                        play ->
                            Tuple.of(
                                play.id(),
                                play.trackId(),
                                play.listener(),
                                play.milliseconds(),
                                play.royalty()))));
  }

  @Override
  public BigDecimal place(Order order) {
    return inTransaction(
        connection ->
            run(connection, ByHand.ADD_PURCHASE, List.of(order.id(), order.customer()))
                .compose(added -> each(connection, order.trackIds()))
                .compose(
                    tracks -> {
                      Stream<Tuple> lines =
                          IntStream.range(0, tracks.size())
                              .mapToObj(
                                  i ->
                                      Tuple.of(
                                          order.id(),
                                          i,
                                          tracks.get(i).trackId(),
                                          tracks.get(i).unitPrice()));
                      BigDecimal total = Order.total(tracks);
                      return Future.all(
                              batch(connection, ByHand.ADD_LINE, lines),
                              run(connection, ByHand.SET_TOTAL, List.of(total, order.id())))
                          .map(total);
                    }));
  }

  @Override
  public List<Long> facts(long id) {
    return use(
        connection ->
            all(
                ByHand.FACTS.stream()
                    .map(
                        sql ->
                            run(connection, sql, List.of(id))
                                .map(rows -> rows.iterator().next().getLong(0)))));
  }

  @Override
  public List<Track> lookUp(List<Long> ids) {
    return use(connection -> each(connection, ids));
  }

  @Override
  public void sell(long id, long trackId) {
    List<List<Object>> values = ByHand.sale(id, trackId);
    inTransaction(
        connection ->
            all(
                IntStream.range(0, values.size())
                    .mapToObj(i -> run(connection, ByHand.SALE.get(i), values.get(i)))));
  }

  @Override
  public void restock(List<Stock> stock, boolean upsert) {
    inTransaction(
        connection ->
            batch(
                connection,
                ByHand.restock(upsert),
                stock.stream().map(item -> Tuple.of(item.copies(), item.shelf(), item.id()))));
  }

  @Override
  public void close() {
    onLoop(() -> Future.all(idle.stream().map(SqlConnection::close).toList()));
  }
}

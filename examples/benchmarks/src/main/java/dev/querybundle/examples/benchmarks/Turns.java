package dev.querybundle.examples.benchmarks;

import dev.querybundle.examples.benchmarks.contenders.Contender;
import dev.querybundle.examples.benchmarks.shop.Shop;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gives the contenders turns at one workload. Taking short turns in one JVM, round after round,
 * they meet the same drift in the machine's speed and share the same compiled driver.
 */
final class Turns {
  /** The writer keeps a pace, so that a faster one does not burden its own readers more. */
  private static final long NANOS_BETWEEN_ORDERS = TimeUnit.MILLISECONDS.toNanos(5);

  private final Database database;
  private final Workload workload;
  private final Connection cleaner;
  private final List<Shop> shops = new ArrayList<>();
  private final Inputs orders = new Inputs(0);
  private final AtomicBoolean writing = new AtomicBoolean();
  private @Nullable FutureTask<Integer> writer;
  private int turn;
  private Shop shop;

  Turns(Database database, Workload workload, List<Contender> contenders) throws SQLException {
    this.database = database;
    this.workload = workload;
    for (Contender contender : contenders) {
      shops.add(contender.open(database.url(), workload.access()));
    }
    cleaner = database.connect();
    database.clear(cleaner, workload);
    shop = shops.get(0);
  }

  /** The index of the contender that has this turn. Each round starts one further on. */
  static int contenderAt(int turn, int contenders) {
    return (turn + turn / contenders) % contenders;
  }

  Object call(Inputs inputs) throws SQLException, IOException {
    return workload.call(shop, inputs);
  }

  void begin() throws SQLException {
    shop = shops.get(contenderAt(turn++, shops.size()));
    if (workload == Workload.ORDER || workload == Workload.SALE || workload == Workload.READERS) {
      clear();
    }
    if (workload == Workload.READERS) {
      writing.set(true);
      writer = new FutureTask<>(this::placeOrders);
      new Thread(writer, "writer").start();
    }
  }

  /** Stops the writer, and throws what it threw. */
  void end() throws InterruptedException, ExecutionException {
    writing.set(false);
    if (writer != null) {
      writer.get();
    }
  }

  void clear() throws SQLException {
    database.clear(cleaner, workload);
  }

  void close() throws SQLException {
    for (Shop each : shops) {
      each.close();
    }
    cleaner.close();
  }

  private int placeOrders() throws SQLException {
    orders.rewind();
    int placed = 0;
    for (long start = System.nanoTime(); writing.get(); ) {
      shop.place(orders.order());
      LockSupport.parkNanos(start + ++placed * NANOS_BETWEEN_ORDERS - System.nanoTime());
    }
    return placed;
  }
}

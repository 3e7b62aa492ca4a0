package dev.querybundle.examples.benchmarks;

import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Play;
import dev.querybundle.examples.benchmarks.shop.Stock;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** One thread's arguments: drawn beforehand, and the same run of them for every contender. */
final class Inputs {
  private static final int PAGE = 1000;
  private static final int LONGEST_LIST = 100;
  private static final int TRACKS_IN_AN_ORDER = 5;

  private final long[] keys;
  private final List<List<Long>> lists = new ArrayList<>();
  private final List<List<Long>> baskets = new ArrayList<>();
  private final List<Stock> stock = new ArrayList<>();
  private final List<Play> plays = new ArrayList<>();
  private final ByteArrayOutputStream output = new ByteArrayOutputStream(1 << 19);
  private int calls;

  Inputs(long seed) {
    Random random = new Random(seed);
    keys = random.longs(4096, 1, Tracks.COUNT + 1).toArray();
    for (int size = 1; size <= LONGEST_LIST; size++) {
      lists.add(distinctKeys(random, size));
      baskets.add(distinctKeys(random, TRACKS_IN_AN_ORDER));
    }
    Collections.shuffle(lists, random);
    for (int id = 1; id <= 10_000; id++) {
      plays.add(
          new Play(
              id,
              keys[id % keys.length],
              "listener" + random.nextInt(1000),
              random.nextInt(600_000),
              BigDecimal.valueOf(1 + random.nextInt(500), 2)));
    }
    for (int id = 1; id <= Database.ITEMS_IN_STOCK * 3 / 2; id++) {
      stock.add(new Stock(id, random.nextInt(100), "shelf " + random.nextInt(1000)));
    }
  }

  void rewind() {
    calls = 0;
  }

  long key() {
    return keys[calls++ % keys.length];
  }

  /** A key that has a whole page of tracks after it. */
  long pageStart() {
    return key() % (Tracks.COUNT - PAGE);
  }

  List<Long> keys() {
    return lists.get(calls++ % lists.size());
  }

  List<Long> hundredKeys() {
    return Stream.generate(this::key).limit(100).toList();
  }

  /** As many items as are in stock: all of those, or half of them and as many new ones. */
  List<Stock> stock(boolean halfNew) {
    int first = halfNew ? Database.ITEMS_IN_STOCK / 2 : 0;
    return stock.subList(first, first + Database.ITEMS_IN_STOCK);
  }

  List<Play> plays() {
    return plays;
  }

  Order order() {
    calls++;
    return new Order(calls, "a customer", baskets.get(calls % baskets.size()));
  }

  ByteArrayOutputStream emptyOutput() {
    output.reset();
    return output;
  }

  private static List<Long> distinctKeys(Random random, int count) {
    return random.longs(1, Tracks.COUNT + 1).distinct().limit(count).boxed().toList();
  }
}

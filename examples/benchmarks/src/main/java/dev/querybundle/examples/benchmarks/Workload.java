package dev.querybundle.examples.benchmarks;

import dev.querybundle.examples.benchmarks.contenders.Access;
import dev.querybundle.examples.benchmarks.shop.Order;
import dev.querybundle.examples.benchmarks.shop.Shop;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;

/** One thing that is timed. */
public enum Workload {
  BY_KEY("Row by key", Access.DIRECT),
  BY_KEY_POOLED("Row by key through HikariCP", Access.POOLED),
  ROWS("1,000 rows to records", Access.DIRECT),
  IN_LIST("IN list of 1 to 100", Access.DIRECT),
  INSERTS("10,000 inserts", Access.DIRECT),
  JSON("1,000 rows to JSON bytes", Access.DIRECT),
  NESTED_JOIN("100 parents of 10, by a join", Access.DIRECT),
  NESTED_JSON("100 parents of 10, as JSON", Access.DIRECT),
  ORDER("An order in a transaction", Access.DIRECT),
  READERS("Four readers beside a writer", Access.SHARED),
  FACTS("8 different reads", Access.DIRECT),
  LOOK_UPS("100 look-ups of one query", Access.DIRECT),
  SALE("4 writes in a transaction", Access.DIRECT),
  UPDATES("5,000 updates by key", Access.DIRECT),
  UPSERTS("5,000 upserts", Access.DIRECT);

  private final String title;
  private final Access access;

  Workload(String title, Access access) {
    this.title = title;
    this.access = access;
  }

  String title() {
    return title;
  }

  Access access() {
    return access;
  }

  /** Whether each call needs the tables as they were at first. */
  boolean isBulk() {
    return this == INSERTS || this == UPDATES || this == UPSERTS;
  }

  int threads() {
    return this == READERS ? 4 : 1;
  }

  /** Does it once, and returns what it gave. */
  Object call(Shop shop, Inputs inputs) throws SQLException, IOException {
    return switch (this) {
      case BY_KEY, BY_KEY_POOLED, READERS -> shop.byKey(inputs.key());
      case ROWS -> shop.after(inputs.pageStart());
      case IN_LIST -> shop.byKeys(inputs.keys());
      case ORDER -> shop.place(inputs.order());
      case NESTED_JOIN, NESTED_JSON -> {
        long first = inputs.pageStart() / 10;
        yield this == NESTED_JOIN
            ? shop.discs(first, first + 99)
            : shop.discsAsJson(first, first + 99);
      }
      case FACTS -> shop.facts(inputs.key());
      case LOOK_UPS -> shop.lookUp(inputs.hundredKeys());
      case SALE -> {
        Order order = inputs.order();
        shop.sell(order.id(), order.trackIds().get(0));
        yield order;
      }
      case UPDATES, UPSERTS -> {
        shop.restock(inputs.stock(this == UPSERTS), this == UPSERTS);
        yield this;
      }
      case INSERTS -> {
        shop.record(inputs.plays());
        yield inputs.plays().size();
      }
      case JSON -> {
        OutputStream out = inputs.emptyOutput();
        shop.writeJson(inputs.pageStart(), out);
        yield out;
      }
    };
  }
}

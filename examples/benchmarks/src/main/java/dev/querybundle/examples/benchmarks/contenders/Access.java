package dev.querybundle.examples.benchmarks.contenders;

/** How a contender gets its connections. */
public enum Access {
  /** One thread: QueryBundle uses {@code Db.open}, and the others keep one connection open. */
  DIRECT,
  /** All borrow from HikariCP for each call. */
  POOLED,
  /** Several threads: QueryBundle uses {@code Db.open}, and the others HikariCP. */
  SHARED
}

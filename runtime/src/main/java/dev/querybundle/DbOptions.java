package dev.querybundle;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How {@link Db#open(String, DbOptions)} pools its connections. Immutable. */
public final class DbOptions {
  private static final DbOptions DEFAULTS = new DbOptions(10, Duration.ofSeconds(30), null);

  private final int poolSize;
  private final Duration maxWait;
  private final Db.@Nullable ConnectionHook onConnect;

  private DbOptions(int poolSize, Duration maxWait, Db.@Nullable ConnectionHook onConnect) {
    this.poolSize = poolSize;
    this.maxWait = maxWait;
    this.onConnect = onConnect;
  }

  /** Returns a pool size of 10, a wait of 30 seconds and no hook. */
  public static DbOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Sets the most connections to PostgreSQL. On SQLite, where a reader never waits, it is the most
   * idle readers that are kept.
   */
  public DbOptions poolSize(int size) {
    if (size < 1) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "the pool size must be at least 1");
    }
    return new DbOptions(size, maxWait, onConnect);
  }

  /** Returns the pool size. */
  public int poolSize() {
    return poolSize;
  }

  /** Sets how long a call waits for a connection that is in use. */
  public DbOptions maxWait(Duration wait) {
    if (wait.isNegative()) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "the wait must not be negative");
    }
    return new DbOptions(poolSize, wait, onConnect);
  }

  /** Returns how long a call waits for a connection. */
  public Duration maxWait() {
    return maxWait;
  }

  /** Sets the hook that runs on each new connection. */
  public DbOptions onConnect(Db.ConnectionHook hook) {
    return new DbOptions(poolSize, maxWait, Objects.requireNonNull(hook));
  }

  /** Returns the hook, if there is one. */
  public Db.@Nullable ConnectionHook onConnect() {
    return onConnect;
  }
}

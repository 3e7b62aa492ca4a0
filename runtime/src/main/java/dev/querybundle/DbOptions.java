package dev.querybundle;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How {@link Db#open(String, DbOptions)} pools its connections. Immutable. */
public final class DbOptions {
  private static final DbOptions DEFAULTS =
      new DbOptions(10, Duration.ofSeconds(30), Duration.ofMinutes(30), null);

  private final int poolSize;
  private final Duration maxWait;
  private final Duration maxLifetime;
  private final Db.@Nullable ConnectionHook onConnect;

  private DbOptions(
      int poolSize, Duration maxWait, Duration maxLifetime, Db.@Nullable ConnectionHook onConnect) {
    this.poolSize = poolSize;
    this.maxWait = maxWait;
    this.maxLifetime = maxLifetime;
    this.onConnect = onConnect;
  }

  /** Returns a pool size of 10, a wait of 30 seconds, a lifetime of 30 minutes and no hook. */
  public static DbOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Sets the most connections to PostgreSQL. On SQLite it is the most idle readers that are kept,
   * and the most open ones if it is above 32.
   */
  public DbOptions poolSize(int size) {
    if (size < 1) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "the pool size must be at least 1");
    }
    return new DbOptions(size, maxWait, maxLifetime, onConnect);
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
    return new DbOptions(poolSize, wait, maxLifetime, onConnect);
  }

  /** Returns how long a call waits for a connection. */
  public Duration maxWait() {
    return maxWait;
  }

  /** Sets the age at which a connection to PostgreSQL is replaced, once no call is using it. */
  public DbOptions maxLifetime(Duration lifetime) {
    if (lifetime.isNegative() || lifetime.isZero()) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "the lifetime must be positive");
    }
    return new DbOptions(poolSize, maxWait, lifetime, onConnect);
  }

  /** Returns the age at which a connection is replaced. */
  public Duration maxLifetime() {
    return maxLifetime;
  }

  /** Sets the hook that runs on each new connection. */
  public DbOptions onConnect(Db.ConnectionHook hook) {
    return new DbOptions(poolSize, maxWait, maxLifetime, Objects.requireNonNull(hook));
  }

  /** Returns the hook, if there is one. */
  public Db.@Nullable ConnectionHook onConnect() {
    return onConnect;
  }
}

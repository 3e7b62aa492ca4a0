package dev.querybundle;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a transaction runs. Immutable. An isolation level or retries inside another transaction are
 * {@link ErrorCode#INVALID_OPTIONS}.
 */
public final class TransactionOptions {
  private static final TransactionOptions DEFAULTS =
      new TransactionOptions(null, false, 0, Duration.ofMillis(5));

  /** PostgreSQL's isolation levels. SQLite is always serializable, which satisfies each. */
  public enum Isolation {
    /** Each statement sees what was committed before it began. */
    READ_COMMITTED,
    /** Every statement sees what was committed before the first one began. */
    REPEATABLE_READ,
    /** The outcome is as if transactions ran one after another. */
    SERIALIZABLE
  }

  private final @Nullable Isolation isolation;
  private final boolean readOnly;
  private final int retries;
  private final Duration backOff;

  private TransactionOptions(
      @Nullable Isolation isolation, boolean readOnly, int retries, Duration backOff) {
    this.isolation = isolation;
    this.readOnly = readOnly;
    this.retries = retries;
    this.backOff = backOff;
  }

  /** Returns the database's own isolation level, with writes allowed and no retry. */
  public static TransactionOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the isolation level. */
  public TransactionOptions isolation(Isolation level) {
    return new TransactionOptions(Objects.requireNonNull(level), readOnly, retries, backOff);
  }

  /** Returns the isolation level, or null for the database's own. */
  public @Nullable Isolation isolation() {
    return isolation;
  }

  /** Refuses writes. On SQLite the transaction then takes no write lock. */
  public TransactionOptions readOnly() {
    return new TransactionOptions(isolation, true, retries, backOff);
  }

  /** Returns whether writes are refused. */
  public boolean isReadOnly() {
    return readOnly;
  }

  /**
   * Runs the whole body again, up to this many times, after a failure of the category {@link
   * ErrorCode.Category#CONFLICT}. The body must be safe to repeat.
   */
  public TransactionOptions retries(int times) {
    if (times < 0) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "retries must not be negative");
    }
    return new TransactionOptions(isolation, readOnly, times, backOff);
  }

  /** Returns the most retries. */
  public int retries() {
    return retries;
  }

  /**
   * Sets the longest pause before the first retry, 5 ms by default. It doubles with each retry, up
   * to 128 times as long; the actual pause is drawn from its upper half.
   */
  public TransactionOptions backOff(Duration first) {
    if (first.isNegative()) {
      throw new QueryException(ErrorCode.INVALID_OPTIONS, "the back-off must not be negative");
    }
    return new TransactionOptions(isolation, readOnly, retries, first);
  }

  /** Returns the longest pause before the first retry. */
  public Duration backOff() {
    return backOff;
  }
}

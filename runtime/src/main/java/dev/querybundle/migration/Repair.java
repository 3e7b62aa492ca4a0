package dev.querybundle.migration;

/**
 * What to do about the statement at which a migration outside a transaction stopped. Later releases
 * may add constants.
 */
public enum Repair {
  /** The statement did not take effect: the next run starts with it, edited or not. */
  RETRY_STATEMENT,
  /** The statement took effect, or was done by hand: the next run starts after it. */
  SKIP_STATEMENT,
  /** Everything that the script did has been undone by hand: it counts as never started. */
  START_OVER
}

package dev.querybundle.migration;

/**
 * What a migrator is doing.
 *
 * @param script the migration's file; empty while waiting
 * @param done how many of its statements and steps have run
 * @param total how many it has
 */
public record Progress(Phase phase, String script, int done, int total) {
  /** The kinds of report. */
  public enum Phase {
    /** Another process holds the lock. */
    WAITING,
    /** A script is about to run a statement or step. */
    APPLYING,
    /** A script has been committed. */
    APPLIED,
    /** A down script is about to run a statement. */
    REVERTING,
    /** A down script has been committed. */
    REVERTED
  }
}

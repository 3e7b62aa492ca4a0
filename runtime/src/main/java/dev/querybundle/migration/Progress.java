package dev.querybundle.migration;

/**
 * What a migrator is doing. An immutable value. Applications do not implement it, and later
 * releases may add methods.
 */
public interface Progress {
  /** Returns the kind of report. */
  Phase phase();

  /** Returns the migration's file; empty while waiting. */
  String script();

  /** Returns how many of the script's statements and steps have run. */
  int done();

  /** Returns how many statements and steps the script has. */
  int total();

  /** The kinds of report. Later releases may add constants, so give a switch a default. */
  enum Phase {
    /** Another process holds the migrators' lock, or one that the named script needs. */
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

package dev.querybundle.migration;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where one migration stands in one database. An immutable value. Applications do not implement it,
 * and later releases may add methods.
 */
public interface MigrationStatus {
  /** Returns numbers joined by dots; empty for a repeatable script. */
  String version();

  /** Returns the words of the file's name. */
  String description();

  /** Returns the file's path inside the schema's folder. */
  String script();

  /** Returns where it stands. */
  State state();

  /** Returns when it ran; null if it has not, or if only a baseline script stands for it. */
  @Nullable Instant appliedAt();

  /**
   * What the database and the application say of a migration. Later releases may add constants, so
   * give a switch a default.
   */
  enum State {
    /** It has run, or a baseline stands for it. */
    APPLIED,
    /** It has yet to run; a repeatable script is pending again once it has changed. */
    PENDING,
    /** It has run, and its script has changed since. */
    EDITED,
    /** It has not run, though a later version has. */
    OUT_OF_ORDER,
    /** It has run, and the application does not have it. */
    UNKNOWN,
    /** It takes several transactions and has not finished. */
    INTERRUPTED
  }
}

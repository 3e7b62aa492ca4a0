package dev.querybundle.migration;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where one migration stands in one database.
 *
 * @param version numbers joined by dots; empty for a repeatable script
 * @param script the file's path inside the schema's folder
 * @param appliedAt null if it has not run
 */
public record MigrationStatus(
    String version, String description, String script, State state, @Nullable Instant appliedAt) {
  /** What the database and the application say of a migration. */
  public enum State {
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
    /** It runs outside a transaction and has not finished. */
    INTERRUPTED
  }
}

package dev.querybundle.internal.migration;

import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a database records of one migration.
 *
 * @param id V or B and the version, or R and the description
 * @param checksum empty where another tool recorded a migration that has no script here
 * @param progress how far an unfinished script got
 */
record HistoryRow(
    String id,
    String description,
    String script,
    String checksum,
    State state,
    @Nullable Instant changedAt,
    PartialProgress progress) {
  /** How the migration stands. */
  enum State {
    APPLIED,
    /** Recorded by a baseline or a take-over, without being run. */
    ADOPTED,
    APPLYING,
    REVERTING,
    /** Counts as never applied, and keeps a take-over from adopting it again. */
    REVERTED;

    String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static HistoryRow of(Migration migration, State state) {
    return new HistoryRow(
        idOf(migration),
        migration.description(),
        migration.script(),
        migration.checksum(),
        state,
        Instant.now(),
        PartialProgress.NONE);
  }

  static String idOf(Migration migration) {
    return switch (migration.role()) {
      case VERSIONED -> "V" + Version.of(migration.version());
      case BASELINE -> "B" + Version.of(migration.version());
      case REPEATABLE -> "R" + migration.description();
    };
  }

  HistoryRow with(State next, PartialProgress progress) {
    return new HistoryRow(id, description, script, checksum, next, Instant.now(), progress);
  }

  Role role() {
    return id.startsWith("V")
        ? Role.VERSIONED
        : id.startsWith("B") ? Role.BASELINE : Role.REPEATABLE;
  }

  boolean hasVersion() {
    return role() != Role.REPEATABLE;
  }

  Version version() {
    return Version.of(id.substring(1));
  }

  boolean isUnfinished() {
    return state == State.APPLYING || state == State.REVERTING;
  }
}

package dev.querybundle.processor.schema;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;

/** One tool's way of naming migrations. To add one, implement this and list it in {@link #all}. */
interface MigrationLayout {
  /** The first that recognises a file reads it. */
  static List<MigrationLayout> all() {
    return List.of(new FlywayLayout(), new DieselLayout());
  }

  /**
   * Adds an SQL file to the folder's migrations, or reports it; false if it is not of this layout.
   */
  boolean read(Path file, List<Path> siblings, MigrationFolder folder);

  /**
   * Names the migration that follows the script at this path; empty if that is of another layout.
   */
  Optional<MigrationFiles> after(String latest, String name, LocalDateTime now);

  /** A script's path without any part that all of this layout's migrations share. */
  default String shortName(String script) {
    return script;
  }
}

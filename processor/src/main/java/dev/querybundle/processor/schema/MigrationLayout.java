package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Tool;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;

/** One tool's way of naming migrations. To add one, implement this and list it in {@link #all}. */
interface MigrationLayout {
  /** The first that recognises a file reads it. Of two that cannot be mixed, the first is meant. */
  static List<MigrationLayout> all() {
    return List.of(
        new FlywayLayout(),
        new PrismaLayout(),
        new DieselLayout(),
        new NumberedLayout(),
        new SpringLayout());
  }

  /**
   * Adds an SQL file to the folder's migrations, or reports it; false if it is not of this layout.
   */
  boolean read(Path file, List<Path> siblings, MigrationFolder folder);

  /** What to name as the schema so that this file is read; empty if it is not of this layout. */
  Optional<Path> locationOf(Path file);

  /** Names the migration that follows one of this layout; empty if there is no way to. */
  Optional<MigrationFiles> after(MigrationSource latest, String name, LocalDateTime now);

  /**
   * The tools that use it, besides Flyway and Diesel, whose histories are always looked for.
   * Layouts may be mixed only if they give the same.
   */
  default List<Tool> tools() {
    return List.of();
  }

  /** A script's path without any part that all of this layout's migrations share. */
  default String shortName(String script) {
    return script;
  }
}

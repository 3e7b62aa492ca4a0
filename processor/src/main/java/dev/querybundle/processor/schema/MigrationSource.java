package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.internal.script.Placeholders;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A migration as read from its files. Its layout fills in what it knows. */
final class MigrationSource {
  static final Comparator<MigrationSource> BY_VERSION = order(script -> script.version);
  static final Comparator<MigrationSource> BY_SORT_KEY =
      order(script -> script.sortKey).thenComparing(BY_VERSION);

  final MigrationLayout layout;
  final Role role;
  final String description;

  /** The schema's folder that holds it. */
  final Path folder;

  /** Inside that folder. */
  final String path;

  final SourceFile up;

  /** Empty for a repeatable script. */
  String version;

  /** The version that gives it its place in its tool's order. */
  String sortKey;

  /** The same file as {@link #up} if that has a down section. */
  @Nullable SourceFile down;

  /** Flyway's {@code shouldExecute}, or empty. */
  String condition = "";

  boolean transactional = true;
  boolean replacesPlaceholders = true;
  boolean utc;

  /** Whether its tool tells it by its whole name, so that another may have its version. */
  boolean mayShareVersion;

  MigrationSource(
      MigrationLayout layout,
      Role role,
      String version,
      String description,
      Path folder,
      String path,
      SourceFile up) {
    this.layout = layout;
    this.role = role;
    this.version = version;
    this.sortKey = version;
    this.description = description;
    this.folder = folder;
    this.path = path;
    this.up = up;
  }

  /** A baseline comes after what it stands for, and the repeatable ones last, by description. */
  private static Comparator<MigrationSource> order(Function<MigrationSource, String> version) {
    return Comparator.comparing((MigrationSource script) -> script.role == Role.REPEATABLE)
        .thenComparing(
            script -> Version.of(script.role == Role.REPEATABLE ? "0" : version.apply(script)))
        .thenComparing(script -> script.role)
        .thenComparing(script -> script.role == Role.REPEATABLE ? script.description : "");
  }

  /** Whether a database that has had the other migration has no need of this one. */
  boolean isCoveredBy(MigrationSource applied) {
    if (role == Role.REPEATABLE || applied.role == Role.REPEATABLE) {
      return role == applied.role
          && description.equals(applied.description)
          && Checksum.of(up.saved()).equals(Checksum.of(applied.up.saved()));
    }
    // A later arrival may have changed the number that a shared version was given.
    if (mayShareVersion && path.equals(applied.path)) {
      return true;
    }
    int order = Version.of(version).compareTo(Version.of(applied.version));
    return applied.role == Role.BASELINE
        ? order <= 0
        : order == 0 && (!mayShareVersion || description.equals(applied.description));
  }

  Migration toMigration() {
    boolean placeholders =
        replacesPlaceholders
            && Stream.of(up, down)
                .anyMatch(file -> file != null && !Placeholders.namesIn(file.text()).isEmpty());
    return new Migration(
        role,
        version,
        description,
        path,
        Checksum.of(up.saved()),
        forMigrator(up),
        down == null ? null : forMigrator(down),
        transactional,
        new Migration.Rules(sortKey.equals(version) ? "" : sortKey, condition, utc, placeholders));
  }

  /**
   * The migrator settles line ends itself, which must be done only once. Where no carriage return
   * is data it gets the settled text, so that every checkout generates the same class.
   */
  private static Supplier<String> forMigrator(SourceFile script) {
    return script.text().indexOf('\r') < 0 ? script::text : script::saved;
  }
}

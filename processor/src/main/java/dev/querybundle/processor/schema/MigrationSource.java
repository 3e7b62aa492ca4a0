package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.internal.script.Checksum;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import java.util.Comparator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A migration as read from its files.
 *
 * @param version empty for a repeatable script
 * @param path inside the schema's folder
 */
record MigrationSource(
    Role role,
    String version,
    String description,
    String path,
    SourceFile up,
    @Nullable SourceFile down,
    boolean transactional) {
  /** By version, a baseline after what it stands for; then the repeatable ones by description. */
  static final Comparator<MigrationSource> ORDER =
      Comparator.comparing((MigrationSource script) -> script.role == Role.REPEATABLE)
          .thenComparing(script -> Version.of(script.version.isEmpty() ? "0" : script.version))
          .thenComparing(MigrationSource::role)
          .thenComparing(script -> script.role == Role.REPEATABLE ? script.description : "");

  MigrationSource undoneBy(SourceFile undo) {
    return new MigrationSource(role, version, description, path, up, undo, transactional);
  }

  Migration toMigration() {
    return new Migration(
        role,
        version,
        description,
        path,
        Checksum.of(up.saved()),
        forMigrator(up),
        down == null ? null : forMigrator(down),
        transactional);
  }

  /**
   * The migrator settles line ends itself, which must be done only once. Where no carriage return
   * is data it gets the settled text, so that every checkout generates the same class.
   */
  private static Supplier<String> forMigrator(SourceFile script) {
    return script.text().indexOf('\r') < 0 ? script::text : script::saved;
  }
}

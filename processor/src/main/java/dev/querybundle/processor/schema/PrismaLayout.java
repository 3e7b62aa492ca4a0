package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Tool;
import dev.querybundle.internal.migration.Version;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prisma's names: {@code 20250101090000_x/migration.sql}, perhaps with a {@code down.sql}. */
final class PrismaLayout implements MigrationLayout {
  private static final Pattern UP =
      Pattern.compile(NumberedLayout.VERSION + "(?:[-_]([^/]*))?/(?i:migration\\.sql)");

  @Override
  public boolean read(Path file, List<Path> siblings, MigrationFolder folder) {
    Matcher name = UP.matcher(folder.pathOf(file));
    if (!name.matches()) {
      return file.getFileName().toString().equalsIgnoreCase("down.sql")
          && MigrationFolder.named("migration.sql", siblings).isPresent();
    }
    folder
        .add(this, Role.VERSIONED, Version.dotted(name.group(1)), name.group(2), file)
        .ifPresent(
            script -> {
              script.down =
                  MigrationFolder.named("down.sql", siblings).flatMap(folder::script).orElse(null);
              script.sortKey = NumberedLayout.sortKey(script.version);
              script.mayShareVersion = true;
            });
    return true;
  }

  @Override
  public Optional<Path> locationOf(Path file) {
    return MigrationFolder.above(file, UP);
  }

  @Override
  public Optional<MigrationFiles> after(MigrationSource latest, String name, LocalDateTime now) {
    String folder =
        MigrationFiles.nextVersion(UP.matcher(latest.path).replaceFirst("$1"), now) + "_" + name;
    return Optional.of(MigrationFiles.pair(folder + "/migration.sql", folder + "/down.sql"));
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.PRISMA, Tool.DRIZZLE);
  }

  @Override
  public String shortName(String script) {
    return script.replaceFirst("(?i)/migration\\.sql$", "");
  }
}

package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Diesel's names: a folder such as {@code 0001_x}, with {@code up.sql} and {@code down.sql}. */
final class DieselLayout implements MigrationLayout {
  static final String CLOCK = "uuuu-MM-dd-HHmmss";

  private static final Pattern UP =
      Pattern.compile("(?:(?s:.*)/)?([0-9]+(?:[-.][0-9]+)*)(?:_([^/]*))?/(?i:up\\.sql)");

  @Override
  public boolean read(Path file, List<Path> siblings, MigrationFolder folder) {
    if (isNamed(file, "down.sql")) {
      if (siblings.stream().noneMatch(each -> isNamed(each, "up.sql"))) {
        folder.refuse(
            file, "there is no up.sql beside this down.sql; add it, or remove the folder");
      }
      return true;
    }
    Matcher name = UP.matcher(folder.pathOf(file));
    if (name.matches()) {
      Path down =
          siblings.stream().filter(each -> isNamed(each, "down.sql")).findFirst().orElse(null);
      folder.add(
          Role.VERSIONED,
          Version.dotted(name.group(1)),
          name.group(2),
          file,
          down,
          "metadata.toml");
    } else if (isNamed(file, "up.sql")) {
      folder.refuse(
          file,
          "an up.sql belongs in a subfolder of the schema that starts with its version; name the"
              + " folder like 2024-05-01-093000_create_users");
    }
    return isNamed(file, "up.sql");
  }

  @Override
  public Optional<MigrationFiles> after(String latest, String name, LocalDateTime now) {
    Matcher script = UP.matcher(latest);
    // Diesel's own first migration is numbered with zeros, and the next ones by the clock.
    return script.matches() && !script.group(1).equals("00000000000000")
        ? Optional.of(files(MigrationFiles.nextVersion(script.group(1), now), name))
        : Optional.empty();
  }

  @Override
  public String shortName(String script) {
    return script.replaceFirst("(?i)/(up|down)\\.sql$", "");
  }

  static MigrationFiles files(String version, String name) {
    return new MigrationFiles(version + "_" + name + "/up.sql", version + "_" + name + "/down.sql");
  }

  private static boolean isNamed(Path file, String name) {
    return file.getFileName().toString().equalsIgnoreCase(name);
  }
}

package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Diesel's names: a folder such as {@code 0001_x}, with {@code up.sql} and {@code down.sql}. */
final class DieselLayout implements MigrationLayout {
  static final String CLOCK = "uuuu-MM-dd-HHmmss";

  private static final Pattern UP =
      Pattern.compile(
          "(?:(?s:.*)/)?(\\d{4}-\\d\\d-\\d\\d-\\d{6}-[0-9a-f]{4}|\\d+(?:[-.]\\d+)*)(?:_([^/]*))?/(?i:up\\.sql)");
  private static final Pattern IN_TRANSACTION =
      Pattern.compile("(?m)^\\s*[\"']?run_in_transaction[\"']?\\s*=\\s*true");

  @Override
  public boolean read(Path file, List<Path> siblings, MigrationFolder folder) {
    String fileName = file.getFileName().toString();
    if (fileName.equalsIgnoreCase("down.sql")) {
      if (MigrationFolder.named("up.sql", siblings).isEmpty()) {
        folder.refuse(
            file, "there is no up.sql beside this down.sql; add it, or remove the folder");
      }
      return true;
    }
    Matcher name = UP.matcher(folder.pathOf(file));
    if (name.matches()) {
      folder
          .add(this, Role.VERSIONED, Version.dotted(name.group(1)), name.group(2), file)
          .ifPresent(
              script -> {
                script.down =
                    MigrationFolder.named("down.sql", siblings)
                        .flatMap(folder::script)
                        .orElse(null);
                // Diesel compares versions as text, so a date comes just before the timestamps of
                // its day.
                script.sortKey = Version.of(script.version).asTimestamp('0').toString();
                script.utc = true;
                // Where the file is there, Diesel's default is no transaction.
                script.transactional =
                    folder
                        .settings(file.resolveSibling("metadata.toml"))
                        .map(text -> IN_TRANSACTION.matcher(text).find())
                        .orElse(true);
              });
    } else if (fileName.equalsIgnoreCase("up.sql")) {
      folder.refuse(
          file,
          "an up.sql belongs in a subfolder of the schema that starts with its version; name the folder like 2024-05-01-093000_create_users");
    }
    return fileName.equalsIgnoreCase("up.sql");
  }

  @Override
  public Optional<Path> locationOf(Path file) {
    return MigrationFolder.above(file, UP);
  }

  @Override
  public Optional<MigrationFiles> after(MigrationSource latest, String name, LocalDateTime now) {
    String version = UP.matcher(latest.path).replaceFirst("$1");
    // Diesel's own first migration is numbered with zeros, and the next ones by the clock.
    return Optional.of(
        version.equals("00000000000000")
            ? first(name, now)
            : files(MigrationFiles.nextVersion(version, now), name));
  }

  @Override
  public String shortName(String script) {
    return script.replaceFirst("(?i)/(up|down)\\.sql$", "");
  }

  static MigrationFiles first(String name, LocalDateTime now) {
    return files(now.format(DateTimeFormatter.ofPattern(CLOCK, Locale.ROOT)), name);
  }

  private static MigrationFiles files(String version, String name) {
    String folder = version + "_" + name;
    return MigrationFiles.pair(folder + "/up.sql", folder + "/down.sql")
        .withSettings(Map.of(folder + "/metadata.toml", "run_in_transaction = false\n"));
  }
}

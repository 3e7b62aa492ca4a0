package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Flyway's names: {@code V1__x.sql}, with {@code U} to undo, {@code B} for a baseline, or {@code
 * R__x.sql}.
 */
final class FlywayLayout implements MigrationLayout {
  private static final Pattern SCRIPT =
      Pattern.compile("(?:[VBU]([0-9]+(?:[._][0-9]+)*)|R)(?:__(.*))?(?i:\\.sql)");
  private static final Pattern CALLBACK =
      Pattern.compile(
          "((before|after)(Each)?(Migrate|Undo|Clean|Info|Validate|Baseline|Repair|Repeatables"
              + "|Versioned|Connect|CreateSchema|Deploy)(Statement)?(Error|Applied)?"
              + "|createSchema)(__.*)?(?i:\\.sql)");

  @Override
  public boolean read(Path file, List<Path> siblings, MigrationFolder folder) {
    String fileName = file.getFileName().toString();
    Matcher name = SCRIPT.matcher(fileName);
    if (!name.matches()) {
      return CALLBACK.matcher(fileName).matches();
    }
    String version = name.group(1) == null ? "" : Version.dotted(name.group(1));
    if (fileName.startsWith("U")) {
      folder.addUndo(version, file);
    } else {
      Role role =
          version.isEmpty()
              ? Role.REPEATABLE
              : fileName.startsWith("B") ? Role.BASELINE : Role.VERSIONED;
      folder.add(role, version, name.group(2), file, null, fileName + ".conf");
    }
    return true;
  }

  @Override
  public Optional<MigrationFiles> after(String latest, String name, LocalDateTime now) {
    Matcher script = SCRIPT.matcher(latest.substring(latest.lastIndexOf('/') + 1));
    if (!script.matches()) {
      return Optional.empty();
    }
    String rest = MigrationFiles.nextVersion(script.group(1), now) + "__" + name + ".sql";
    return Optional.of(new MigrationFiles("V" + rest, "U" + rest));
  }
}

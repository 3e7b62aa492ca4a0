package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Flyway's names: {@code V1__x.sql}, with {@code U} to undo, {@code B} for a baseline, or {@code
 * R__x.sql}.
 */
final class FlywayLayout implements MigrationLayout {
  static final String SETTINGS = ".conf";

  private static final Pattern SCRIPT =
      Pattern.compile("(?:[VBU]([0-9]+(?:[._][0-9]+)*)|R)(?:__(.*))?(?i:\\.sql)");

  /** A condition may go on over the lines that follow it, which hold comparisons and no setting. */
  private static final Pattern SETTING =
      Pattern.compile("(?m)^\\h*(\\w+)\\h*[=:](?!=)(.*(?:\\R(?!\\h*(?:#|\\w+\\h*=(?!=))).*)*)");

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
      folder
          .add(this, role, version, name.group(2), file)
          .ifPresent(
              script ->
                  folder
                      .settings(file.resolveSibling(fileName + SETTINGS))
                      .ifPresent(text -> configure(script, text)));
    }
    return true;
  }

  private static void configure(MigrationSource script, String settings) {
    for (MatchResult setting : SETTING.matcher(settings).results().toList()) {
      String value = setting.group(2).strip();
      switch (setting.group(1)) {
        case "executeInTransaction" -> script.transactional = !value.matches("(?is)false\\b.*");
        case "placeholderReplacement" ->
            script.replacesPlaceholders = !value.matches("(?is)false\\b.*");
        case "shouldExecute" -> script.condition = value.replaceAll("\\\\?\\R", " ");
        default -> {}
      }
    }
  }

  /** The version of a file with the name of a versioned script, whether or not it is one. */
  static Optional<String> versionOf(Path file) {
    Matcher name = SCRIPT.matcher(file.getFileName().toString());
    return name.matches() && name.group().startsWith("V")
        ? Optional.of(Version.dotted(name.group(1)))
        : Optional.empty();
  }

  @Override
  public Optional<Path> locationOf(Path file) {
    return Optional.ofNullable(file.getParent())
        .filter(folder -> SCRIPT.matcher(file.getFileName().toString()).matches());
  }

  @Override
  public Optional<MigrationFiles> after(MigrationSource latest, String name, LocalDateTime now) {
    MatchResult script =
        SCRIPT
            .matcher(latest.path.substring(latest.path.lastIndexOf('/') + 1))
            .results()
            .findFirst()
            .orElseThrow();
    String rest = MigrationFiles.nextVersion(script.group(1), now) + "__" + name + ".sql";
    String outside = "executeInTransaction=false\n";
    return Optional.of(
        MigrationFiles.pair("V" + rest, "U" + rest)
            .withSettings(Map.of("V" + rest + SETTINGS, outside, "U" + rest + SETTINGS, outside)));
  }
}

package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Tool;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Spring Boot's names: {@code schema.sql}, then {@code data.sql}, each after its platform's own.
 */
final class SpringLayout implements MigrationLayout {
  private static final Pattern SCRIPT =
      Pattern.compile(
          "(?i)(schema|data)(?:-(all|sqlite|postgres|postgresql|h2|hsqldb|derby|mysql|mariadb|oracle|sqlserver|db2))?\\.sql");

  @Override
  public boolean read(Path file, List<Path> siblings, MigrationFolder folder) {
    Matcher name = SCRIPT.matcher(folder.pathOf(file));
    if (!name.matches()) {
      return false;
    }
    String platform = Names.lower(Objects.requireNonNullElse(name.group(2), ""));
    if (platform.equals("all") || folder.dialect().key().startsWith(platform)) {
      // schema.sql is version 1 here, as it is when it is named alone.
      String version =
          name.group(1).equalsIgnoreCase("schema")
              ? (platform.isEmpty() ? "1" : "0.1")
              : (platform.isEmpty() ? "2" : "1.1");
      folder.add(this, Role.VERSIONED, version, name.group(1), file);
    }
    return true;
  }

  @Override
  public Optional<Path> locationOf(Path file) {
    return Optional.of(file)
        .filter(each -> SCRIPT.matcher(file.getFileName().toString()).matches());
  }

  @Override
  public Optional<MigrationFiles> after(MigrationSource latest, String name, LocalDateTime now) {
    return Optional.empty();
  }

  @Override
  public List<Tool> tools() {
    return List.of(Tool.SPRING_BOOT);
  }
}

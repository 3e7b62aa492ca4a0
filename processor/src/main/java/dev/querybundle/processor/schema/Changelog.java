package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A Liquibase changelog. Only {@link LiquibaseRunner} names Liquibase's classes, which may be
 * absent.
 *
 * @param path of the changelog, inside the first of the folders
 * @param folders where it and the files that it names are looked for
 * @param properties the placeholders' values
 */
public record Changelog(
    SourceFile file,
    String identity,
    String path,
    List<Path> folders,
    Map<String, String> properties)
    implements SchemaPart {
  public static final String LIBRARY = "org.liquibase:liquibase-core:4.33.0";

  private static final Pattern FORMATTED_SQL =
      Pattern.compile("(?i)\\s*--\\s*liquibase\\s+formatted");

  /** Whether a file is a changelog in XML, YAML or JSON. */
  public static boolean isChangelog(Path file) {
    return hasMarkup(file) && textOf(file).contains("databaseChangeLog");
  }

  static boolean isFormattedSql(String text) {
    return FORMATTED_SQL.matcher(text).lookingAt();
  }

  /** A changelog in SQL is also a plain script, and is taken for one where Liquibase is absent. */
  static boolean isRunByLiquibase(Path schema) {
    return hasMarkup(schema) || (isFormattedSql(textOf(schema)) && hasLiquibase());
  }

  static Optional<Changelog> read(
      Located location,
      List<Path> roots,
      Map<String, String> properties,
      Dialect dialect,
      Report report) {
    Place place = Place.whole(location.name());
    if (!hasLiquibase()) {
      report.add(
          Message.SET_UP,
          place,
          "a Liquibase changelog is applied by Liquibase itself; add "
              + LIBRARY
              + " to the annotation processor path, or to the command line's class path");
      return Optional.empty();
    }
    Path file = location.path().toAbsolutePath().normalize();
    Path home = homeOf(file, roots);
    List<Path> folders = foldersOf(file, roots);
    String path = home.relativize(file).toString().replace('\\', '/');
    SourceFile source = new SourceFile(location.name(), "");
    try {
      String identity =
          new LiquibaseRunner(new Changelog(source, "", path, folders, properties), dialect)
              .identity();
      return Optional.of(new Changelog(source, identity, path, folders, properties));
    } catch (SQLException e) {
      report.add(Message.SCHEMA_REFUSED, place, "Liquibase", String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  /** Where the files that a schema includes are looked for; nowhere unless Liquibase runs it. */
  public static List<Path> foldersOf(Path schema, List<Path> roots) {
    if (Files.isDirectory(schema) || !isRunByLiquibase(schema)) {
      return List.of();
    }
    return Stream.concat(
            Stream.of(homeOf(schema.toAbsolutePath().normalize(), roots)), roots.stream())
        .map(root -> root.toAbsolutePath().normalize())
        .filter(Files::isDirectory)
        .distinct()
        .toList();
  }

  /** A changelog names others by their paths on the application's class path. */
  private static Path homeOf(Path file, List<Path> roots) {
    return Stream.iterate(file.getParent(), Objects::nonNull, Path::getParent)
        .filter(folder -> folder.endsWith("resources"))
        .findFirst()
        .or(
            () ->
                roots.stream()
                    .map(root -> root.toAbsolutePath().normalize())
                    .filter(file::startsWith)
                    .findFirst())
        .orElse(file.resolveSibling(""));
  }

  /**
   * Has Liquibase apply it, and leaves none of Liquibase's own tables.
   *
   * @param confine edits each statement before it is sent
   * @throws SQLException with Liquibase's reason
   */
  public void apply(
      Connection connection, Dialect dialect, UnaryOperator<String> confine, Report report)
      throws SQLException {
    new LiquibaseRunner(this, dialect).update(connection, confine, report);
  }

  private static boolean hasMarkup(Path file) {
    return file.toString().matches("(?is).*\\.(xml|ya?ml|json)");
  }

  static String textOf(Path file) {
    return SourceFiles.read(file, "", new Report()).map(SourceFile::text).orElse("");
  }

  public static boolean hasLiquibase() {
    return Changelog.class.getResource("/liquibase/Liquibase.class") != null;
  }
}

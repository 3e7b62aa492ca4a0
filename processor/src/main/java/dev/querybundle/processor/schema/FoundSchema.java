package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A schema that a project seems to have, by its files' names alone.
 *
 * @param vendor the database that its path names; null if it names none
 */
public record FoundSchema(List<Path> locations, @Nullable Dialect vendor) {
  private static final Pattern VENDOR =
      Pattern.compile(
          "(?i)(?<![a-z])(sqlite|postgres(?:ql)?|pg|h2|hsqldb|derby|mysql|mariadb|oracle|sqlserver|mssql|db2)(?![a-z])");

  /** Those among a project's files that are not for a database that we lack. */
  public static List<FoundSchema> among(List<Path> files, Path top) {
    List<Path> changelogs = files.stream().filter(Changelog::isChangelog).toList();
    Set<Path> locations = new TreeSet<>(masters(changelogs));
    for (Path file : files) {
      boolean liquibases =
          changelogs.stream().anyMatch(each -> file.startsWith(each.resolveSibling("")));
      MigrationLayout.all().stream()
          .flatMap(layout -> layout.locationOf(file).stream())
          .findFirst()
          .filter(location -> !liquibases && location.startsWith(top))
          .ifPresent(location -> locations.add(withSubfolders(location, top)));
    }
    locations.removeIf(
        each ->
            !vendorOf(top.relativize(each)).isEmpty() && vendorIn(top.relativize(each)) == null);
    // A schema.sql beside migrations is their dump, or a leftover.
    boolean migrated =
        locations.stream().anyMatch(each -> Files.isDirectory(each) || changelogs.contains(each));
    Map<Path, List<Path>> groups = new LinkedHashMap<>();
    for (Path location : locations) {
      boolean script = !Files.isDirectory(location) && !changelogs.contains(location);
      String vendor = vendorOf(top.relativize(location));
      boolean nested =
          locations.stream()
              .anyMatch(
                  other ->
                      !other.equals(location)
                          && location.startsWith(other)
                          && vendorOf(top.relativize(other)).equals(vendor));
      if (!(script && migrated) && !nested) {
        groups
            .computeIfAbsent(
                script ? location.resolveSibling("") : location, unused -> new ArrayList<>())
            .add(location);
      }
    }
    return groups.values().stream()
        .map(group -> new FoundSchema(group, vendorIn(top.relativize(group.get(0)))))
        .toList();
  }

  /** The dialect that a path names; null if it names none of ours. */
  public static @Nullable Dialect vendorIn(Path path) {
    String vendor = vendorOf(path);
    return vendor.equals("sqlite")
        ? Dialect.SQLITE
        : vendor.startsWith("p") ? Dialect.POSTGRESQL : null;
  }

  /** Those that no other one includes, by name or with their whole folder. */
  private static List<Path> masters(List<Path> changelogs) {
    Map<Path, String> texts =
        changelogs.stream().collect(Collectors.toMap(each -> each, Changelog::textOf));
    return changelogs.stream()
        .filter(
            file ->
                texts.entrySet().stream()
                    .noneMatch(
                        other ->
                            !other.getKey().equals(file)
                                && (other.getValue().contains(file.getFileName().toString())
                                    || (other.getValue().contains("includeAll")
                                        && other.getKey().getNameCount() < file.getNameCount()))))
        .toList();
  }

  /** Flyway reads the subfolders of its usual location as one schema, unless each is a vendor's. */
  private static Path withSubfolders(Path location, Path top) {
    return Stream.iterate(location, each -> each != null && each.startsWith(top), Path::getParent)
        .filter(each -> Files.isDirectory(location) && each.endsWith("db/migration"))
        .filter(each -> vendorOf(each.relativize(location)).isEmpty())
        .findFirst()
        .orElse(location);
  }

  private static String vendorOf(Path path) {
    return VENDOR
        .matcher(path.toString())
        .results()
        .map(name -> Names.lower(name.group()))
        .reduce("", (outer, inner) -> inner);
  }
}

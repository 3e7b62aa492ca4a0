package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A file or folder that a bundle names, which may not exist.
 *
 * @param name its path as the user would write it, for messages
 */
public record Located(Path path, String name) {
  /** Finds a path under the first root that has it, or reports the places tried. */
  public static Optional<Located> find(
      String name, List<Path> roots, Place wantedAt, Report report) {
    Optional<Path> found = rootOf(name, roots).flatMap(root -> resolve(root, name));
    if (found.isEmpty()) {
      String tried =
          roots.stream()
              .map(root -> resolve(root, name).orElse(root) + ", ")
              .collect(Collectors.joining());
      report.add(
          Message.FILE_NOT_FOUND,
          wantedAt,
          name,
          tried + "a folder that you name with -Aquerybundle.root=DIR");
    }
    return found.map(path -> new Located(path, name));
  }

  /** A path with the dialect's name in place of <code>{dialect}</code>. */
  public static String forDialect(String path, Dialect dialect) {
    return path.replace("{dialect}", dialect.key());
  }

  /** The first root that has this path. */
  public static Optional<Path> rootOf(String name, List<Path> roots) {
    return roots.stream()
        .filter(root -> resolve(root, name).filter(Files::exists).isPresent())
        .findFirst();
  }

  /** A problem with its file's absolute path, which the consoles of IDEs link. */
  public static String render(Problem problem, List<Path> roots) {
    return problem.render(
        fileOf(problem.place(), roots).map(Path::toString).orElse(problem.place().file().name()));
  }

  /** The absolute path of a place's file; empty if none of the roots has it. */
  public static Optional<Path> fileOf(Place place, List<Path> roots) {
    String name = place.file().name();
    return rootOf(name, roots)
        .flatMap(root -> resolve(root.toAbsolutePath(), name))
        .or(() -> annotation(name, roots));
  }

  /** An annotation's file is named from the source root, and its own folder is among the roots. */
  private static Optional<Path> annotation(String name, List<Path> roots) {
    return roots.stream()
        .map(root -> root.toAbsolutePath().resolve("package-info.java"))
        .filter(file -> name.endsWith("/package-info.java") && file.endsWith(name))
        .findFirst();
  }

  /** A file named relative to this one's folder; empty if that is no path. */
  public Optional<Located> sibling(String relative) {
    String folder = name.substring(0, name.lastIndexOf('/') + 1);
    return resolve(path.resolveSibling(""), relative)
        .map(file -> new Located(file, folder + relative));
  }

  /**
   * This file, or the bundle files in this folder and below it, in an order that is the same
   * everywhere.
   */
  public List<Located> bundleFiles(Report report) {
    if (!Files.isDirectory(path)) {
      return List.of(this);
    }
    List<Located> found = new ArrayList<>();
    for (Path each : SourceFiles.list(path, name, report)) {
      Located entry = new Located(each, name.replaceAll("/*$", "") + "/" + each.getFileName());
      if (Files.isDirectory(entry.path, LinkOption.NOFOLLOW_LINKS)
          || isBundle(entry.path)
          || entry.namesQueries()) {
        found.addAll(entry.bundleFiles(report));
      } else if (entry.name.matches("(?is).*\\.(json|sql)\\.txt")) {
        report.add(Message.SAVED_AS_TEXT, Place.whole(entry.name));
      }
    }
    return found;
  }

  Optional<SourceFile> read(Report report) {
    return SourceFiles.read(path, name, report);
  }

  private static boolean isBundle(Path file) {
    String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
    return (name.endsWith(".json") || name.endsWith(".jsonc"))
        && !name.endsWith(".analysis.json")
        && !name.endsWith(".schema.json")
        && Files.isRegularFile(file);
  }

  boolean isSql() {
    return name.toLowerCase(Locale.ROOT).endsWith(".sql");
  }

  /** In any encoding, so that a file in a wrong one is refused rather than passed over. */
  private boolean namesQueries() {
    try {
      return isSql()
          && SqlFileReader.NAME_LINE
              .matcher(
                  Files.readString(path, StandardCharsets.ISO_8859_1)
                      .replaceAll("[^\\x01-\\x7F]", ""))
              .find();
    } catch (IOException unreadable) {
      return Files.isRegularFile(path);
    }
  }

  /** Empty if the text is no path. */
  public static Optional<Path> resolve(Path root, String relative) {
    try {
      return Optional.of(root.resolve(relative).normalize());
    } catch (InvalidPathException notAPath) {
      return Optional.empty();
    }
  }
}

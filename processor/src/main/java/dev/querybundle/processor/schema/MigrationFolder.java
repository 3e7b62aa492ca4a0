package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import dev.querybundle.spi.Migration.Role;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the migrations in one of a schema's locations and its subfolders, in any layout. */
final class MigrationFolder {
  private final Located root;
  private final Predicate<Path> excluded;
  private final MigrationList found;
  private final Dialect dialect;
  private final Report report;

  private MigrationFolder(
      Located root, Predicate<Path> excluded, MigrationList found, Dialect dialect, Report report) {
    this.root = root;
    this.excluded = excluded;
    this.found = found;
    this.dialect = dialect;
    this.report = report;
  }

  /** Adds the migrations of a folder, or of a file that is listed beside other locations. */
  static void read(
      Located location,
      Predicate<Path> excluded,
      MigrationList found,
      Dialect dialect,
      Report report) {
    if (Files.isDirectory(location.path())) {
      new MigrationFolder(location, excluded, found, dialect, report).visit(location.path());
    } else {
      new MigrationFolder(location.sibling(".").orElseThrow(), excluded, found, dialect, report)
          .readScript(location.path(), List.of());
    }
  }

  private void visit(Path folder) {
    List<Path> entries =
        SourceFiles.list(folder, nameOf(folder), report).stream()
            .filter(entry -> !excluded.test(root.path().relativize(entry)))
            .toList();
    for (Path entry : entries) {
      String name = entry.getFileName().toString().toLowerCase(Locale.ROOT);
      // A link may lead back to a folder that was read, and a location may lie inside another.
      if (!found.claim(entry)) {
        continue;
      }
      if (Files.isDirectory(entry)) {
        visit(entry);
      } else if (name.endsWith(".sql")) {
        readScript(entry, entries);
      } else if (name.endsWith(".sql.txt")) {
        report.add(Message.SAVED_AS_TEXT, Place.whole(nameOf(entry)));
      } else if (Changelog.isChangelog(entry)) {
        found.addChangelog(nameOf(entry));
      }
    }
  }

  private void readScript(Path file, List<Path> siblings) {
    if (MigrationLayout.all().stream().noneMatch(layout -> layout.read(file, siblings, this))) {
      refuse(
          file,
          "this is not the name of a migration, so it would never run; name it like V1__create_users.sql (a capital V, a version, two underscores), R__views.sql or 0001_create_users/up.sql, or leave it out with exclude");
    }
  }

  /**
   * Adds a migration; empty if its file cannot be read.
   *
   * @param words its description, as a file's name spells it
   */
  Optional<MigrationSource> add(
      MigrationLayout layout, Role role, String version, @Nullable String words, Path up) {
    String description = words == null ? "" : words.replace('_', ' ');
    Optional<MigrationSource> script =
        script(up)
            .map(
                file ->
                    new MigrationSource(
                        layout, role, version, description, root.path(), pathOf(up), file));
    script.ifPresent(found::add);
    return script;
  }

  /** Adds a down script that belongs to the migration of this version, wherever that is. */
  void addUndo(String version, Path file) {
    script(file).ifPresent(undo -> found.addUndo(version, undo));
  }

  Optional<SourceFile> script(Path file) {
    return SourceFiles.read(file, nameOf(file), report).map(script -> script.asScript(dialect));
  }

  /** The text of a tool's file of settings, whose comments may be in any encoding. */
  Optional<String> settings(Path file) {
    try {
      return Files.isRegularFile(file)
          ? Optional.of(
              new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\uFEFF", ""))
          : Optional.empty();
    } catch (IOException e) {
      report.add(Message.FILE_UNREADABLE, Place.whole(nameOf(file)), e.toString());
      return Optional.empty();
    }
  }

  Dialect dialect() {
    return dialect;
  }

  void refuse(Path file, String why) {
    found.refuse(nameOf(file), why);
  }

  private String nameOf(Path file) {
    String folder = root.name().replaceFirst("(/+\\.?)$", "");
    return file.equals(root.path())
        ? folder
        : folder.equals(".") ? pathOf(file) : folder + "/" + pathOf(file);
  }

  String pathOf(Path file) {
    return root.path()
        .relativize(file)
        .toString()
        .replace(file.getFileSystem().getSeparator(), "/");
  }

  static Optional<Path> named(String name, List<Path> files) {
    return files.stream()
        .filter(file -> file.getFileName().toString().equalsIgnoreCase(name))
        .findFirst();
  }

  /** The folder above a file's own, if the file's path from there matches. */
  static Optional<Path> above(Path file, Pattern path) {
    return Optional.ofNullable(file.getParent())
        .filter(own -> path.matcher(own.getFileName() + "/" + file.getFileName()).matches())
        .map(Path::getParent);
  }
}

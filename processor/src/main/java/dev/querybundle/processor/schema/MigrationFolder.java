package dev.querybundle.processor.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.querybundle.Dialect;
import dev.querybundle.internal.migration.Version;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import dev.querybundle.spi.Migration.Role;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the migrations in a folder and its subfolders, named as Flyway or Diesel names them. */
final class MigrationFolder {
  private static final Pattern FLYWAY =
      Pattern.compile("(?:([VBU])([0-9]+(?:[._][0-9]+)*)|R)(?:__(.*))?");
  private static final Pattern DIESEL = Pattern.compile("([0-9]+(?:[-.][0-9]+)*)(?:_(.*))?");
  private static final Pattern CALLBACK =
      Pattern.compile(
          "((before|after)(Each)?(Migrate|Undo|Clean|Info|Validate|Baseline|Repair|Repeatables"
              + "|Versioned|Connect|CreateSchema|Deploy)(Statement)?(Error|Applied)?"
              + "|createSchema)(__.*)?");
  private static final Pattern NO_TRANSACTION =
      Pattern.compile("(?m)^[\\s\\uFEFF]*(run_in_transaction|executeInTransaction)\\s*=\\s*false");

  private final Path root;
  private final String displayName;
  private final Dialect dialect;
  private final Report report;
  private final Set<Path> visited = new HashSet<>();
  private final List<MigrationSource> scripts = new ArrayList<>();
  private final Map<Version, SourceFile> undoScripts = new TreeMap<>();

  private MigrationFolder(Path root, String displayName, Dialect dialect, Report report) {
    this.root = root;
    this.displayName = displayName.replaceFirst("/+$", "");
    this.dialect = dialect;
    this.report = report;
  }

  /** The folder's migrations in order, without those that are reported as wrong. */
  static List<MigrationSource> read(Path root, String displayName, Dialect dialect, Report report) {
    MigrationFolder folder = new MigrationFolder(root, displayName, dialect, report);
    folder.visit(root);
    folder.scripts.sort(MigrationSource.ORDER);
    folder.refuseRepeats();
    folder.attachUndoScripts();
    return List.copyOf(folder.scripts);
  }

  private void visit(Path folder) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      if (!visited.add(folder.toRealPath())) {
        return;
      }
      entries = listing.filter(entry -> !SourceFiles.isStray(entry)).sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      report.add(Message.FILE_UNREADABLE, Place.whole(nameOf(folder)), e.toString());
      return;
    }
    for (Path entry : entries) {
      String name = lowerName(entry);
      if (Files.isDirectory(entry)) {
        visit(entry);
      } else if (name.equals("up.sql")) {
        readDiesel(folder, entry, entries);
      } else if (name.equals("down.sql")) {
        if (named("up.sql", entries).isEmpty()) {
          refuse(entry, "there is no up.sql beside this down.sql; add it, or remove the folder");
        }
      } else if (name.endsWith(".sql")) {
        readFlyway(entry);
      } else if (name.endsWith(".sql.txt")) {
        report.add(Message.SAVED_AS_TEXT, Place.whole(nameOf(entry)));
      }
    }
  }

  private void readDiesel(Path folder, Path up, List<Path> entries) {
    Matcher name = DIESEL.matcher(folder.equals(root) ? "" : folder.getFileName().toString());
    if (!name.matches()) {
      refuse(
          up,
          "an up.sql belongs in a subfolder of the schema that starts with its version; name the"
              + " folder like 2024-05-01-093000_create_users");
      return;
    }
    Optional<SourceFile> down = named("down.sql", entries).flatMap(this::text);
    text(up)
        .map(
            file ->
                new MigrationSource(
                    Role.VERSIONED,
                    Version.dotted(name.group(1)),
                    describe(Optional.ofNullable(name.group(2))),
                    pathOf(up),
                    file,
                    down.orElse(null),
                    isTransactional(folder.resolve("metadata.toml"))))
        .ifPresent(scripts::add);
  }

  private void readFlyway(Path path) {
    String fileName = path.getFileName().toString();
    String stem = fileName.substring(0, fileName.length() - ".sql".length());
    Matcher name = FLYWAY.matcher(stem);
    if (!name.matches()) {
      if (!CALLBACK.matcher(stem).matches()) {
        refuse(
            path,
            "this is not the name of a migration, so it would never run; name it like"
                + " V1__create_users.sql (a capital V, a version, two underscores), R__views.sql"
                + " or 0001_create_users/up.sql, or move it out of the folder");
      }
      return;
    }
    Optional<SourceFile> file = text(path);
    if (file.isEmpty()) {
      return;
    }
    String version = name.group(2) == null ? "" : Version.dotted(name.group(2));
    if (stem.startsWith("U")) {
      SourceFile other = undoScripts.put(Version.of(version), file.get());
      if (other != null) {
        refuse(path, other.name() + " also undoes version " + version + "; remove one");
      }
      return;
    }
    Role role =
        version.isEmpty() ? Role.REPEATABLE : stem.startsWith("B") ? Role.BASELINE : Role.VERSIONED;
    scripts.add(
        new MigrationSource(
            role,
            version,
            describe(Optional.ofNullable(name.group(3))),
            pathOf(path),
            file.get(),
            null,
            isTransactional(path.resolveSibling(fileName + ".conf"))));
  }

  private void refuseRepeats() {
    for (int i = 1; i < scripts.size(); i++) {
      MigrationSource first = scripts.get(i - 1);
      MigrationSource second = scripts.get(i);
      if (MigrationSource.ORDER.compare(first, second) == 0) {
        String what =
            second.role() == Role.REPEATABLE
                ? "the description \"" + second.description() + "\""
                : "version " + second.version();
        report.add(
            Message.MIGRATION_FILE,
            Place.whole(second.up().name()),
            what + " is also that of " + first.up().name() + "; give each its own");
      }
    }
  }

  private void attachUndoScripts() {
    scripts.replaceAll(
        script -> {
          if (script.role() != Role.VERSIONED || script.down() != null) {
            return script;
          }
          SourceFile undo = undoScripts.remove(Version.of(script.version()));
          return undo == null ? script : script.undoneBy(undo);
        });
    undoScripts.forEach(
        (version, undo) ->
            report.add(
                Message.MIGRATION_FILE,
                Place.whole(undo.name()),
                "there is no V" + version + " script for this to undo; rename or remove it"));
  }

  private boolean isTransactional(Path settings) {
    try {
      return !Files.isRegularFile(settings)
          || !NO_TRANSACTION.matcher(new String(Files.readAllBytes(settings), UTF_8)).find();
    } catch (IOException e) {
      report.add(Message.FILE_UNREADABLE, Place.whole(nameOf(settings)), e.toString());
      return true;
    }
  }

  private Optional<SourceFile> text(Path file) {
    return SourceFiles.read(file, nameOf(file), report).map(script -> script.asScript(dialect));
  }

  private void refuse(Path file, String why) {
    report.add(Message.MIGRATION_FILE, Place.whole(nameOf(file)), why);
  }

  private String nameOf(Path file) {
    return file.equals(root) ? displayName : displayName + "/" + pathOf(file);
  }

  private String pathOf(Path file) {
    return root.relativize(file).toString().replace(root.getFileSystem().getSeparator(), "/");
  }

  private static String describe(Optional<String> words) {
    return words.orElse("").replace('_', ' ');
  }

  private static Optional<Path> named(String name, List<Path> entries) {
    return entries.stream().filter(entry -> lowerName(entry).equals(name)).findFirst();
  }

  private static String lowerName(Path file) {
    return file.getFileName().toString().toLowerCase(Locale.ROOT);
  }
}

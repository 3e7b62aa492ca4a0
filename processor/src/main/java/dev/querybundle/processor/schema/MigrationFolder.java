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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the migrations in a folder and its subfolders, in any {@link MigrationLayout}. */
final class MigrationFolder {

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
    try {
      // A link may lead back to a folder that was read.
      if (!visited.add(folder.toRealPath())) {
        return;
      }
    } catch (IOException e) {
      report.add(Message.FILE_UNREADABLE, Place.whole(nameOf(folder)), e.toString());
      return;
    }
    List<Path> entries = SourceFiles.list(folder, nameOf(folder), report);
    for (Path entry : entries) {
      String name = entry.getFileName().toString().toLowerCase(Locale.ROOT);
      if (Files.isDirectory(entry)) {
        visit(entry);
      } else if (name.endsWith(".sql")
          && MigrationLayout.all().stream()
              .noneMatch(layout -> layout.read(entry, entries, this))) {
        refuse(
            entry,
            "this is not the name of a migration, so it would never run; name it like"
                + " V1__create_users.sql (a capital V, a version, two underscores), R__views.sql"
                + " or 0001_create_users/up.sql, or move it out of the folder");
      } else if (name.endsWith(".sql.txt")) {
        report.add(Message.SAVED_AS_TEXT, Place.whole(nameOf(entry)));
      }
    }
  }

  /**
   * Adds a migration.
   *
   * @param words its description, as a file's name spells it
   * @param settings the name of the file beside it that may turn off its transaction
   */
  void add(
      Role role,
      String version,
      @Nullable String words,
      Path up,
      @Nullable Path down,
      String settings) {
    String description = words == null ? "" : words.replace('_', ' ');
    SourceFile undo = down == null ? null : text(down).orElse(null);
    boolean transactional = isTransactional(up.resolveSibling(settings));
    text(up)
        .map(
            file ->
                new MigrationSource(
                    role, version, description, pathOf(up), file, undo, transactional))
        .ifPresent(scripts::add);
  }

  /** Adds a down script that belongs to the migration of this version, wherever that is. */
  void addUndo(String version, Path file) {
    Optional<SourceFile> script = text(file);
    SourceFile other = script.isEmpty() ? null : undoScripts.put(Version.of(version), script.get());
    if (other != null) {
      refuse(file, other.name() + " also undoes version " + version + "; remove one");
    }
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

  void refuse(Path file, String why) {
    report.add(Message.MIGRATION_FILE, Place.whole(nameOf(file)), why);
  }

  private String nameOf(Path file) {
    return file.equals(root) ? displayName : displayName + "/" + pathOf(file);
  }

  String pathOf(Path file) {
    return root.relativize(file).toString().replace(root.getFileSystem().getSeparator(), "/");
  }
}

package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Tool;
import dev.querybundle.internal.migration.Version;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.spi.Migration.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Collects the migrations of all a schema's locations, and puts them in order. */
final class MigrationList {
  private final Report report;
  private final Set<Path> claimed = new HashSet<>();
  private final List<MigrationSource> scripts = new ArrayList<>();
  private final Map<Version, SourceFile> undoScripts = new TreeMap<>();
  private final List<String> changelogs = new ArrayList<>();

  /** Held back, since in a folder of Liquibase's they would all be beside the point. */
  private final Report misnamed = new Report();

  MigrationList(Report report) {
    this.report = report;
  }

  /** Whether a file or folder is met for the first time. */
  boolean claim(Path entry) {
    try {
      // Two links to one script are two migrations.
      return claimed.add(
          Files.isDirectory(entry)
              ? entry.toRealPath()
              : entry.resolveSibling(".").toRealPath().resolve(entry.getFileName()));
    } catch (IOException reportedWhenRead) {
      return true;
    }
  }

  void add(MigrationSource script) {
    scripts.add(script);
  }

  void addUndo(String version, SourceFile undo) {
    SourceFile other = undoScripts.put(Version.of(version), undo);
    if (other != null) {
      refuse(undo.name(), other.name() + " also undoes version " + version + "; remove one");
    }
  }

  void addChangelog(String name) {
    changelogs.add(name);
  }

  void refuse(String file, String why) {
    misnamed.add(Message.MIGRATION_FILE, Place.whole(file), why);
  }

  /** The migrations in the order in which they run, once all that is wrong has been reported. */
  List<MigrationSource> inOrder() {
    if (!changelogs.isEmpty()
        && scripts.stream().noneMatch(script -> script.layout.tools().isEmpty())) {
      String top =
          Collections.min(changelogs, Comparator.comparing(name -> name.split("/", -1).length));
      report.add(
          Message.MIGRATION_FILE,
          Place.whole(top),
          "this is a Liquibase changelog, so its folder holds no migrations of ours; name the master changelog itself as the schema");
      return List.of();
    }
    refuseOtherLayouts();
    scripts.sort(MigrationSource.BY_SORT_KEY.thenComparing(script -> script.path));
    numberSharedVersions();
    List<MigrationSource> byVersion = scripts.stream().sorted(MigrationSource.BY_VERSION).toList();
    if (byVersion.equals(scripts)) {
      scripts.forEach(script -> script.sortKey = script.version);
    }
    refuseRepeats(byVersion);
    attachUndoScripts();
    misnamed.problems().forEach(report::add);
    return List.copyOf(scripts);
  }

  /**
   * The folder's own tool passes over a file of another layout, so it may never have been meant to
   * run.
   */
  private void refuseOtherLayouts() {
    List<List<Tool>> precedence =
        MigrationLayout.all().stream().map(MigrationLayout::tools).toList();
    List<MigrationSource> versioned =
        scripts.stream().filter(script -> script.role == Role.VERSIONED).toList();
    versioned.stream()
        .min(Comparator.comparing(script -> precedence.indexOf(script.layout.tools())))
        .ifPresent(
            meant -> {
              for (MigrationSource script : versioned) {
                if (!script.layout.tools().equals(meant.layout.tools())) {
                  refuse(
                      script.up.name(),
                      "this is not the name of a migration beside "
                          + meant.up.name()
                          + ", which is another tool's; name it in the same way, or leave it out with exclude");
                  scripts.remove(script);
                }
              }
            });
  }

  /** The second migration of version 7 becomes 7.1, since a history tells them by version. */
  private void numberSharedVersions() {
    Map<Version, Integer> counts = new HashMap<>();
    for (MigrationSource script : scripts) {
      int earlier =
          script.mayShareVersion
              ? counts.merge(Version.of(script.version), 1, Integer::sum) - 1
              : 0;
      if (earlier > 0) {
        script.version += "." + earlier;
        script.sortKey += "." + earlier;
      }
    }
  }

  private void refuseRepeats(List<MigrationSource> byVersion) {
    for (int i = 1; i < byVersion.size(); i++) {
      MigrationSource first = byVersion.get(i - 1);
      MigrationSource second = byVersion.get(i);
      if (MigrationSource.BY_VERSION.compare(first, second) == 0) {
        String what =
            second.role == Role.REPEATABLE
                ? "the description \"" + second.description + "\""
                : "version " + second.version;
        refuse(
            second.up.name(), what + " is also that of " + first.up.name() + "; give each its own");
      }
    }
  }

  private void attachUndoScripts() {
    for (MigrationSource script : scripts) {
      if (script.role == Role.VERSIONED && script.down == null) {
        script.down = undoScripts.remove(Version.of(script.version));
      }
    }
    undoScripts.forEach(
        (version, undo) ->
            refuse(
                undo.name(),
                "there is no V"
                    + version
                    + " script, nor any other of that version, for this to undo; rename or remove it"));
  }
}

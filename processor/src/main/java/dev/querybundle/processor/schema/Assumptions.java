package dev.querybundle.processor.schema;

import dev.querybundle.internal.migration.Version;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFiles;
import dev.querybundle.spi.Migration.Role;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The scripts that declare what something else creates. */
final class Assumptions {
  /** Those named as Flyway's migrations are, which stand for code that runs at that version. */
  private final NavigableMap<Version, SchemaScript> byVersion = new TreeMap<>();

  private final List<SchemaScript> others = new ArrayList<>();
  private final ScriptPreparer preparer;

  Assumptions(ScriptPreparer preparer) {
    this.preparer = preparer;
  }

  /** Reads a script, or those in a folder. None of them is then a migration, wherever it lies. */
  void read(Located location, MigrationList migrations, Report report) {
    migrations.claim(location.path());
    if (Files.isDirectory(location.path())) {
      SourceFiles.list(location.path(), location.name(), report).stream()
          .filter(entry -> Names.lower(entry.toString()).endsWith(".sql"))
          .forEach(
              entry ->
                  read(
                      new Located(entry, location.name() + "/" + entry.getFileName()),
                      migrations,
                      report));
      return;
    }
    Optional<String> version = FlywayLayout.versionOf(location.path());
    SourceFiles.read(location.path(), location.name(), report)
        .map(file -> file.asScript(preparer.dialect()))
        .ifPresent(
            file -> {
              if (version.isEmpty()) {
                others.add(preparer.assumed(file, SchemaScript.Use.ASSUMED));
              } else if (byVersion.put(
                      Version.of(version.get()),
                      preparer.assumed(file, SchemaScript.Use.ASSUMED_HERE))
                  != null) {
                report.add(
                    Message.MIGRATION_FILE,
                    Place.whole(file.name()),
                    "another assumed script has version " + version.get() + "; give each its own");
              }
            });
  }

  /**
   * The migrations' scripts, with the assumed ones in their places.
   *
   * @param whole false if more migrations follow these
   */
  List<SchemaPart> among(
      List<MigrationSource> migrations,
      Function<MigrationSource, SchemaScript> prepare,
      boolean whole) {
    NavigableMap<Version, SchemaScript> waiting = new TreeMap<>(byVersion);
    List<SchemaPart> parts = new ArrayList<>();
    for (MigrationSource each : migrations) {
      Map<Version, SchemaScript> earlier =
          each.role == Role.REPEATABLE
              ? waiting
              : waiting.headMap(Version.of(each.version), each.role == Role.BASELINE);
      if (each.role != Role.BASELINE) {
        parts.addAll(earlier.values());
      }
      earlier.clear();
      parts.add(prepare.apply(each));
    }
    if (whole) {
      parts.addAll(waiting.values());
    }
    for (SchemaScript other : others) {
      parts.add(
          whole
              ? other
              : new SchemaScript(
                  other.file(), other.identity(), SchemaScript.Use.ASSUMED_IF_READY));
    }
    return parts;
  }

  /** The bare names of the tables and views that they create. */
  List<String> tables() {
    return Stream.concat(byVersion.values().stream(), others.stream())
        .flatMap(script -> ScriptStatement.split(script.file().text(), preparer.dialect()).stream())
        .map(statement -> Tokens.of(statement.sql(), preparer.dialect(), 0, 12))
        .filter(head -> head.startWith("CREATE") && head.slice(0, 5).contain("TABLE|VIEW"))
        .map(
            head -> head.bareName(head.skip(head.indexOf("TABLE|VIEW") + 1, "IF", "NOT", "EXISTS")))
        .distinct()
        .toList();
  }
}

package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import dev.querybundle.spi.SchemaDefinition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One dialect's schema: a single script, or a folder of migrations. */
public final class SchemaScripts {
  private final Dialect dialect;
  private final List<MigrationSource> all;
  private final List<DeclaredStep> steps;

  private SchemaScripts(Dialect dialect, List<MigrationSource> all, List<DeclaredStep> steps) {
    this.dialect = dialect;
    this.all = all;
    this.steps = steps;
  }

  /**
   * Reads a schema, or reports all that is wrong with its files. An empty folder is an empty
   * schema.
   *
   * @param displayName the path as the user wrote it
   */
  public static Optional<SchemaScripts> read(
      Path fileOrFolder, String displayName, Dialect dialect, Report report) {
    Report own = report.about("");
    List<MigrationSource> scripts =
        Files.isDirectory(fileOrFolder)
            ? MigrationFolder.read(fileOrFolder, displayName, dialect, own)
            : SourceFiles.read(fileOrFolder, displayName, own).stream()
                .map(
                    file ->
                        onlyMigration(
                            fileOrFolder.getFileName().toString(), file.asScript(dialect)))
                .toList();
    List<DeclaredStep> steps = DeclaredStep.in(scripts, dialect, own);
    return own.hasErrors()
        ? Optional.empty()
        : Optional.of(new SchemaScripts(dialect, scripts, steps));
  }

  private static MigrationSource onlyMigration(String name, SourceFile file) {
    String description = name.replaceFirst("(?i)\\.sql$", "");
    return new MigrationSource(Role.VERSIONED, "1", description, name, file, null, true);
  }

  /** The scripts that turn an empty database into the final schema, in order. */
  public List<SourceFile> scripts() {
    return fromLatestBaseline(all);
  }

  /** The names of the data steps, in order. */
  public List<String> steps() {
    return steps.stream().map(DeclaredStep::name).toList();
  }

  /** The scripts that make the schema as one of {@link #steps()} sees it; the last is cut short. */
  public List<SourceFile> scriptsBefore(String step) {
    DeclaredStep declared = declared(step);
    List<SourceFile> files =
        new ArrayList<>(fromLatestBaseline(all.subList(0, all.indexOf(declared.script()) + 1)));
    SourceFile last = files.remove(files.size() - 1);
    files.add(last.before(declared.place().offset()));
    return List.copyOf(files);
  }

  /** The path, inside the schema's folder, of the script that declares one of {@link #steps()}. */
  public String scriptOf(String step) {
    return declared(step).script().path();
  }

  /** Every migration with its down script: in version order, then the repeatable ones. */
  public List<Migration> migrations() {
    return all.stream().map(MigrationSource::toMigration).toList();
  }

  /** What a migrator needs. It names no tables, so {@code verify} checks only the history. */
  public SchemaDefinition definition() {
    return new SchemaDefinition(dialect, migrations(), List::of);
  }

  private DeclaredStep declared(String step) {
    return steps.stream()
        .filter(each -> each.name().equals(step))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no step is named " + step));
  }

  private static List<SourceFile> fromLatestBaseline(List<MigrationSource> scripts) {
    int first =
        Math.max(
            0, scripts.stream().map(MigrationSource::role).toList().lastIndexOf(Role.BASELINE));
    return scripts.stream()
        .skip(first)
        .map(script -> script.up().transactional(script.transactional()))
        .toList();
  }
}

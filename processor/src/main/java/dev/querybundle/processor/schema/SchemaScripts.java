package dev.querybundle.processor.schema;

import dev.querybundle.Dialect;
import dev.querybundle.internal.migration.Tool;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.Migration.Role;
import dev.querybundle.spi.SchemaDefinition;
import dev.querybundle.spi.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One dialect's schema: a single script, folders of migrations, or a Liquibase changelog. */
public final class SchemaScripts {
  private final ScriptPreparer preparer;
  private final Assumptions assumptions;
  private final List<MigrationSource> all;
  private final @Nullable Changelog changelog;
  private final List<DeclaredStep> steps;

  private SchemaScripts(
      ScriptPreparer preparer,
      Assumptions assumptions,
      List<MigrationSource> all,
      @Nullable Changelog changelog,
      Report report) {
    this.preparer = preparer;
    this.assumptions = assumptions;
    this.all = all;
    this.changelog = changelog;
    all.forEach(script -> preparer.check(script, report));
    this.steps = DeclaredStep.in(all, preparer.dialect(), report);
  }

  /** Reads a schema that has no settings but its place. */
  public static Optional<SchemaScripts> read(
      Path fileOrFolder, String displayName, Dialect dialect, Report report) {
    return read(
        List.of(new Located(fileOrFolder, displayName)),
        SchemaSettings.of(displayName),
        List.of(),
        dialect,
        Place.whole(displayName),
        report);
  }

  /**
   * Reads a schema, or reports all that is wrong with its files. An empty folder is an empty
   * schema.
   *
   * @param locations those of the settings, as found
   * @param roots where other files are looked for
   * @param place that of the settings
   */
  public static Optional<SchemaScripts> read(
      List<Located> locations,
      SchemaSettings settings,
      List<Path> roots,
      Dialect dialect,
      Place place,
      Report report) {
    Report own = report.about("");
    ScriptPreparer preparer = new ScriptPreparer(dialect, settings.values(place, own));
    Map<String, PathMatcher> globs = settings.globs(place, own);
    Set<String> unused = new LinkedHashSet<>(globs.keySet());
    Predicate<Path> excluded =
        path -> {
          List<String> matching =
              globs.keySet().stream()
                  .filter(glob -> Objects.requireNonNull(globs.get(glob)).matches(path))
                  .toList();
          matching.forEach(unused::remove);
          return !matching.isEmpty();
        };
    MigrationList migrations = new MigrationList(own);
    Assumptions assumptions = new Assumptions(preparer);
    for (String path : settings.assumed(dialect)) {
      Located.find(path, roots, place, own)
          .ifPresent(found -> assumptions.read(found, migrations, own));
    }
    Changelog changelog = null;
    Located first = locations.get(0);
    if (locations.size() > 1 || Files.isDirectory(first.path())) {
      // All are claimed first, so that one inside another is read as a location and not as a
      // subfolder.
      for (Located location :
          locations.stream().filter(each -> migrations.claim(each.path())).toList()) {
        MigrationFolder.read(location, excluded, migrations, dialect, own);
      }
    } else if (Changelog.isRunByLiquibase(first.path())) {
      changelog = Changelog.read(first, roots, preparer.values(), dialect, own).orElse(null);
    } else {
      SourceFiles.read(first.path(), first.name(), own)
          .ifPresent(file -> migrations.add(onlyMigration(first.path(), file.asScript(dialect))));
    }
    unused.forEach(glob -> own.add(Message.UNUSED_EXCLUDE, place, glob));
    SchemaScripts schema =
        new SchemaScripts(preparer, assumptions, migrations.inOrder(), changelog, own);
    return own.hasErrors() ? Optional.empty() : Optional.of(schema);
  }

  private static MigrationSource onlyMigration(Path path, SourceFile file) {
    String name = path.getFileName().toString();
    return new MigrationSource(
        new FlywayLayout(),
        Role.VERSIONED,
        "1",
        name.replaceFirst("(?i)\\.sql$", ""),
        path.resolveSibling(""),
        name,
        file);
  }

  /** What turns an empty database into the final schema, in order. */
  public List<SchemaPart> scripts() {
    List<SchemaPart> parts =
        assumptions.among(
            fromLatestBaseline(all), script -> preparer.migration(script, script.up), true);
    return Stream.concat(Stream.ofNullable(changelog), parts.stream()).toList();
  }

  /** The {@link #scripts()} that a later release builds on; it brings its own assumed ones. */
  public List<SchemaPart> applied() {
    return scripts().stream()
        .filter(
            part ->
                !(part instanceof SchemaScript script && script.use() == SchemaScript.Use.ASSUMED))
        .toList();
  }

  /** What turns a database that has an earlier release's {@link #applied()} into this schema. */
  public List<SchemaPart> pendingAfter(SchemaScripts released) {
    List<MigrationSource> pending =
        all.stream()
            .filter(script -> script.role != Role.BASELINE && preparer.isWanted(script))
            .filter(script -> released.all.stream().noneMatch(script::isCoveredBy))
            .toList();
    List<String> applied = released.applied().stream().map(SchemaPart::identity).toList();
    return assumptions
        .among(pending, script -> preparer.migration(script, script.up), true)
        .stream()
        .filter(
            part ->
                (part instanceof SchemaScript script && script.isMigration())
                    || !applied.contains(part.identity()))
        .toList();
  }

  /** The names of the data steps, in order. */
  public List<String> steps() {
    return steps.stream().map(DeclaredStep::name).toList();
  }

  /** What makes the schema as one of {@link #steps()} sees it; its own script is cut short. */
  public List<SchemaPart> scriptsBefore(String step) {
    DeclaredStep declared = declared(step);
    return assumptions.among(
        fromLatestBaseline(all.subList(0, all.indexOf(declared.script()) + 1)),
        script ->
            preparer.migration(
                script,
                script.equals(declared.script())
                    ? script.up.before(declared.place().offset())
                    : script.up),
        false);
  }

  /** The path, inside the schema's folder, of the script that declares one of {@link #steps()}. */
  public String scriptOf(String step) {
    return declared(step).script().path;
  }

  /** Every migration with its down script: in their order, then the repeatable ones. */
  public List<Migration> migrations() {
    return all.stream().map(MigrationSource::toMigration).toList();
  }

  /** What a migrator needs, given the tables that the scripts add up to. */
  public SchemaDefinition definition(List<Table> tables) {
    Stream<Tool> tools =
        changelog == null
            ? all.stream().flatMap(script -> script.layout.tools().stream())
            : Stream.of(Tool.LIQUIBASE);
    return new SchemaDefinition(
        preparer.dialect(),
        migrations(),
        () -> tables,
        changelog == null ? preparer.values() : Map.of(),
        tools.map(Tool::title).distinct().toList(),
        assumptions.tables());
  }

  /** The folder that holds the latest migration. */
  public Optional<Path> latestFolder() {
    return latest().map(script -> script.folder);
  }

  Optional<MigrationSource> latest() {
    return all.stream()
        .filter(script -> script.role != Role.REPEATABLE)
        .max(MigrationSource.BY_SORT_KEY);
  }

  private DeclaredStep declared(String step) {
    return steps.stream()
        .filter(each -> each.name().equals(step))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no step is named " + step));
  }

  private List<MigrationSource> fromLatestBaseline(List<MigrationSource> scripts) {
    List<MigrationSource> wanted = scripts.stream().filter(preparer::isWanted).toList();
    int first = wanted.stream().map(script -> script.role).toList().lastIndexOf(Role.BASELINE);
    return wanted.subList(Math.max(0, first), wanted.size());
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.diff.DerivedMigration;
import dev.querybundle.processor.diff.plan.Intent;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.schema.MigrationFiles;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScripts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "generate",
    description = "Writes a new migration: empty, or derived from the schema that you want.")
final class GenerateCommand extends Subcommand {
  /** The down script of a new migration, until its author replaces it. */
  static final String UNWRITTEN_DOWN = "-- Undo the change here.\n";

  private static final DerivedMigration BLANK =
      new DerivedMigration(
          "-- Write the change here.\n", UNWRITTEN_DOWN, List.of(), List.of(), List.of());

  @Parameters(paramLabel = "NAME", description = "What it does, such as create_posts.")
  String name = "";

  @Option(
      names = "--diff",
      paramLabel = "FILE",
      converter = PathArgument.class,
      description =
          "The whole schema as you want it; start from schema dump. Your database is not touched.")
  @Nullable String wanted;

  @Option(names = "--dry-run", description = "Prints the scripts, and writes nothing.")
  boolean dryRun;

  @Option(
      names = "--non-blocking",
      description =
          "On PostgreSQL, writes forms that let reads and writes go on, such as CONCURRENTLY, or refuses.")
  boolean nonBlocking;

  @Mixin final IntentOptions stated = new IntentOptions();

  @Override
  ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
    String stem = name.strip().replaceAll("\\s+", "_");
    if (!stem.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_-]{0,99}")) {
      throw Failure.usage(
          "a migration's name is up to 100 letters, digits, _ and -, such as create_posts");
    }
    if (wanted == null && !stated.intent().equals(Intent.NONE)) {
      throw Failure.usage("--rename, --drop, --convert, --fill and --empty need --diff");
    }
    if (nonBlocking && (wanted == null || !dialects(project).contains(Dialect.POSTGRESQL))) {
      throw Failure.usage("--non-blocking needs --diff, and PostgreSQL");
    }
    Map<Dialect, DerivedMigration> migrations = new LinkedHashMap<>();
    Map<Dialect, SchemaScripts> existing = new LinkedHashMap<>();
    for (Dialect dialect : dialects(project)) {
      List<Path> paths = project.schemaPaths(dialect);
      if (paths.size() == 1 && Project.isScript(paths.get(0))) {
        throw Failure.usage(
            terminal.show(paths.get(0))
                + (Changelog.isChangelog(paths.get(0))
                    ? " is a Liquibase changelog; add a change set to it"
                    : " is a single script; move it to a folder as 0001_initial/up.sql, and name that folder as the schema"));
      }
      if (paths.stream().anyMatch(Files::exists)) {
        existing.put(dialect, project.schema(dialect));
      }
      List<SchemaPart> scripts =
          existing.containsKey(dialect) ? existing.get(dialect).scripts() : List.of();
      migrations.put(
          dialect,
          wanted == null
              ? BLANK
              : new Derivation(
                      wanted,
                      stated.intent(),
                      nonBlocking && dialect == Dialect.POSTGRESQL,
                      project,
                      terminal)
                  .from(scripts, dialect));
    }
    refuseUnusedFlags(migrations.values());
    migrations.values().stream()
        .flatMap(migration -> migration.warnings().stream())
        .distinct()
        .forEach(warning -> terminal.note("warning: " + warning));
    if (migrations.values().stream().allMatch(DerivedMigration::isEmpty)) {
      terminal.say("The migrations already lead to that schema, so nothing was written");
      return ExitCode.OK;
    }
    MigrationFiles files =
        MigrationFiles.after(List.copyOf(existing.values()), stem, Instant.now())
            .orElseThrow(
                () ->
                    Failure.usage(
                        "schema.sql and data.sql have no next version; edit them, or rename them V1__schema.sql and V2__data.sql"));
    if (wanted != null && !files.keepsDown()) {
      terminal.note("note: this folder's layout has no down scripts, so none is written");
    }
    for (Map.Entry<Dialect, DerivedMigration> each : migrations.entrySet()) {
      Dialect dialect = each.getKey();
      Path folder =
          Optional.ofNullable(existing.get(dialect))
              .flatMap(SchemaScripts::latestFolder)
              .orElse(project.schemaPaths(dialect).get(0));
      for (Map.Entry<String, String> file :
          files
              .holding(
                  orComment(each.getValue().up()),
                  orComment(each.getValue().down()),
                  each.getValue().transactional(),
                  dialect)
              .entrySet()) {
        write(folder.resolve(file.getKey()), file.getValue(), terminal);
      }
      if (!each.getValue().transactional() && !files.isRunByStatement()) {
        terminal.note(
            "note: a tool that sends a whole file at once, as Diesel, sqlx, dbmate, golang-migrate and Prisma do,"
                + " needs each CONCURRENTLY statement in a migration of its own; QueryBundle's migrator does not");
      }
      each.getValue().unexpressed().forEach(left -> terminal.note("to write by hand: " + left));
    }
    return migrations.values().stream().allMatch(each -> each.unexpressed().isEmpty())
        ? ExitCode.OK
        : ExitCode.OUT_OF_STEP;
  }

  /** Each dialect that has a folder of its own gets the migration, under one version. */
  private List<Dialect> dialects(Project project) {
    boolean shared =
        project.schemaPaths(Dialect.SQLITE).equals(project.schemaPaths(Dialect.POSTGRESQL));
    if (shared) {
      return List.of(
          wanted == null
              ? project.declaredDialects().stream().findFirst().orElse(Dialect.SQLITE)
              : project.dialect());
    }
    List<Dialect> declared = project.declaredDialects();
    return declared.isEmpty() ? List.of(Dialect.values()) : declared;
  }

  private static void refuseUnusedFlags(Collection<DerivedMigration> migrations) {
    List<String> unused = new ArrayList<>(migrations.iterator().next().unusedFlags());
    migrations.forEach(migration -> unused.retainAll(migration.unusedFlags()));
    if (!unused.isEmpty()) {
      throw Failure.usage(
          "nothing in this change calls for " + String.join(", ", unused) + "; check the spelling");
    }
  }

  private static String orComment(String script) {
    return script.isEmpty() ? "-- There is nothing to do on this database.\n" : script;
  }

  private void write(Path file, String text, Terminal terminal) throws IOException {
    if (dryRun) {
      terminal.say("-- " + terminal.show(file) + "\n" + text);
      return;
    }
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    terminal.say("Created " + terminal.show(file));
  }
}

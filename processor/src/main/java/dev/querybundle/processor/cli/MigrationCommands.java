package dev.querybundle.processor.cli;

import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.internal.migration.Version;
import dev.querybundle.internal.script.Sections;
import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.internal.sql.ScriptStatement;
import dev.querybundle.migration.MigrationStatus;
import dev.querybundle.migration.MigrationStatus.State;
import dev.querybundle.migration.Migrator;
import dev.querybundle.migration.Repair;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.cli.output.TextTable;
import dev.querybundle.processor.schema.MigrationFiles;
import dev.querybundle.spi.Migration;
import dev.querybundle.spi.SchemaDefinition;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "migration",
    description = "Writes, runs and reverts migrations.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      GenerateCommand.class,
      MigrationCommands.Run.class,
      MigrationCommands.Revert.class,
      MigrationCommands.Redo.class,
      MigrationCommands.Status.class,
      VerifyCommand.class,
      MigrationCommands.Baseline.class,
      MigrationCommands.TakeOver.class,
      MigrationCommands.RepairCommand.class
    })
final class MigrationCommands {
  /**
   * The version of the migration that the user named, by its number or as {@code status} shows it.
   * A mistyped number must not run everything below it.
   */
  private static String version(String given, SchemaDefinition schema) {
    Optional<Version> number = Version.parse(given.replaceFirst("^[VB]", ""));
    if (number.equals(Version.parse("0"))) {
      return "0";
    }
    List<Migration> all =
        schema.migrations().stream().filter(each -> !each.version().isEmpty()).toList();
    return Stream.concat(
            all.stream().filter(each -> stemOf(each.script()).equals(stemOf(given))),
            all.stream().filter(each -> Version.parse(each.version()).equals(number)))
        .map(Migration::version)
        .findFirst()
        .orElseThrow(
            () ->
                Failure.usage(
                    "no migration has the version or name \"%s\"; see: migration status"
                        .formatted(given)));
  }

  private static String stemOf(String script) {
    return MigrationFiles.shortName(script)
        .replaceAll("(?i)\\.sql$|/$", "")
        .replaceFirst(".*/", "");
  }

  private static ExitCode list(
      List<MigrationStatus> migrations, String verb, String none, Terminal terminal) {
    migrations.forEach(each -> terminal.say(verb + " " + MigrationFiles.shortName(each.script())));
    return unlessAny(migrations, none, terminal);
  }

  private static ExitCode unlessAny(
      List<MigrationStatus> migrations, String none, Terminal terminal) {
    if (migrations.isEmpty()) {
      terminal.say(none);
    }
    return ExitCode.OK;
  }

  @Command(name = "run", description = "Applies the pending migrations.")
  static final class Run extends MigratorCommand {
    @Option(names = "--to", paramLabel = "VERSION", description = "Stops after this version.")
    @Nullable String last;

    @Override
    SchemaDefinition prepare(Project project, NamedDatabase database, Terminal terminal)
        throws IOException, SQLException {
      SchemaDefinition schema = super.prepare(project, database, terminal);
      last = last == null ? null : version(last, schema);
      if (database instanceof SqliteFile && database.create()) {
        terminal.say("Created the database " + database);
      }
      return schema;
    }

    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      Migrator limited = last == null ? migrator : migrator.upTo(last);
      return unlessAny(limited.migrate(db), "No migration is pending", terminal);
    }
  }

  /** A command on the latest migrations. */
  abstract static class Latest extends MigratorCommand {
    @Option(
        names = {"-n", "--number"},
        paramLabel = "COUNT",
        description = "How many. Default: 1.")
    @Nullable Integer number;

    @Option(
        names = {"-a", "--all"},
        description = "All that have been applied.")
    boolean all;

    /** An unwritten down script counts as none, or the history would lose what the tables keep. */
    @Override
    SchemaDefinition prepare(Project project, NamedDatabase database, Terminal terminal)
        throws IOException, SQLException {
      if (number != null && (all || number < 1)) {
        throw Failure.usage("give either --all, or --number with 1 or more");
      }
      SchemaDefinition schema = super.prepare(project, database, terminal);
      List<Migration> migrations = new ArrayList<>(schema.migrations());
      migrations.replaceAll(each -> lacksDown(each, schema.dialect()) ? withoutDown(each) : each);
      return schema.withMigrations(migrations);
    }

    private static boolean lacksDown(Migration migration, Dialect dialect) {
      Supplier<String> down = migration.down();
      // A section starts with the semicolon that stands in place of its mark.
      return down != null
          && Sections.of(down.get(), dialect)
              .undo()
              .text()
              .replace(';', ' ')
              .strip()
              .equals(GenerateCommand.UNWRITTEN_DOWN.strip())
          && !ScriptStatement.split(
                  Sections.of(LineEnds.asLineFeeds(migration.up().get()), dialect).up().text(),
                  dialect)
              .isEmpty();
    }

    private static Migration withoutDown(Migration m) {
      return new Migration(
          m.role(),
          m.version(),
          m.description(),
          m.script(),
          m.checksum(),
          m.up(),
          null,
          m.transactional(),
          m.rules());
    }

    int count() {
      return all ? Integer.MAX_VALUE : Objects.requireNonNullElse(number, 1);
    }
  }

  @Command(name = "revert", description = "Runs the latest migration's down script.")
  static final class Revert extends Latest {
    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      return unlessAny(migrator.revert(db, count()), "No migration is applied", terminal);
    }
  }

  @Command(name = "redo", description = "Reverts the latest migration and applies it again.")
  static final class Redo extends Latest {
    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      return unlessAny(migrator.redo(db, count()), "No migration is applied", terminal);
    }
  }

  @Command(name = "status", aliases = "list", description = "Shows where each migration stands.")
  static final class Status extends MigratorCommand {
    @Option(names = "--check", description = "Exits with 5 unless all are applied.")
    boolean check;

    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      List<MigrationStatus> migrations = migrator.status(db);
      if (migrations.isEmpty()) {
        terminal.say("There are no migrations; write one with: migration generate NAME");
      } else {
        List<List<String>> rows = migrations.stream().map(Status::row).toList();
        TextTable.print(List.of("state", "migration", "applied at"), rows, terminal.out());
      }
      boolean settled = migrations.stream().allMatch(each -> each.state() == State.APPLIED);
      return check && !settled ? ExitCode.OUT_OF_STEP : ExitCode.OK;
    }

    private static List<String> row(MigrationStatus migration) {
      Instant at = migration.appliedAt();
      return List.of(
          migration.state().name().toLowerCase(Locale.ROOT).replace('_', ' '),
          MigrationFiles.shortName(migration.script()),
          at == null ? "" : at.truncatedTo(ChronoUnit.SECONDS).toString());
    }
  }

  @Command(
      name = "baseline",
      description = "Records that a database with no history is at a version, running nothing.")
  static final class Baseline extends MigratorCommand {
    @Parameters(paramLabel = "VERSION", description = "The last migration that it already has.")
    String reached = "";

    @Override
    SchemaDefinition prepare(Project project, NamedDatabase database, Terminal terminal)
        throws IOException, SQLException {
      SchemaDefinition schema = super.prepare(project, database, terminal);
      reached = version(reached, schema);
      return schema;
    }

    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      return list(
          migrator.baseline(db, reached), "Recorded", "There was nothing to record", terminal);
    }
  }

  @Command(name = "take-over", description = "Copies another tool's history, running nothing.")
  static final class TakeOver extends MigratorCommand {
    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      return list(migrator.takeOver(db), "Recorded", "There was nothing to record", terminal);
    }
  }

  @Command(name = "repair", description = "Settles a migration that stopped outside a transaction.")
  static final class RepairCommand extends MigratorCommand {
    @Parameters(
        arity = "1",
        paramLabel = "HOW",
        converter = How.class,
        description = {
          "retry: the statement at which it stopped took no effect.",
          "skip: it did, or you have done it by hand.",
          "start-over: you have undone the whole script by hand."
        })
    Repair how = Repair.RETRY_STATEMENT;

    static final class How implements ITypeConverter<Repair> {
      @Override
      public Repair convert(String word) {
        return switch (word) {
          case "retry" -> Repair.RETRY_STATEMENT;
          case "skip" -> Repair.SKIP_STATEMENT;
          case "start-over" -> Repair.START_OVER;
          default -> throw new TypeConversionException("use retry, skip or start-over");
        };
      }
    }

    @Override
    ExitCode run(Migrator migrator, Db db, Terminal terminal) {
      return list(
          migrator.repair(db, how),
          "Ready to run again:",
          "No migration was interrupted",
          terminal);
    }
  }
}

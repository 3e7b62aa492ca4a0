package dev.querybundle.processor.cli;

import dev.querybundle.Db;
import dev.querybundle.migration.Migrator;
import dev.querybundle.migration.Progress;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.schema.MigrationFiles;
import dev.querybundle.spi.SchemaDefinition;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that runs the migrator on the user's database. */
abstract class MigratorCommand extends Subcommand {
  @Option(
      names = "--own-session",
      description = "Trusts a pooler in front of PostgreSQL to keep one server session.")
  boolean ownSession;

  @Option(
      names = "--steps",
      paramLabel = "CLASS",
      description = "A class on the class path that implements Schema.Steps, for data steps.")
  @Nullable String stepsClass;

  @Option(
      names = "--lock-timeout",
      paramLabel = "MILLIS",
      description = "On PostgreSQL, how long a statement may wait for a table's lock.")
  @Nullable Integer lockMillis;

  @Option(
      names = "--lock-retries",
      paramLabel = "COUNT",
      description = "How often its transaction is then run again. Default: 10.")
  @Nullable Integer lockRetries;

  abstract ExitCode run(Migrator migrator, Db db, Terminal terminal);

  /** Reads what the migrator needs, before any connection is made. */
  SchemaDefinition prepare(Project project, NamedDatabase database, Terminal terminal)
      throws IOException, SQLException {
    return project.schema(database.dialect()).definition(List.of());
  }

  @Override
  final ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
    NamedDatabase database = project.database();
    project.requireDialectOf(database);
    Optional<StepsClass> steps = Optional.ofNullable(stepsClass).map(StepsClass::load);
    SchemaDefinition schema = prepare(project, database, terminal);
    Migrator plain = withLockTimeout(Migrator.of(schema));
    Migrator withSteps =
        steps
            .map(code -> code.addTo(plain, project.schema(database.dialect()).steps()))
            .orElse(plain);
    try (Activity activity = new Activity(terminal, "Waiting for " + database);
        Connection connection = database.connect()) {
      Migrator migrator = withSteps.onProgress(progress -> show(progress, activity, terminal));
      return run(
          ownSession ? migrator.assumingOwnSession() : migrator, Db.of(connection), terminal);
    }
  }

  private Migrator withLockTimeout(Migrator migrator) {
    if (lockMillis == null && lockRetries != null) {
      throw Failure.usage("--lock-retries needs --lock-timeout");
    }
    return lockMillis == null
        ? migrator
        : migrator.tableLockTimeout(
            Duration.ofMillis(lockMillis), lockRetries == null ? 10 : lockRetries);
  }

  private static void show(Progress progress, Activity activity, Terminal terminal) {
    String script = MigrationFiles.shortName(progress.script());
    switch (progress.phase()) {
      case WAITING ->
          activity.now(
              script.isEmpty()
                  ? "Waiting for another process to finish migrating"
                  : script + ": a table is in use; waiting to try again");
      case APPLYING, REVERTING ->
          activity.now(script + ": statement " + (progress.done() + 1) + " of " + progress.total());
      case APPLIED -> terminal.say("Applied " + script);
      case REVERTED -> terminal.say("Reverted " + script);
    }
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.Db;
import dev.querybundle.migration.Migrator;
import dev.querybundle.migration.Verification;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.spi.SchemaDefinition;
import dev.querybundle.spi.Table;
import java.sql.SQLException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "verify",
    description = "Compares the database's history, tables and columns with the migrations.")
final class VerifyCommand extends MigratorCommand {
  @Override
  SchemaDefinition prepare(Project project, NamedDatabase database, Terminal terminal)
      throws SQLException {
    SchemaScripts schema = project.schema(database.dialect());
    try (Activity activity = new Activity(terminal, "Loading the migrations");
        ScratchDatabases scratches = new ScratchDatabases(database.dialect(), project, terminal);
        Checker engine = scratches.engine(schema.scripts())) {
      activity.now("Reading the tables");
      List<Table> tables = engine.catalog().relations().stream().map(Relation::toTable).toList();
      return schema.definition(tables);
    }
  }

  @Override
  ExitCode run(Migrator migrator, Db db, Terminal terminal) {
    Verification verification = migrator.verify(db);
    terminal.say(
        verification.fits()
            ? "The database fits the migrations"
            : "The database does not fit the migrations:");
    verification.differences().forEach(difference -> terminal.say("  " + difference.message()));
    return verification.fits() ? ExitCode.OK : ExitCode.OUT_OF_STEP;
  }
}

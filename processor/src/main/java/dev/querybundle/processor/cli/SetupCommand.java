package dev.querybundle.processor.cli;

import dev.querybundle.Db;
import dev.querybundle.migration.Migrator;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.spi.SchemaDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "setup",
    description = "Creates the database and the migrations folder, and runs the migrations.")
final class SetupCommand extends MigratorCommand {
  @Override
  SchemaDefinition prepare(Project project, NamedDatabase database, Terminal terminal)
      throws IOException, SQLException {
    List<Path> folders = project.schemaPaths(database.dialect());
    Path folder = folders.get(0);
    // Of several, a missing one is more likely misspelt.
    if (folders.size() == 1 && !Files.exists(folder) && !Project.isScript(folder)) {
      // Git and Maven both leave out an empty folder.
      Files.createFile(Files.createDirectories(folder).resolve(".keep"));
      terminal.say("Created " + terminal.show(folder));
    }
    SchemaDefinition schema = super.prepare(project, database, terminal);
    if (database.create()) {
      terminal.say("Created the database " + database);
    }
    return schema;
  }

  @Override
  ExitCode run(Migrator migrator, Db db, Terminal terminal) {
    if (migrator.migrate(db).isEmpty()) {
      terminal.say("No migration is pending");
    }
    return ExitCode.OK;
  }
}

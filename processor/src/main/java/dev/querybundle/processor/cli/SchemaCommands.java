package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.diff.AccessRules;
import dev.querybundle.processor.diff.SchemaDiff;
import dev.querybundle.processor.diff.SchemaDump;
import dev.querybundle.processor.diff.plan.SchemaState;
import dev.querybundle.processor.schema.SchemaPart;
import dev.querybundle.processor.schema.SchemaScript;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "schema",
    description = "Shows the schema.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = SchemaCommands.Dump.class)
final class SchemaCommands {
  @Command(
      name = "dump",
      description = "Prints the schema that the migrations add up to, without rows.")
  static final class Dump extends Subcommand {
    @Mixin final OutputOptions output = new OutputOptions();

    @Override
    ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
      Dialect dialect = project.dialect();
      List<SchemaPart> scripts = project.schema(dialect).scripts();
      try (Activity activity = new Activity(terminal, "Loading the migrations");
          ScratchDatabases scratches = new ScratchDatabases(dialect, project, terminal)) {
        SchemaState schema = SchemaDiff.read(scratches.load(scripts), dialect);
        AccessRules access = AccessRules.in(scripts, dialect);
        String dump = SchemaDump.of(schema, access);
        output.write(dump, terminal);
        activity.now("Checking that the dump loads again");
        if (access.goBeyondOwnership()
            || !schema.inexpressible().isEmpty()
            || !objectsOf(dump, dialect, scratches).equals(schema.definitions().keySet())) {
          throw new Failure(
              ExitCode.OUT_OF_STEP,
              "the dump is not the whole schema; its first lines say what is left out");
        }
        return ExitCode.OK;
      }
    }

    private static Set<String> objectsOf(String dump, Dialect dialect, ScratchDatabases scratches)
        throws SQLException {
      Connection loaded = scratches.load(List.of(SchemaScript.of("the dump", dump)));
      return SchemaDiff.read(loaded, dialect).definitions().keySet();
    }
  }
}

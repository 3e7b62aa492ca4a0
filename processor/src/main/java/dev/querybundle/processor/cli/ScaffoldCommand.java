package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.cli.output.Activity;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.diff.plan.SchemaState;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.scaffold.Scaffold;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "scaffold",
    description = "Prints a bundle of create, get, list, update and delete queries.")
final class ScaffoldCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "The tables to cover. Default: all.")
  List<String> chosen = new ArrayList<>();

  @Option(
      names = "--sql",
      description = "Writes SQL rather than JSON, as an output file named .sql does too.")
  boolean sql;

  @Mixin final OutputOptions output = new OutputOptions();

  @Override
  ExitCode run(Project project, Terminal terminal) throws IOException, SQLException {
    Dialect dialect = project.dialect();
    try (Activity activity = new Activity(terminal, "Loading the migrations");
        ScratchDatabases scratches = new ScratchDatabases(dialect, project, terminal);
        Checker engine = scratches.engine(project.schema(dialect).scripts())) {
      activity.now("Writing the queries");
      List<Relation> tables = tablesOf(engine);
      if (tables.isEmpty()) {
        throw Failure.usage("the schema has no tables yet; add one with: migration generate NAME");
      }
      Scaffold scaffold =
          Scaffold.of(
              chosen.isEmpty()
                  ? tables
                  : chosen.stream().map(name -> find(name, tables)).distinct().toList(),
              dialect);
      boolean asSql = sql || (output.file != null && Names.lower(output.file).endsWith(".sql"));
      output.write(asSql ? scaffold.sql() : scaffold.json(), terminal);
      scaffold.notes().forEach(note -> terminal.note("note: " + note));
    }
    return ExitCode.OK;
  }

  static List<Relation> tablesOf(Checker engine) {
    return engine.catalog().relations().stream()
        .filter(relation -> relation.sort() == Relation.Sort.TABLE)
        .filter(table -> !SchemaState.HISTORY_TABLES.contains(table.name()))
        .toList();
  }

  private static Relation find(String name, List<Relation> tables) {
    List<String> names = tables.stream().map(Relation::qualifiedName).toList();
    if (!names.contains(name)) {
      throw Failure.usage("no table \"" + name + "\"; " + Suggestion.hint(name, names));
    }
    return tables.get(names.indexOf(name));
  }
}

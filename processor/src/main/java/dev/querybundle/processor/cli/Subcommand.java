package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Terminal;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that does work, with the flags that all of them share. */
abstract class Subcommand implements Callable<Integer> {
  @Mixin final ProjectOptions options = new ProjectOptions();
  @Spec private @Nullable CommandSpec spec;

  abstract ExitCode run(Project project, Terminal terminal) throws IOException, SQLException;

  @Override
  public final Integer call() throws IOException, SQLException {
    Terminal terminal = ((Cli) Objects.requireNonNull(spec).root().userObject()).terminal();
    return run(new Project(options, terminal), terminal).number();
  }
}

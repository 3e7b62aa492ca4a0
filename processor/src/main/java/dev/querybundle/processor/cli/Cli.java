package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line's entry point. */
@Command(
    name = "querybundle",
    description = "Migrates a database, and checks and runs a bundle's queries.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      SetupCommand.class,
      MigrationCommands.class,
      SchemaCommands.class,
      CheckCommand.class,
      RunCommand.class,
      ScaffoldCommand.class
    })
public final class Cli {
  /** What a user of Diesel or Flyway may type, and what does the same here. */
  private static final Map<String, String> ELSEWHERE =
      Map.of(
          "print-schema", "schema dump",
          "pending", "migration status --check",
          "database", "setup, or to start afresh: migration redo --all",
          "--diff-schema", "--diff FILE",
          "migrate", "migration run",
          "info", "migration status");

  private final Terminal terminal;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Shows the version.")
  boolean version;

  private Cli(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs a command in this process's folder and environment, and exits with its code. */
  public static void main(String[] arguments) {
    // The PostgreSQL driver logs URLs that it cannot parse.
    LogManager.getLogManager().reset();
    PrintWriter out =
        new PrintWriter(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
    PrintWriter err =
        new PrintWriter(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
    System.exit(run(List.of(arguments), System.getenv(), Path.of(""), out, err));
  }

  /**
   * Runs a command as if in this folder and environment. It neither throws nor exits.
   *
   * @return the exit code, 0 for success
   */
  public static int run(
      List<String> arguments,
      Map<String, String> environment,
      Path folder,
      PrintWriter out,
      PrintWriter err) {
    Terminal terminal = new Terminal(environment, folder.toAbsolutePath().normalize(), out, err);
    try {
      int code = parser(terminal).execute(arguments.toArray(String[]::new));
      return code == 0 && out.checkError()
          ? report(new Failure(ExitCode.FAILED, "the output could not be written"), terminal)
          : code;
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      return report(e, terminal);
    } finally {
      out.flush();
      err.flush();
    }
  }

  Terminal terminal() {
    return terminal;
  }

  private static CommandLine parser(Terminal terminal) {
    CommandLine parser =
        new CommandLine(new Cli(terminal))
            .setOut(terminal.out())
            .setErr(terminal.err())
            .setExpandAtFiles(false)
            .registerConverter(Dialect.class, Cli::dialect)
            .setParameterExceptionHandler((e, arguments) -> misuse(e, arguments, terminal))
            .setExecutionExceptionHandler((e, command, parsed) -> report(e, terminal));
    Map<String, String> codes = new LinkedHashMap<>();
    for (ExitCode code : ExitCode.values()) {
      codes.put(String.valueOf(code.number()), code.meaning());
    }
    String version = Cli.class.getPackage().getImplementationVersion();
    parser
        .getCommandSpec()
        .version("querybundle " + Objects.requireNonNullElse(version, "(not packaged)"))
        .usageMessage()
        .exitCodeListHeading("Exit codes:%n")
        .exitCodeList(codes);
    shortenSynopses(parser);
    return parser;
  }

  private static void shortenSynopses(CommandLine command) {
    command
        .getCommandSpec()
        .usageMessage()
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(34);
    command.getSubcommands().values().forEach(Cli::shortenSynopses);
  }

  private static Dialect dialect(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "sqlite" -> Dialect.SQLITE;
      case "postgresql", "postgres" -> Dialect.POSTGRESQL;
      default -> throw new CommandLine.TypeConversionException("use sqlite or postgresql");
    };
  }

  private static int misuse(ParameterException e, String[] arguments, Terminal terminal) {
    String message = String.valueOf(e.getMessage());
    // The parser repeats what it does not understand, and a misplaced URL may hold a password.
    for (String argument : arguments) {
      if (argument.matches("(?is).*(://|:.*@|password).*")) {
        message =
            message.replace(argument, "URL").replace(argument.replaceFirst("^-[^=]*=", ""), "URL");
      }
    }
    terminal.note("error: " + message);
    CommandLine command = e.getCommandLine();
    Optional<String> equivalent =
        e instanceof UnmatchedArgumentException unmatched
            ? unmatched.getUnmatched().stream().findFirst().map(ELSEWHERE::get)
            : Optional.empty();
    if (equivalent.isPresent()) {
      terminal.note("Here that is: " + equivalent.get());
    } else if (!UnmatchedArgumentException.printSuggestions(e, terminal.err())
        && !command.getSubcommands().isEmpty()) {
      command.usage(terminal.err());
    } else {
      terminal.note("See: " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return ExitCode.USAGE.number();
  }

  private static int report(Throwable thrown, Terminal terminal) {
    Failure failure = Failure.of(thrown);
    terminal.note("error: " + failure.getMessage());
    return failure.code().number();
  }
}

package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command line's entry point. */
@Command(
    name = "querybundle",
    description = "Migrates a database, and checks and runs a bundle's queries.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      InitCommand.class,
      SetupCommand.class,
      MigrationCommands.class,
      SchemaCommands.class,
      CheckCommand.class,
      VetCommand.class,
      RunCommand.class,
      ScaffoldCommand.class
    })
public final class Cli {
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
      requireDecoded(arguments, terminal.folder());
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
            .setParameterExceptionHandler(
                (e, arguments) -> {
                  UsageErrors.explain(e, arguments, terminal);
                  return ExitCode.USAGE.number();
                })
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

  /** Java decodes arguments and paths by the locale, and garbled text must not be stored. */
  private static void requireDecoded(List<String> arguments, Path folder) {
    String remedy = "; if it is not ASCII, use a UTF-8 locale, such as LC_ALL=C.UTF-8";
    if (arguments.stream().anyMatch(argument -> argument.contains("\uFFFD"))) {
      throw Failure.usage("an argument cannot be decoded" + remedy);
    }
    if (!Files.isDirectory(folder)) {
      throw Failure.usage("the folder " + folder + " cannot be found" + remedy);
    }
  }

  private static int report(Throwable thrown, Terminal terminal) {
    Failure failure = Failure.of(thrown);
    terminal.note("error: " + failure.getMessage());
    return failure.code().number();
  }
}

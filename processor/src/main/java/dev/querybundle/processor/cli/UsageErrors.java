package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Terminal;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Explains arguments that cannot be parsed, without repeating one that may hold a password. */
final class UsageErrors {
  private static final Pattern MAY_HOLD_PASSWORD = Pattern.compile("(?is)://|:.*@|password\\s*=");

  /** What a user of Diesel or Flyway may type, and what does the same here. */
  private static final Map<String, String> ELSEWHERE =
      Map.of(
          "print-schema", "schema dump",
          "pending", "migration status --check",
          "database", "setup, or to start afresh: migration redo --all",
          "--diff-schema", "--diff FILE",
          "migrate", "migration run",
          "info", "migration status",
          "help", "--help");

  private UsageErrors() {}

  static void explain(ParameterException e, String[] arguments, Terminal terminal) {
    String message = String.valueOf(e.getMessage());
    String equivalent = null;
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      // What follows an unknown option is its value, as in --password secret.
      String first = unmatched.getUnmatched().get(0);
      String word = first.replaceFirst("(?s)^(--[^=]*|-.).*", "$1");
      message = (word.startsWith("-") ? "unknown option " : "unexpected argument ") + word;
      equivalent = ELSEWHERE.get(word);
    }
    for (String argument : arguments) {
      if (MAY_HOLD_PASSWORD.matcher(argument).find()) {
        String value = argument.replaceFirst("^-[^=]*=(?=.)", "");
        message = message.replace(argument, "URL").replace(value, "URL");
      }
    }
    terminal.note("error: " + message);
    CommandLine command = e.getCommandLine();
    if (equivalent != null) {
      terminal.note("Here that is: " + equivalent);
    } else if (!UnmatchedArgumentException.printSuggestions(e, terminal.err())
        && !command.getSubcommands().isEmpty()) {
      command.usage(terminal.err());
    } else {
      terminal.note("See: " + command.getCommandSpec().qualifiedName() + " --help");
    }
  }
}

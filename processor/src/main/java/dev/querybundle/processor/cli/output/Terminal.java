package dev.querybundle.processor.cli.output;

import dev.querybundle.processor.cli.DotEnv;
import dev.querybundle.processor.cli.ExitCode;
import dev.querybundle.processor.cli.Failure;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFiles;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A command's environment: its folder, variables and output streams. Results go to {@code out}, all
 * else to {@code err}.
 */
public record Terminal(
    Map<String, String> environment, Path folder, PrintWriter out, PrintWriter err) {
  private static final Pattern USER_AND_PASSWORD = Pattern.compile("(:/{1,2}[^\\s:/]*:)\\S*@");
  private static final Pattern PASSWORD = Pattern.compile("(?i)([?&](?:ssl)?password=)[^&\\s]+");

  /** A variable of the environment, else of the folder's .env file. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name))
        .filter(value -> !value.isBlank())
        .or(() -> DotEnv.lookUp(name, folder.resolve(".env"), environment))
        .filter(value -> !value.isBlank());
  }

  /** A path as short as it can be written from here. */
  public String show(Path path) {
    Path plain = path.normalize();
    return plain.startsWith(folder) && !plain.equals(folder)
        ? folder.relativize(plain).toString()
        : plain.toString();
  }

  /** The text of a file, by its path from here. */
  public String read(String path) {
    if (!Files.exists(folder.resolve(path))) {
      throw Failure.usage("no such file: " + path);
    }
    return resultOf(report -> SourceFiles.read(folder.resolve(path), path, report)).text();
  }

  /** Runs a stage of the compiler, and {@link #require}s what it reports. */
  public <T> T resultOf(Function<Report, Optional<T>> stage) {
    Report report = new Report();
    Optional<T> result = stage.apply(report);
    require(report);
    return result.orElseThrow();
  }

  public void say(String result) {
    out.println(result);
    out.flush();
  }

  /** Prints progress, a warning or an error, with no password that a URL in it may hold. */
  public void note(String message) {
    String hidden = USER_AND_PASSWORD.matcher(message).replaceAll("$1***@");
    err.println(PASSWORD.matcher(hidden).replaceAll("$1***"));
    err.flush();
  }

  /** Prints a report as the build does, and fails if it holds an error. */
  public void require(Report report) {
    require(report, Problem::render);
  }

  /** The same, with each problem in this form. */
  public void require(Report report, Function<Problem, String> form) {
    List<Problem> problems = report.problems();
    for (Problem problem : problems) {
      note((problem.message().isError() ? "error: " : "warning: ") + form.apply(problem));
    }
    long errors = problems.stream().filter(problem -> problem.message().isError()).count();
    if (errors > 0) {
      boolean noServer = problems.stream().anyMatch(each -> each.message() == Message.NO_POSTGRES);
      throw new Failure(
          noServer ? ExitCode.UNREACHABLE : ExitCode.FAILED,
          count(errors, "problem") + " to correct");
    }
  }

  public static String count(long number, String noun) {
    return number + " " + (number == 1 ? noun : noun.replaceFirst("y$", "ie") + "s");
  }
}

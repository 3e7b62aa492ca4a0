package dev.querybundle.maven;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.Log;

/**
 * The command line in a JVM of its own, where drivers and data steps meet none of Maven's classes.
 *
 * @param environment holds the URLs, since other users can read a process's arguments
 */
record CommandProcess(File folder, List<File> classPath, Map<String, String> environment, Log log) {
  void run(List<String> arguments) throws MojoExecutionException, MojoFailureException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--enable-native-access=ALL-UNNAMED");
    command.add("dev.querybundle.processor.cli.Cli");
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder);
    builder.environment().putAll(environment);
    // Windows limits a command's length.
    builder
        .environment()
        .put(
            "CLASSPATH",
            classPath.stream().map(File::getPath).collect(Collectors.joining(File.pathSeparator)));
    try {
      finish(builder.start());
    } catch (IOException | ExecutionException e) {
      throw new MojoExecutionException("Cannot run the command: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MojoExecutionException("The command was interrupted", e);
    }
  }

  private void finish(Process process)
      throws IOException, InterruptedException, ExecutionException, MojoFailureException {
    try {
      process.getOutputStream().close();
      // Results go past the log, so that mvn -q prints them and nothing else.
      FutureTask<Long> results =
          new FutureTask<>(() -> process.getInputStream().transferTo(System.out));
      new Thread(results, "querybundle results").start();
      String errors = logUntilError(process);
      results.get();
      int code = process.waitFor();
      if (code != 0) {
        throw new MojoFailureException("the command ended with exit code " + code + errors);
      }
    } finally {
      process.destroy();
    }
  }

  /** Returns the rest, which Maven prints last as the reason for the failure. */
  private String logUntilError(Process process) throws IOException {
    StringBuilder errors = new StringBuilder();
    try (BufferedReader notes = process.errorReader(StandardCharsets.UTF_8)) {
      for (String line = notes.readLine(); line != null; line = notes.readLine()) {
        if (!errors.isEmpty() || line.startsWith("error: ")) {
          errors.append('\n').append(line);
        } else if (line.startsWith("warning: ")) {
          log.warn(line.substring("warning: ".length()));
        } else {
          log.info(line);
        }
      }
    }
    return errors.toString();
  }
}

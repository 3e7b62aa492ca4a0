package dev.querybundle.processor.cli;

import dev.querybundle.processor.cli.output.Terminal;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a command whose result is one file. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      converter = PathArgument.class,
      description = "Writes to this file rather than printing.")
  @Nullable String file;

  @Option(names = "--force", description = "Replaces the file if it exists.")
  boolean force;

  void write(String text, Terminal terminal) throws IOException {
    if (file == null) {
      terminal.out().print(text);
      return;
    }
    Path path = terminal.folder().resolve(file);
    if (Files.isDirectory(path)) {
      throw Failure.usage(terminal.show(path) + " is a folder; name a file");
    }
    // Reading a pipe or a terminal would wait for ever.
    if (Files.isRegularFile(path)
        && !force
        && !Arrays.equals(Files.readAllBytes(path), text.getBytes(StandardCharsets.UTF_8))) {
      throw new Failure(
          ExitCode.UNDECIDED,
          terminal.show(path) + " exists and may hold your edits; replace it with --force");
    }
    Files.createDirectories(Objects.requireNonNull(path.getParent()));
    Files.writeString(path, text);
    terminal.say("Wrote " + terminal.show(path));
  }
}

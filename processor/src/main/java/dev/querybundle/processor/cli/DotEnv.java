package dev.querybundle.processor.cli;

import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a .env file. Lines that are not assignments are left to the tools that they are for. */
public final class DotEnv {
  private static final Pattern ASSIGNMENT =
      Pattern.compile(
          "(?m)^[ \\t]*(?:export[ \\t]+)?([\\w.]+)[ \\t]*=[ \\t]*"
              + "(?:'([^']*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"|(.*))");
  private static final Pattern REFERENCE =
      Pattern.compile("\\\\([\"$])|\\$\\{(\\w+)(?::?-([^}]*))?}|\\$(\\w+)");

  private DotEnv() {}

  public static Optional<String> lookUp(String name, Path file, Map<String, String> environment) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    // The report would show the line, and the line may hold a password.
    SourceFile source =
        SourceFiles.read(file, ".env", new Report())
            .orElseThrow(() -> Failure.usage(".env cannot be read; it must be UTF-8 text"));
    Map<String, String> values = new HashMap<>();
    Matcher line = ASSIGNMENT.matcher(source.text());
    while (line.find()) {
      String value = line.group(2);
      if (value == null) {
        String bare =
            line.group(3) != null
                ? line.group(3)
                : line.group(4).replaceFirst("(^|\\s)#.*", "").strip();
        value = expand(bare, environment, values);
      }
      values.put(line.group(1), value);
    }
    return Optional.ofNullable(values.get(name));
  }

  /** A reference to nothing stays as it is, since it is most likely part of a password. */
  private static String expand(
      String text, Map<String, String> environment, Map<String, String> earlier) {
    return REFERENCE
        .matcher(text)
        .replaceAll(
            reference -> {
              String name = reference.group(2) != null ? reference.group(2) : reference.group(4);
              String fallback = Objects.requireNonNullElse(reference.group(3), reference.group());
              return Matcher.quoteReplacement(
                  name == null
                      ? reference.group(1)
                      : environment.getOrDefault(name, earlier.getOrDefault(name, fallback)));
            });
  }
}

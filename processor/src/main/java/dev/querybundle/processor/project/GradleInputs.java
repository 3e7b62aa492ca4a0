package dev.querybundle.processor.project;

import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.schema.Changelog;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The inputs that Gradle scripts declare. A task's own cannot be seen from inside it.
 *
 * @param paths those that are written as plain strings
 * @param hasOthers whether any is written in a way that only Gradle can work out
 */
public record GradleInputs(List<Path> paths, boolean hasOthers) {
  private static final Pattern CALL = Pattern.compile("\\binputs\\.(?:dir|files?)\\b(.*)");
  private static final Pattern STRING = Pattern.compile("[\"']([^\"'$\\\\]+)[\"']");
  private static final Pattern ONLY_STRINGS =
      Pattern.compile("\\(((?:\\s*" + STRING + "\\s*,?)+)\\)[\\s}]*");

  public static GradleInputs in(List<String> scriptLines, Path module) {
    List<Path> paths = new ArrayList<>();
    boolean hasOthers = false;
    for (MatchResult call :
        scriptLines.stream().flatMap(line -> CALL.matcher(line).results()).toList()) {
      Matcher arguments = ONLY_STRINGS.matcher(call.group(1));
      if (arguments.matches()) {
        STRING
            .matcher(arguments.group(1))
            .results()
            .forEach(name -> Located.resolve(module, name.group(1)).ifPresent(paths::add));
      } else {
        hasOthers = true;
      }
    }
    return new GradleInputs(paths, hasOthers);
  }

  /** The lines that configure this task of kapt's, which the inputs of compileJava do not reach. */
  public static List<String> linesOfKapt(String task, List<String> scriptLines) {
    Pattern opening =
        Pattern.compile("\\b(" + task + "|Kapt(WithoutKotlinc)?Task)\\b|With\\([\"']kapt[\"']");
    List<String> lines = new ArrayList<>();
    long depth = 0;
    for (String line : scriptLines) {
      if (depth > 0 || opening.matcher(line).find()) {
        lines.add(line);
        depth = Math.max(0, depth + line.chars().map(c -> c == '{' ? 1 : c == '}' ? -1 : 0).sum());
      }
    }
    return lines;
  }

  /** False only if there are none, or they pick from inside a root and leave out a file. */
  public boolean cover(List<Path> files, List<Path> roots) {
    boolean picks =
        paths.stream().allMatch(path -> roots.stream().anyMatch(root -> isInside(path, root)));
    return hasOthers
        || !picks
        || files.stream().allMatch(file -> paths.stream().anyMatch(file::startsWith));
  }

  /** The line, in Groovy or Kotlin, that makes these files inputs of a task, and few others. */
  public static String line(String task, List<Path> files, List<Path> roots, Path module) {
    List<Path> wide =
        files.stream().map(file -> widened(file.normalize(), roots)).distinct().toList();
    return wide.stream()
        .filter(path -> wide.stream().noneMatch(other -> isInside(path, other)))
        .map(path -> module.relativize(path).toString().replace(File.separatorChar, '/'))
        .map(path -> '"' + path.replaceAll("[$\"\\\\]", "\\\\$0") + '"')
        .collect(Collectors.joining(", ", "tasks." + task + " { inputs.files(", ") }"));
  }

  /** A root's first folder, such as db, also holds what is added beside today's files. */
  private static Path widened(Path file, List<Path> roots) {
    Path whole = Changelog.isChangelog(file) ? file.resolveSibling("") : file;
    return roots.stream()
        .filter(root -> isInside(whole, root))
        .findFirst()
        .map(root -> root.resolve(root.relativize(whole).getName(0)))
        .orElse(whole);
  }

  private static boolean isInside(Path path, Path folder) {
    return path.startsWith(folder) && !path.equals(folder);
  }
}

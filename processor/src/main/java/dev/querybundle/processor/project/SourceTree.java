package dev.querybundle.processor.project;

import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;

/** The files that a project's authors wrote. */
public final class SourceTree {
  private static final Set<String> BUILD_OUTPUT =
      Set.of("target", "build", "out", "bin", "node_modules");

  private SourceTree() {}

  /** All but hidden ones and a build's output. */
  public static Stream<Path> filesUnder(Path top) {
    return filesIn(top, top);
  }

  private static Stream<Path> filesIn(Path folder, Path top) {
    return SourceFiles.list(folder, "", new Report()).stream()
        .flatMap(
            entry ->
                Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                        && !isBuildOutput(top.relativize(entry))
                    ? filesIn(entry, top)
                    : Stream.of(entry));
  }

  /** Under src, the name of an output folder is a package's. */
  private static boolean isBuildOutput(Path folder) {
    return BUILD_OUTPUT.contains(String.valueOf(folder.getFileName()))
        && !folder.toString().matches("(.*[/\\\\])?src[/\\\\].*");
  }
}

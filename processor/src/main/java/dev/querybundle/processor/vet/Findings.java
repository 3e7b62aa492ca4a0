package dev.querybundle.processor.vet;

import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The problems of several bundles, whose files' names start at different roots. */
public final class Findings {
  private final Report all = new Report();
  private final Map<Problem, Path> files = new HashMap<>();

  /** Adds a report whose files are under these roots. */
  public void add(Report report, List<Path> roots) {
    for (Problem problem : report.problems()) {
      all.add(problem);
      Located.fileOf(problem, roots).ifPresent(file -> files.putIfAbsent(problem, file));
    }
  }

  public Report report() {
    return all;
  }

  /** A problem as the build prints it. */
  public String render(Problem problem) {
    return fileOf(problem).map(file -> problem.render(file.toString())).orElseGet(problem::render);
  }

  Optional<Path> fileOf(Problem problem) {
    return Optional.ofNullable(files.get(problem));
  }
}

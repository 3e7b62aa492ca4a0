package dev.querybundle.processor.vet;

import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The problems of several bundles, whose files' names start at different roots. */
public final class Findings {
  /** A place in today's project, with its file's absolute path. */
  record Location(Path file, Place place) {
    static Optional<Location> of(Place place, List<Path> roots) {
      return Located.fileOf(place, roots).map(file -> new Location(file, place));
    }
  }

  private final Report all = new Report();
  private final Map<Problem, Path> files = new HashMap<>();
  private final Map<Problem, Location> locations = new HashMap<>();

  /** Adds a report on today's project, whose files are under these roots. */
  public void add(Report report, List<Path> roots) {
    add(report, roots, place -> Location.of(place, roots));
  }

  /**
   * Adds a report on any release.
   *
   * @param inReview where code review, which shows only today's files, is to put a problem
   */
  void add(Report report, List<Path> roots, Function<Place, Optional<Location>> inReview) {
    for (Problem problem : report.problems()) {
      all.add(problem);
      Located.fileOf(problem.place(), roots).ifPresent(file -> files.putIfAbsent(problem, file));
      inReview.apply(problem.place()).ifPresent(at -> locations.putIfAbsent(problem, at));
    }
  }

  public Report report() {
    return all;
  }

  /** A problem as the build prints it. */
  public String render(Problem problem) {
    Path file = files.get(problem);
    return file == null ? problem.render() : problem.render(file.toString());
  }

  Optional<Location> inReview(Problem problem) {
    return Optional.ofNullable(locations.get(problem));
  }
}

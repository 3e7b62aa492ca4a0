package dev.querybundle.processor.project;

import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@code -A} options of a build.
 *
 * @param tracked the user's word that the build compiles again after an edit to a bundle's files
 */
public record ProcessorOptions(
    @Nullable Path root,
    @Nullable String postgresUrl,
    PostgresAnalyzers.Mode analysis,
    boolean tracked) {
  public static final String TRACKED = "querybundle.tracked";
  static final String ROOT = "querybundle.root";
  private static final String POSTGRES_URL = "querybundle.postgres.url";
  private static final String ANALYSIS = "querybundle.analysis";

  public static final Set<String> NAMES = Set.of(ROOT, POSTGRES_URL, ANALYSIS, TRACKED);

  public static ProcessorOptions read(Map<String, String> options, Report report) {
    Place place = Place.whole("javac");
    Optional<String> analysis = given(options, ANALYSIS);
    Optional<PostgresAnalyzers.Mode> mode =
        Arrays.stream(PostgresAnalyzers.Mode.values())
            .filter(known -> known.name().equalsIgnoreCase(analysis.orElse("auto")))
            .findFirst();
    if (mode.isEmpty()) {
      report.add(
          Message.SET_UP,
          place,
          "-A" + ANALYSIS + " is \"" + analysis.orElse("") + "\"; use auto, read or write");
    }
    Path root = null;
    try {
      root = given(options, ROOT).map(Path::of).orElse(null);
    } catch (InvalidPathException e) {
      report.add(
          Message.SET_UP,
          place,
          "-A" + ROOT + " is no path (" + e.getReason() + "); name a folder");
    }
    return new ProcessorOptions(
        root,
        given(options, POSTGRES_URL).orElse(null),
        mode.orElse(PostgresAnalyzers.Mode.AUTO),
        options.containsKey(TRACKED) && !"false".equalsIgnoreCase(options.get(TRACKED)));
  }

  /** A build tool passes an empty value for a property that is not set. */
  private static Optional<String> given(Map<String, String> options, String name) {
    return Optional.ofNullable(options.get(name)).filter(value -> !value.isBlank());
  }
}

package dev.querybundle.processor.schema;

import com.google.re2j.PatternSyntaxException;
import dev.querybundle.Dialect;
import dev.querybundle.internal.script.Placeholders;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What {@code @QueryBundle} or the command line says of the schema, as it was written.
 *
 * @param locations empty for no schema
 * @param placeholders each as {@code name=value}
 */
public record SchemaSettings(
    String locations, List<String> placeholders, List<String> exclude, List<String> assume) {

  public static SchemaSettings of(String locations) {
    return new SchemaSettings(locations, List.of(), List.of(), List.of());
  }

  public boolean isEmpty() {
    return locations.isEmpty();
  }

  /** These settings, and then those of another that add to them. */
  public SchemaSettings plus(SchemaSettings more) {
    return new SchemaSettings(
        locations,
        both(placeholders, more.placeholders),
        both(exclude, more.exclude),
        both(assume, more.assume));
  }

  /** The paths of the schema's files and folders. One that exists as it is written is not split. */
  public List<String> locations(Dialect dialect, List<Path> roots) {
    String whole = Located.forDialect(locations, dialect);
    if (isEmpty() || Located.rootOf(whole, roots).isPresent()) {
      return isEmpty() ? List.of() : List.of(whole);
    }
    // The prefixes and {vendor} are how Flyway's and Spring Boot's settings say the same.
    List<String> paths =
        Arrays.stream(whole.replace("{vendor}", dialect.key()).split(",", -1))
            .map(path -> path.strip().replaceFirst("^(classpath\\*?:/?|filesystem:)", ""))
            .filter(path -> !path.isEmpty())
            .distinct()
            .toList();
    return paths.isEmpty() ? List.of(whole) : paths;
  }

  public List<String> assumed(Dialect dialect) {
    return assume.stream().map(path -> Located.forDialect(path, dialect)).toList();
  }

  /** The placeholders' values by name; of two for one name, the later. */
  Map<String, String> values(Place place, Report report) {
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String each : placeholders) {
      String[] pair = each.split("=", 2);
      if (pair.length == 2 && Placeholders.isName(pair[0].strip())) {
        values.put(pair[0].strip(), pair[1]);
      } else {
        report.add(
            Message.SET_UP,
            place,
            "the placeholder \""
                + pair[0]
                + "\" is malformed; write name=value, with no ${ } around the name");
      }
    }
    return values;
  }

  /**
   * Each exclusion, with what tells whether it holds for a path inside one of the schema's folders.
   */
  Map<String, PathMatcher> globs(Place place, Report report) {
    Map<String, PathMatcher> globs = new LinkedHashMap<>();
    for (String glob : exclude) {
      List<PathMatcher> matchers = new ArrayList<>();
      String plain = glob.strip().replaceAll("^(\\./)+|/+$", "");
      try {
        // To the JDK, **/ is at least one folder; to build tools it may be none.
        for (String each : List.of(plain, plain.replaceAll("(^|(?<=/))\\*\\*/", ""))) {
          matchers.add(FileSystems.getDefault().getPathMatcher("glob:" + each));
        }
        globs.put(glob, path -> matchers.stream().anyMatch(matcher -> matcher.matches(path)));
      } catch (PatternSyntaxException e) {
        report.add(
            Message.SET_UP,
            place,
            "the exclude \""
                + glob
                + "\" is no glob ("
                + e.getDescription()
                + "); write one like by_hand/**");
      }
    }
    return globs;
  }

  private static List<String> both(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}

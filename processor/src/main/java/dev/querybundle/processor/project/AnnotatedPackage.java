package dev.querybundle.processor.project;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.schema.SchemaSettings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@code @QueryBundle}, as read from Java source. Without javac only literals can be read. */
public record AnnotatedPackage(
    String packageName,
    SourceSet sources,
    List<String> bundles,
    SchemaSettings schema,
    List<Dialect> dialects) {

  private static final Pattern TOKEN =
      Pattern.compile(
          "//.*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\]++|\\\\.)*+\"|(@\\s*(?:dev\\.querybundle\\.)?QueryBundle\\b)"
              + "|[\\p{javaJavaIdentifierPart}.]+|\\S");
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:u+(\\p{XDigit}{4})|[0-3]?[0-7]{1,2}|.)");

  /**
   * The annotated packages under a folder, in the order of their paths.
   *
   * @throws IllegalArgumentException if an annotation holds more than literals
   */
  public static List<AnnotatedPackage> under(Path top) {
    return SourceTree.filesUnder(top)
        .filter(file -> file.endsWith("package-info.java"))
        .flatMap(file -> in(file, top.relativize(file).toString()).stream())
        .sorted(Comparator.comparing(each -> each.sources.packageFolder()))
        .toList();
  }

  /**
   * Where a package's annotation is. By its text, since only javac outside Gradle gives positions.
   */
  public static Place placeOf(String packageName, @Nullable SourceSet sources) {
    String name = packageName.replace('.', '/') + "/package-info.java";
    SourceFile file = new SourceFile(name, sources == null ? "" : textOf(sources.packageInfo()));
    return fromAnnotation(file.text())
        .findFirst()
        .map(token -> file.at(token.start()))
        .orElse(Place.whole(name));
  }

  private static Optional<AnnotatedPackage> in(Path file, String shown) {
    List<String> tokens = fromAnnotation(textOf(file)).map(MatchResult::group).toList();
    int declaration = tokens.indexOf("package");
    if (tokens.indexOf("(") != 1 || declaration < 0 || declaration + 1 == tokens.size()) {
      return Optional.empty();
    }
    Map<String, List<String>> elements = elements(tokens.subList(2, declaration + 1), shown);
    String packageName = tokens.get(declaration + 1);
    List<Dialect> dialects =
        elements.getOrDefault("dialect", List.of("SQLITE")).stream()
            .map(Dialect::valueOf)
            .distinct()
            .toList();
    return Optional.of(
        new AnnotatedPackage(
            packageName,
            SourceSet.of(packageName, file, null),
            elements.getOrDefault("value", List.of()),
            new SchemaSettings(
                String.join("", elements.getOrDefault("schema", List.of())),
                elements.getOrDefault("placeholders", List.of()),
                elements.getOrDefault("exclude", List.of()),
                elements.getOrDefault("assume", List.of())),
            dialects));
  }

  private static String textOf(Path file) {
    try {
      // A comment in another encoding must not hide the annotation.
      return LineEnds.asLineFeeds(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    } catch (IOException unreadable) {
      return "";
    }
  }

  /** The tokens from the annotation's name on, without comments. */
  private static Stream<MatchResult> fromAnnotation(String source) {
    return TOKEN
        .matcher(source)
        .results()
        .dropWhile(token -> token.group(1) == null)
        .filter(token -> !token.group().startsWith("//") && !token.group().startsWith("/*"));
  }

  private static Map<String, List<String>> elements(List<String> tokens, String shown) {
    Map<String, List<String>> elements = new HashMap<>();
    String element = "value";
    for (int i = 0; i + 1 < tokens.size() && !tokens.get(i).equals(")"); i++) {
      String token = tokens.get(i);
      if (tokens.get(i + 1).equals("=")) {
        element = token;
      } else if (!"={},+".contains(token)) {
        List<String> values = elements.computeIfAbsent(element, name -> new ArrayList<>());
        boolean continued = i > 0 && tokens.get(i - 1).equals("+") && !values.isEmpty();
        values.add(
            (continued ? values.remove(values.size() - 1) : "") + valueOf(token, element, shown));
      }
    }
    return elements;
  }

  private static String valueOf(String token, String element, String shown) {
    if (element.equals("dialect") && token.matches("(.*\\.)?(SQLITE|POSTGRESQL)")) {
      return token.substring(token.lastIndexOf('.') + 1);
    }
    if (element.equals("dialect") || token.length() < 2 || !token.startsWith("\"")) {
      throw new IllegalArgumentException(
          "%s: @QueryBundle uses %s, which only javac can work out; write a literal there, or give --queries, --schema and --dialect"
              .formatted(shown, token));
    }
    return ESCAPE
        .matcher(token.substring(1, token.length() - 1))
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group().translateEscapes()
                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
  }
}

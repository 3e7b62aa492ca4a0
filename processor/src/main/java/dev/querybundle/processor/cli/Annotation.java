package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A {@code @QueryBundle}, as read from Java source. Without javac only literals can be read.
 *
 * @param folder the package's source folder
 * @param schema empty if there is none
 */
record Annotation(
    String packageName, Path folder, List<String> bundles, String schema, List<Dialect> dialects) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "//.*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\]++|\\\\.)*+\"|[\\p{javaJavaIdentifierPart}.]+|\\S");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u+(\\p{XDigit}{4})|(.))");

  /** The annotation in a package-info.java, if it has one. */
  static Optional<Annotation> in(Path file, String source, String shown) {
    List<String> tokens =
        TOKEN
            .matcher(source)
            .results()
            .map(MatchResult::group)
            .filter(token -> !token.startsWith("//") && !token.startsWith("/*"))
            .toList();
    int start =
        Math.max(
            Collections.indexOfSubList(tokens, List.of("@", "QueryBundle", "(")),
            Collections.indexOfSubList(tokens, List.of("@", "dev.querybundle.QueryBundle", "(")));
    int declaration = tokens.indexOf("package");
    if (start < 0 || declaration < start || declaration + 1 == tokens.size()) {
      return Optional.empty();
    }
    Map<String, List<String>> elements =
        elements(tokens.subList(start + 3, declaration + 1), shown);
    List<Dialect> dialects =
        elements.getOrDefault("dialect", List.of("SQLITE")).stream()
            .map(Dialect::valueOf)
            .distinct()
            .toList();
    return Optional.of(
        new Annotation(
            tokens.get(declaration + 1),
            Objects.requireNonNull(file.getParent()),
            elements.getOrDefault("value", List.of()),
            String.join("", elements.getOrDefault("schema", List.of())),
            dialects));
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
      throw Failure.usage(
          "%s: @QueryBundle uses %s, which only javac can work out; write a literal there, or give --queries, --schema and --dialect"
              .formatted(shown, token));
    }
    return ESCAPE
        .matcher(token.substring(1, token.length() - 1))
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group(2)
                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  /** The folders against which its paths are resolved, in the build's order. */
  List<Path> roots() {
    Path sources = folder;
    for (int depth = packageName.split("\\.", -1).length; depth > 0; depth--) {
      sources = Objects.requireNonNullElse(sources.getParent(), sources);
    }
    return List.of(sources.resolveSibling("resources"), folder);
  }
}

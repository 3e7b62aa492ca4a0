package dev.querybundle.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.ErrorCode;
import dev.querybundle.processor.report.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the README and the pages under docs to the code. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern SNIPPET =
      Pattern.compile("(?s)<!-- from (\\S+) -->\n```\\w*\n(.*?)\n```");
  private static final Pattern LINK =
      Pattern.compile("]\\((?!https?:)([^)#\\s]*)(?:#([^)\\s]+))?\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void aSnippetStandsInTheFileThatItNames(Path page) throws IOException {
    Matcher snippet = SNIPPET.matcher(Files.readString(page));
    while (snippet.find()) {
      String source = squeezed(Files.readString(ROOT.resolve(snippet.group(1))));
      // An ellipsis on a line of its own stands for lines left out.
      for (String stretch : Pattern.compile("(?m)^\\s*(// )?…$").split(snippet.group(2), -1)) {
        assertThat(source.contains(squeezed(stretch)))
            .as("%s holds%n%s", snippet.group(1), stretch)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void aLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
    Matcher link = LINK.matcher(Files.readString(page).replaceAll("(?s)```.*?```|`[^`\n]*`", ""));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(ManualTest::anchor))
            .as("%s", target)
            .contains(link.group(2));
      }
    }
  }

  @Test
  void everyCodeHasItsRowAndEveryPageItsLink() throws IOException {
    String errors = Files.readString(ROOT.resolve("docs/errors.md"));
    String readme = Files.readString(ROOT.resolve("README.md"));

    assertThat(Message.values()).allMatch(message -> errors.contains("| " + message.code() + " "));
    assertThat(ErrorCode.values())
        .allMatch(code -> errors.contains("| " + code.code() + " | `" + code + "`"));
    assertThat(pages().stream().skip(1))
        .allMatch(page -> readme.contains("(docs/" + page.getFileName() + ")"));
  }

  private static String squeezed(String text) {
    return text.replaceAll("\\s+", "");
  }

  private static String anchor(String heading) {
    return heading.replaceAll("[^\\w -]", "").strip().replace(' ', '-').toLowerCase(Locale.ROOT);
  }
}

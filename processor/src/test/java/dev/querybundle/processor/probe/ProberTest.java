package dev.querybundle.processor.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import dev.querybundle.processor.read.BundleSource;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProberTest {
  @TempDir Path folder;

  private final Report report = new Report();

  /** The statements that a query, given as its definition, is checked as. */
  private List<String> forms(String json) throws IOException {
    Path file = Files.writeString(folder.resolve("q.json"), "{\"q\": " + json + "}");
    BundleSource source =
        BundleSource.read(List.of(new Located(file, "q.json")), List.of(Dialect.SQLITE), report);
    LexedQuery query =
        LexedQuery.of(source.queries().get(0).definition(), source.settings(), report);
    List<String> forms = new ArrayList<>();
    Prober.of(query, Map.of(), report)
        .checkSyntax(
            statements -> {
              forms.add(statements.get(0));
              return List.of();
            });
    return forms;
  }

  private static String each(int count, String format, String separator) {
    return IntStream.range(0, count)
        .mapToObj(i -> format.replace("%", String.valueOf(i)))
        .collect(Collectors.joining(separator));
  }

  @Test
  void enumifNarrowsTheCombinationsEvenThroughAValue() throws IOException {
    assertThat(
            forms(
                """
                {"query": "SELECT #[c] FROM #[t]", "args": {
                  "c": {"enumif": {"kind": {"start:j": ["name", "lid"], "s": ["label"]}}},
                  "t": {"enumif": {"kind": {"start:j": ["jar"], "s": ["shelf"]}}}}}
                """))
        .containsExactlyInAnyOrder(
            "SELECT name FROM jar", "SELECT lid FROM jar", "SELECT label FROM shelf");
  }

  @Test
  void anEnumifMayReadItsOwnParameter() throws IOException {
    assertThat(
            forms(
                "{\"query\": \"SELECT #[c]\", \"args\": {\"c\": {\"enumif\": {\"c\": {\"start:a\": [\"ab\", \"b\"]}}}}}"))
        .containsExactly("SELECT ab");
  }

  @Test
  void aListOfIdentifiersIsTriedAtItsShortestAndLongest() throws IOException {
    assertThat(
            forms(
                "{\"query\": \"SELECT ~[c]\", \"args\": {\"c\": {\"enum\": [\"a\", \"b\", \"c\"], \"range\": [1, 2]}}}"))
        .containsExactly("SELECT a, b", "SELECT c, a", "SELECT a", "SELECT b", "SELECT c");
  }

  @Test
  void aListOfIdentifiersIsNeverTriedEmpty() throws IOException {
    assertThat(
            forms(
                "{\"query\": \"SELECT ~[c]\", \"args\": {\"c\": {\"enum\": [\"a\", \"b\"], \"range\": [0, 5]}}}"))
        .containsExactly("SELECT a, b", "SELECT a", "SELECT b");
  }

  @Test
  void onlyASyntaxErrorBeforeAnOpenIdentifierIsCertain() {
    Build build =
        new Project(folder)
            .bundle(
                """
        {"before": {"query": "DELETE FORM #[t]"},
         "apart": {"query": "DELETE FROM #[t]; SELEC 1"},
         "keyword": {"query": "SELECT a FROM t ORDER BY a #[way]"},
         "last": {"query": "SELECT a FROM t WHERE a IS #[not]"},
         "steers": {"query": "SELECT #[c] FROM #[t]", "args": {"c": {"enumif": {"t": {"start:j": ["a"]}}}}}}
        """)
            .build();

    assertThat(build.errors())
        .satisfiesExactly(
            error -> assertThat(error).contains("[QB203] before:", "FORM"),
            error -> assertThat(error).contains("[QB203] apart:", "SELEC"));
  }

  @Test
  void parametersThatOnlyAnEnumifReadsComeLastInTheOrderOfArgs() throws Exception {
    Build build =
        new Project(folder)
            .bundle(
                """
        {"q": {"query": "SELECT @v", "args": {
          "z": {}, "y": {}, "v": {"enumif": {"x": {"k": ["a"]}, "y": {"k": ["b"]}, "z": {"k": ["c"]}}}}}}
        """)
            .build();

    assertThat(build.components("Q.Params")).isEqualTo("V v, String? z, String? y, String? x");
  }

  @Test
  void aMistakeInOneKeyDoesNotHideThoseInTheRestOfTheQuery() {
    Build build =
        new Project(folder)
            .bundle(
                """
        {"q": {"query": "SELEC @a, @b", "args": {"a": {"patern": "x"}, "b": {"type": "integr"}}}}
        """)
            .build();

    assertThat(build.errors())
        .satisfiesExactly(
            error -> assertThat(error).contains("[QB203]"),
            error -> assertThat(error).contains("[QB104]"),
            error -> assertThat(error).contains("[QB106]"));
  }

  @Test
  void pastTheLimitEachWordIsCheckedOnceWithAWarning() throws IOException {
    String query =
        "{\"query\": \"SELECT #[a], #[b]\", \"args\": {\"a\": {\"enum\": [%s]}, \"b\": {\"enum\": [%s]}}}";
    assertThat(forms(String.format(query, each(32, "\"a%\"", ","), each(32, "\"b%\"", ","))))
        .hasSize(1024);
    assertThat(report.problems()).isEmpty();

    assertThat(forms(String.format(query, each(33, "\"a%\"", ","), each(32, "\"b%\"", ","))))
        .hasSize(64)
        .contains("SELECT a32, b0", "SELECT a0, b31");
    assertThat(report.problems())
        .extracting(Problem::message)
        .containsExactly(Message.MANY_COMBINATIONS);
  }

  @Test
  void twentyFragmentsAreCheckedAloneTogetherAndNotAtAll() throws IOException {
    assertThat(
            forms(
                "{\"query\": \"SELECT 1 WHERE true "
                    + each(20, "?[AND @p%]", " ")
                    + "\", \"args\": {"
                    + each(20, "\"p%\": {\"optional\": true}", ",")
                    + "}}"))
        .hasSize(22);
  }
}

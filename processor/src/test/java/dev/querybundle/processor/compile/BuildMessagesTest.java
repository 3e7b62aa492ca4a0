package dev.querybundle.processor.compile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line of the case files is a mistake, with its code, its place and words of its remedy. */
class BuildMessagesTest {
  private static final Pattern CASE = Pattern.compile("(\\w+) +(QB\\d+) (.*?) => (.*)");
  private static final String MARK = "‸";
  private static final String SCHEMA =
      """
      CREATE TABLE shelf (id INTEGER PRIMARY KEY, label TEXT NOT NULL);
      CREATE TABLE jar (id INTEGER PRIMARY KEY, shelf_id INTEGER NOT NULL REFERENCES shelf (id),
        name TEXT NOT NULL, grams INTEGER NOT NULL, lid TEXT);
      """;

  @TempDir Path folder;

  static Stream<Arguments> cases() throws IOException {
    try (InputStream in = BuildMessagesTest.class.getResourceAsStream("build-messages.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(BuildMessagesTest::parse);
    }
  }

  private static Arguments parse(String line) {
    Matcher parts = CASE.matcher(line);
    assertThat(parts.matches()).as(line).isTrue();
    return Arguments.of(parts.group(1), parts.group(2), parts.group(3), parts.group(4));
  }

  @ParameterizedTest(name = "{1} {2}")
  @MethodSource("cases")
  void aMistakeGetsOneMessageAtItsPlace(String setting, String code, String members, String words)
      throws IOException {
    String marked = "{" + members + "}";
    Files.writeString(folder.resolve("q.json"), marked.replace(MARK, ""));
    Files.writeString(folder.resolve("schema.sql"), SCHEMA);
    List<Dialect> dialects =
        switch (setting) {
          case "pg" -> List.of(Dialect.POSTGRESQL);
          case "both" -> List.of(Dialect.SQLITE, Dialect.POSTGRESQL);
          default -> List.of(Dialect.SQLITE);
        };
    String schema = setting.equals("schema") || setting.equals("both") ? "schema.sql" : "";
    Report report = new Report();

    String url = setting.equals("both") ? TestDatabases.postgres().url("postgres") : null;
    try (PostgresAnalyzers postgres = new PostgresAnalyzers(url, PostgresAnalyzers.Mode.AUTO)) {
      new BundleCompiler(postgres)
          .compile(
              new BundleRequest(
                  "p",
                  List.of("q.json"),
                  SchemaSettings.of(schema),
                  dialects,
                  List.of(folder),
                  Place.whole("p")),
              null,
              report);
    }

    int column = 1 + marked.codePointCount(0, marked.indexOf(MARK));
    assertThat(
            report.problems().stream()
                .map(problem -> problem.render().lines().findFirst().orElseThrow()))
        .singleElement()
        .asString()
        .startsWith("q.json:1:" + column + ": [" + code + "] ")
        .contains(words);
  }
}

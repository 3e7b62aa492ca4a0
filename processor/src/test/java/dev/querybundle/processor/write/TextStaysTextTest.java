package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.json.JsonApi;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import dev.querybundle.spi.Query;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TextStaysTextTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Provide
  Arbitrary<List<String>> awkwardTexts() {
    return Arbitraries.of(
            "\"",
            "\"\"\"",
            "'",
            "\\",
            "*/",
            "/*",
            "$L",
            "$",
            "\\u000a",
            "\\u002a/",
            "\n",
            "\r",
            " ",
            "\t",
            "\0",
            "\ud800",
            "\udc00",
            "\u2028",
            "\u3000",
            "\u0085",
            "{@code",
            "@deprecated",
            "<b>",
            "?",
            "??",
            "%s",
            "é",
            "🍯",
            "x")
        .list()
        .ofMaxSize(8)
        .map(pieces -> String.join("", pieces))
        .list()
        .ofSize(12);
  }

  @Property(tries = 12, seed = "20261224")
  void noNameDescriptionValueOrSqlBreaksOutOfTheJava(@ForAll("awkwardTexts") List<String> texts)
      throws Exception {
    ObjectNode bundle = JSON.createObjectNode();
    for (int i = 0; i < texts.size(); i++) {
      String text = texts.get(i);
      ObjectNode query = bundle.putObject("q" + i + "_" + sendable(text)).put("description", text);
      query.put("query", "SELECT '" + sendable(text).replace("'", "''") + "' AS a, @v AS v");
      query.putArray("returns").add("a").add("v").add("c" + text);
      query
          .putObject("args")
          .putObject("v")
          .put("description", text)
          .put("default", sendable(text))
          .putArray("enum")
          .add(sendable(text));
    }
    String json = JSON.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(bundle);
    Bundle built = inFolder(project -> project.bundle(json)).bundle();
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      for (int i = 0; i < texts.size(); i++) {
        String text = texts.get(i);
        Query query = built.query("q" + i + "_" + sendable(text));
        JsonNode row =
            JsonApi.of(built).run(db, query.name(), JSON.createObjectNode()).data().get(0);
        assertThat(query.description()).isEqualTo(text);
        assertThat(query.columns().get(2).name()).isEqualTo("c" + text);
        assertThat(List.of(row.get("a").asText(), row.get("v").asText()))
            .containsOnly(sendable(text));
      }
    }
  }

  /** So many labels are written as one text, and few as one literal each. */
  @Property(tries = 4, seed = "20261225")
  void noTableColumnOrLabelBreaksOutOfTheJava(@ForAll("awkwardTexts") List<String> texts)
      throws Exception {
    // A script's line ends are made alike, and PostgreSQL cuts a name at 63 bytes.
    List<String> names =
        texts.stream()
            .map(text -> sendable(text).replace("\r", "").replaceFirst("(?s)(.{12}).*", "$1"))
            .toList();
    StringJoiner labels = new StringJoiner(", ");
    for (int i = 0; i < 600; i++) {
      labels.add(quoted(names.get(i % names.size()) + i + names.get(i % 5), "'"));
    }
    StringBuilder schema = new StringBuilder("CREATE TYPE many AS ENUM (" + labels + ");");
    for (int i = 0; i < names.size(); i++) {
      String text = names.get(i);
      schema.append(
          "CREATE TYPE few%d AS ENUM (%s); CREATE TABLE %s (%s few%1$d, m many); CREATE TABLE small%1$d (f few%1$d);"
              .formatted(i, quoted(text, "'"), quoted(i + text, "\""), quoted("c" + text, "\"")));
    }
    Build build =
        inFolder(
            project ->
                project
                    .schema(schema.toString())
                    .on(Dialect.POSTGRESQL)
                    .bundle(
                        "{\"q\": {\"query\": \"SELECT unnest(enum_range(NULL::many)) AS m\", \"scalar\": true}}")
                    .code(
                        "Schema.migrate(db); Schema.verify(db).requireFit();"
                            + " return Q.list(db).equals(List.of(Many.values()));"));
    assertThat(build.run(Dialect.POSTGRESQL)).isEqualTo("true");
  }

  private static String quoted(String text, String quote) {
    return quote + text.replace(quote, quote + quote) + quote;
  }

  /** jqwik has no temporary folders of its own. */
  private static Build inFolder(UnaryOperator<Project> setUp) throws IOException {
    Path folder = Files.createTempDirectory("text");
    try {
      return setUp.apply(new Project(folder)).build();
    } finally {
      Files.deleteIfExists(folder.resolve("queries.json"));
      Files.deleteIfExists(folder.resolve("schema.sql"));
      Files.delete(folder);
    }
  }

  /** The build refuses a NUL or a lone surrogate in SQL and in a key. */
  private static String sendable(String text) {
    return text.replaceAll("[\\x00\\p{Cs}]", "");
  }
}

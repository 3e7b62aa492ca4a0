package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.json.JsonApi;
import dev.querybundle.processor.Project;
import dev.querybundle.spi.Query;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    Path folder = Files.createTempDirectory("text");
    Bundle built;
    try {
      built =
          new Project(folder)
              .bundle(
                  JSON.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(bundle))
              .build()
              .bundle();
    } finally {
      Files.delete(folder.resolve("queries.json"));
      Files.delete(folder);
    }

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

  /** The build refuses a NUL or a lone surrogate in SQL and in a key. */
  private static String sendable(String text) {
    return text.replaceAll("[\\x00\\p{Cs}]", "");
  }
}

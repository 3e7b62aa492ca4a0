package dev.querybundle.json;

import static dev.querybundle.json.Pantry.query;
import static dev.querybundle.json.Pantry.select;
import static dev.querybundle.json.Pantry.untyped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.querybundle.Dialect;
import dev.querybundle.Like;
import dev.querybundle.TestDatabases;
import dev.querybundle.internal.check.Identifiers;
import dev.querybundle.internal.jsontext.Utf8;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;

class TextStaysTextTest {
  private static final ObjectMapper JACKSON = new ObjectMapper();
  private static final Parameter VALUE = Parameter.value("q", "v", Type.STRING);

  private final Map<Dialect, Pantry> pantries = new EnumMap<>(Dialect.class);

  @AfterProperty
  void close() throws Exception {
    for (Pantry pantry : pantries.values()) {
      pantry.close();
    }
  }

  private JsonResult<ArrayNode> run(Dialect dialect, JsonApi api, Map<String, ?> params)
      throws Exception {
    if (!pantries.containsKey(dialect)) {
      pantries.put(dialect, new Pantry(dialect));
    }
    return api.run(pantries.get(dialect).db(), "q", JACKSON.valueToTree(params));
  }

  /** PostgreSQL's text holds no NUL, and nobody's half a surrogate pair. */
  @Provide
  Arbitrary<String> storable() {
    return HostileText.any().filter(text -> Utf8.canEncode(text) && !text.contains("\0"));
  }

  @Provide
  Arbitrary<String> word() {
    return Arbitraries.oneOf(HostileText.any(), Arbitraries.strings().all().ofMaxLength(3))
        .map(text -> "x" + text);
  }

  @Provide
  Arbitrary<String> wildcards() {
    return Arbitraries.strings().withChars("%_\\a").ofMaxLength(4);
  }

  @Property(seed = "1", tries = 300)
  void noValueOrItemChangesTheStatement(@ForAll Dialect dialect, @ForAll("storable") String text)
      throws Exception {
    Parameter items = Parameter.list("q", "items", Type.ANY);
    JsonApi api =
        Pantry.api(
            query(
                    Effect.SELECT,
                    Sql.text("SELECT v FROM (SELECT ? || '' AS v) AS t WHERE v ", VALUE),
                    Sql.in(items))
                .parameters(VALUE, items)
                .columns(untyped("v")));
    JsonResult<ArrayNode> result =
        run(dialect, api, Map.of("v", text, "items", List.of("a", text)));
    assertThat(result.data().findValuesAsText("v")).containsExactly(text);
    assertThat(result.sqlStatements())
        .isEqualTo(run(dialect, api, Map.of("v", "a", "items", List.of("a", "b"))).sqlStatements());
  }

  @Property(seed = "1", tries = 300)
  void anIdentifierIsRefusedOrIsOneNameToTheEngine(
      @ForAll Dialect dialect, @ForAll("word") String word) throws Exception {
    if (dialect == Dialect.POSTGRESQL) {
      // Skips here if it must: assertThatThrownBy would take the skip for the refusal.
      TestDatabases.postgres();
    }
    Parameter alias = Parameter.identifier("q", "alias");
    JsonApi api =
        Pantry.api(
            query(Effect.SELECT, Sql.text("SELECT 7 AS "), Sql.words(alias))
                .parameters(alias)
                .columns(untyped(word)));
    if (Identifiers.isValid(word)) {
      assertThat(run(dialect, api, Map.of("alias", word)).data().get(0).get(word).intValue())
          .isEqualTo(7);
    } else {
      assertThatThrownBy(() -> run(dialect, api, Map.of("alias", word)))
          .hasMessageStartingWith("[2020");
    }
  }

  @Property(seed = "1", tries = 500)
  void likePatternsFindJustTheirText(
      @ForAll Dialect dialect, @ForAll("wildcards") String text, @ForAll("wildcards") String part)
      throws Exception {
    Parameter pattern = Parameter.value("q", "pattern", Type.STRING);
    JsonApi api =
        Pantry.api(
            select("SELECT 1 AS n WHERE ? LIKE ? ESCAPE '\\'", VALUE, pattern)
                .columns(untyped("n")));
    List<Boolean> found = new ArrayList<>();
    for (String each : List.of(Like.contains(part), Like.startsWith(part), Like.endsWith(part))) {
      found.add(!run(dialect, api, Map.of("v", text, "pattern", each)).data().isEmpty());
    }
    assertThat(found)
        .containsExactly(text.contains(part), text.startsWith(part), text.endsWith(part));
  }
}

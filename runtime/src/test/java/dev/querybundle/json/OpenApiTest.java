package dev.querybundle.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.querybundle.Bundle;
import dev.querybundle.Dialect;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Plan;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.IOException;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class OpenApiTest {
  private static final ObjectMapper JACKSON = new ObjectMapper();
  private static final ObjectMapper LENIENT =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .build();
  private static final String SCHEMA = "/content/application~1json/schema";

  private static Query.Builder query(String name, Effect effect, Parameter... parameters) {
    Sql sql = Sql.text("SELECT secret_sql" + " ?".repeat(parameters.length), parameters);
    return Query.named(name)
        .parameters(parameters)
        .plan(Plan.of(Dialect.SQLITE, Statement.of(effect, sql)));
  }

  /** The only operation of a document that a real parser finds no fault with. */
  private static JsonNode operation(Query.Builder query) throws IOException {
    String json = OpenApi.of(QueryIndex.of(List.of(query.build()))).toJson();
    SwaggerParseResult parsed = new OpenAPIV3Parser().readContents(json);
    assertThat(parsed.getMessages()).isEmpty();
    assertThat(parsed.isOpenapi31()).isTrue();
    assertThat(parsed.getOpenAPI().getPaths()).hasSize(1);
    assertThat(json).doesNotContain("secret_sql");
    return JACKSON.readTree(json).get("paths").elements().next().get("post");
  }

  private static void describes(Parameter parameter, String schema) throws IOException {
    assertThat(
            operation(query("q", Effect.READ, parameter))
                .at("/requestBody" + SCHEMA + "/properties/p"))
        .isEqualTo(LENIENT.readTree(schema));
  }

  private static Parameter value(Type type) {
    return Parameter.value("q", "p", type);
  }

  @Example
  void aRangeBecomesTheKeywordsOfItsType() throws IOException {
    describes(
        value(Type.INTEGER).range("1", null), "{type: 'integer', format: 'int64', minimum: 1}");
    describes(
        value(Type.DECIMAL).range(null, "9.5"),
        "{type: 'number', format: 'decimal', maximum: 9.5}");
    describes(
        value(Type.STRING).range("0.5", "3.5"), "{type: 'string', minLength: 1, maxLength: 3}");
    describes(
        value(Type.BLOB).range("-1", "4"),
        "{type: 'array', items: {type: 'integer', minimum: 0, maximum: 255}, minItems: 0, maxItems: 4}");
  }

  @Example
  void aListsOtherConstraintsAreItsItems() throws IOException {
    describes(
        Parameter.list("q", "p", Type.STRING).matching("^a").oneOf("ab"),
        "{type: 'array', minItems: 1, items: {type: 'string', pattern: '^a', enum: ['ab']}}");
    describes(
        Parameter.list("q", "p", Type.ANY).range("0", "2"),
        "{type: 'array', minItems: 0, maxItems: 2, items: {type: ['string', 'number', 'boolean']}}");
  }

  @Example
  void nullJoinsBothTypeAndEnum() throws IOException {
    describes(
        value(Type.labelled("a")).nullable().orElse(null),
        "{type: ['string', 'null'], enum: ['a', null], default: null}");
  }

  @Example
  void anUntypedValueHasTheRangeOfBothItsKindsAndMayBeNull() throws IOException {
    describes(
        value(Type.ANY).range("1", null).nullable(),
        "{type: ['string', 'number', 'boolean', 'null'], minLength: 1, minimum: 1}");
  }

  @Example
  void defaultsAreWrittenAsACallWouldWriteThem() throws IOException {
    describes(value(Type.JSON).orElse("{\"a\": 1}"), "{default: {a: 1}}");
    describes(
        value(Type.TIME).orElse(LocalTime.NOON),
        "{type: 'string', format: 'time-local', examples: ['13:45:00'], default: '12:00:00'}");
  }

  @Example
  void aPatternThatBrowsersCannotReadStaysOutOfThePatternKeyword() throws IOException {
    describes(
        value(Type.STRING).matching("(?i)a"),
        "{type: 'string', 'x-re2-pattern': '(?i)a', description: 'Must match the RE2 pattern in x-re2-pattern.'}");
  }

  @Example
  void anEnumifListsEveryBranchsValues() throws IOException {
    Parameter chosen = value(Type.STRING).when("o", "1", "a", "b").when("o", "2", "b", "c");
    JsonNode schema =
        operation(query("q", Effect.READ, chosen, Parameter.value("q", "o", Type.INTEGER)))
            .at("/requestBody" + SCHEMA + "/properties/p");
    assertThat(schema.get("enum")).isEqualTo(LENIENT.readTree("['a', 'b', 'c']"));
    assertThat(schema.get("description").textValue()).endsWith("depends on o.");
  }

  @Example
  void optionalParametersAreNotRequiredAndShutOutUnknownOnes() throws IOException {
    Parameter limit = Parameter.value("q", "limit", Type.INTEGER).orElse(5L);
    JsonNode plain =
        operation(query("q", Effect.READ, value(Type.STRING), limit)).get("requestBody");
    assertThat(plain.at(SCHEMA + "/required")).isEqualTo(LENIENT.readTree("['p']"));
    assertThat(plain.at(SCHEMA).has("additionalProperties")).isFalse();
    JsonNode filtered =
        operation(query("q", Effect.READ, value(Type.STRING).optional())).get("requestBody");
    assertThat(filtered.get("required")).hasToString("false");
    assertThat(filtered.at(SCHEMA + "/additionalProperties")).hasToString("false");
  }

  @Example
  void everyKindMakesAValidDocument() throws IOException {
    for (Kind kind : Kind.values()) {
      Type type = kind == Kind.ARRAY ? Type.arrayOfNullable(Type.DATE) : Type.of(kind);
      JsonNode operation =
          operation(query("q", Effect.READ, value(type)).columns(Column.nullable("c", type)));
      JsonNode types = operation.at("/responses/200" + SCHEMA + "/items/properties/c/type");
      assertThat(types.isMissingNode() || types.get(1).textValue().equals("null")).isTrue();
    }
  }

  @Example
  void nestsAreArraysAndNullableObjects() throws IOException {
    List<Integer> first = List.of(0);
    Nest nest =
        Nest.root(
            first,
            first,
            Nest.list("jars", List.of(1), List.of(1)),
            Nest.optional("lamp", List.of(2), List.of(2)));
    Query.Builder query =
        query("q", Effect.READ)
            .columns(
                Column.of("a", Type.STRING),
                Column.of("b", Type.BOOLEAN),
                Column.nullable("c", Type.STRING))
            .nest(nest);
    assertThat(operation(query).at("/responses/200" + SCHEMA + "/items"))
        .isEqualTo(
            LENIENT.readTree(
                """
                {type: 'object', required: ['a', 'jars', 'lamp'], properties: {
                  a: {type: 'string'},
                  jars: {type: 'array', items:
                    {type: 'object', required: ['b'], properties: {b: {type: 'boolean'}}}},
                  lamp: {type: ['object', 'null'], required: ['c'],
                    properties: {c: {type: ['string', 'null']}}}}}
                """));
  }

  @Example
  void chosenColumnsAreNotRequired() throws IOException {
    Parameter fields = Parameter.identifiers("q", "p").oneOf("a");
    Query.Builder query =
        query("q", Effect.READ, fields)
            .columns(Column.nullable("a", Type.ANY))
            .columnsChosenBy(fields);
    assertThat(operation(query).at("/responses/200" + SCHEMA + "/items"))
        .isEqualTo(
            LENIENT.readTree("{type: 'object', properties: {a: {}}, additionalProperties: false}"));
  }

  @Example
  void onlyAWriteCanBreakTheSchemasConstraints() throws IOException {
    JsonNode write = operation(query("q", Effect.WRITE)).get("responses");
    assertThat(write.at("/200" + SCHEMA + "/required/0").textValue()).isEqualTo("rowsAffected");
    assertThat(write.at("/409/content").has(ProblemDetails.MEDIA_TYPE)).isTrue();
    assertThat(operation(query("q", Effect.READ)).get("responses").has("409")).isFalse();
  }

  @Example
  void titleVersionAndBasePathAreTheCallers() throws IOException {
    Bundle bundle = QueryIndex.of(List.of(query("a/{b} c", Effect.READ).build()));
    JsonNode document =
        JACKSON.readTree(OpenApi.of(bundle).title("Shop").version("2").basePath("api/").toJson());
    assertThat(document.get("info")).isEqualTo(LENIENT.readTree("{title: 'Shop', version: '2'}"));
    assertThat(document.get("paths").fieldNames().next()).isEqualTo("/api/a%2F%7Bb%7D%20c");
  }

  @Provide
  Arbitrary<String> hostile() {
    return HostileText.any().map(text -> "x" + text + "x");
  }

  @Property(seed = "1", tries = 150)
  void noNameDescriptionOrValueBreaksOut(
      @ForAll("hostile") String rawName, @ForAll("hostile") String rawText) throws IOException {
    Parameter parameter =
        Parameter.value(rawName, rawName, Type.STRING).oneOf(rawText).orElse(rawText);
    JsonNode operation =
        operation(
            query(rawName, Effect.READ, parameter)
                .description("First.\n" + rawText)
                .columns(Column.of(rawName, Type.labelled(rawText))));
    String name = rawName.replaceAll("\\p{Cs}", "\uFFFD");
    String text = rawText.replaceAll("\\p{Cs}", "\uFFFD");
    assertThat(operation.get("operationId").textValue()).isEqualTo(name);
    assertThat(operation.get("description").textValue()).isEqualTo("First.\n" + text);
    Map<String, Object> column = Map.of("type", "string", "enum", List.of(text));
    assertThat(operation.at("/responses/200" + SCHEMA + "/items/properties"))
        .isEqualTo(JACKSON.valueToTree(Map.of(name, column)));
    assertThat(operation.at("/requestBody" + SCHEMA + "/properties"))
        .isEqualTo(
            JACKSON.valueToTree(
                Map.of(name, Map.of("type", "string", "enum", List.of(text), "default", text))));
  }
}

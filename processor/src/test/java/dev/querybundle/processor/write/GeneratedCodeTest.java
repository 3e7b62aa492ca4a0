package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.json.JsonApi;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratedCodeTest {
  private static final Path FIXTURE = Path.of("src/test/resources/golden");

  @TempDir Path folder;

  /** Run with {@code -Dgolden=write} to accept a change. */
  @ParameterizedTest
  @ValueSource(strings = {"GetUser", "FindUsers", "Queries"})
  void theOutputIsItsGoldenFileAndRuns(String name) throws Exception {
    Build build =
        new Project(folder)
            .schema(Files.readString(FIXTURE.resolve("schema.sql")))
            .on(Dialect.values())
            .bundle(Files.readString(FIXTURE.resolve("queries.json")))
            .code(
                "Schema.migrate(db); return GetUser.one(db, 1) + \" \" + FindUsers.list(db, FindUsers.Params.builder().sort(FindUsers.Sort.ID).build());")
            .build();
    Path golden = FIXTURE.resolve(name + ".java.txt");
    if ("write".equals(System.getProperty("golden"))) {
      Files.writeString(golden, build.source(name));
    }

    assertThat(build.source(name)).isEqualTo(Files.readString(golden));
    for (Dialect dialect : Dialect.values()) {
      assertThat(build.run(dialect)).isEqualTo("Row[id=1, name=ann, email=null] [ann]");
    }
  }

  @Test
  void namesThatGeneratedCodeUsesItselfAreFreeForUsers() throws Exception {
    List<String> names =
        List.of(
            "list",
            "query",
            "type",
            "sql",
            "values",
            "parameter",
            "column",
            "plan",
            "optional",
            "stream",
            "nullable",
            "map",
            "stages",
            "needs_id",
            "params",
            "row",
            "builder",
            "db",
            "string",
            "arguments",
            "other",
            "that",
            "value",
            "runner",
            "effect",
            "名前",
            "2x",
            "a",
            "dev",
            "java",
            "org",
            "p");
    String bundle =
        names.stream()
            .map(
                name ->
                    """
                "%1$s": {"query": "SELECT @%1$s AS \\"%1$s\\", @id AS id WHERE 'a' IN :[%1$s_s]", "returns": ["%1$s", "id"],
                  "args": {"%1$s": {"enum": ["a", "%1$s", "values"], "pattern": "."}, "%1$s_s": {"enum": ["a"], "default": ["a"]}}},
                "%1$s too": {"query": "SELECT @list, @type, @values, @%1$s", "args": {"list": {"enum": ["a"]}, "type": {"enum": ["a"]}, "values": {"enum": ["a"], "default": "a"}}}
                """
                        .formatted(name))
            .collect(Collectors.joining(",", "{", "}"));
    Build build = new Project(folder).bundle(bundle).build();

    JsonApi api = JsonApi.of(build.bundle());
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      for (String name : names) {
        assertThat(
                api.run(db, name, new ObjectMapper().valueToTree(Map.of(name, name, "id", "x")))
                    .data()
                    .get(0)
                    .get(name)
                    .asText())
            .isEqualTo(name);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "dev", "p"})
  void aParameterNamedAsAPackageHidesNoClassThatMustBeSpeltOut(String root) throws Exception {
    String bundle =
        """
        {"code": {"query": "SELECT 1 WHERE 'a' IN :[list] AND 1 IN :[ids] AND @ROOT || @value_steps || @local_date || @day || @mine || @own || @when IS NOT NULL",
          "returns": {"1": "integer"},
          "args": {"ROOT": {"default": "x"}, "list": {"enum": ["a"], "default": ["a"]}, "ids": {"itemtype": "integer", "default": [1]},
            "value_steps": {"enum": ["a"], "default": "a"}, "local_date": {"enum": ["a"], "default": "a"},
            "day": {"type": "date", "default": "2024-02-29"},
            "own": {"enum": ["a"], "default": "a"}, "mine": {"type": "p.Own", "nullable": true, "default": "b"},
            "when": {"enumif": {"day": {"2024-02-29": ["now"]}}}}}}
        """;
    Build build =
        new Project(folder)
            .bundle(bundle.replace("ROOT", root))
            .java("Own", "public record Own(String text) {}")
            .code("return Code.one(db, Code.Params.builder().when(Code.When.NOW).build());")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Row[_1=1]");
  }

  @Test
  void recordsCompareBytesByContent() throws Exception {
    Build build =
        new Project(folder)
            .bundle(
                """
                {"q": {"query": "SELECT @b AS b WHERE @b IN :[all]", "returns": ["b"], "args": {"b": {"type": "blob"}, "all": {"itemtype": "blob"}}}}
                """)
            .code(
                """
                java.util.function.IntFunction<Q.Params> of = n -> new Q.Params(new byte[] {(byte) n}, List.of(new byte[] {(byte) n}));
                return new HashSet<>(List.of(of.apply(1), of.apply(1), of.apply(2))).size()
                    + " " + new HashSet<>(List.of(Q.one(db, of.apply(1)), Q.one(db, of.apply(1)), Q.one(db, of.apply(2)))).size();
                """)
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("2 2");
  }

  @Test
  void aDefaultOfEveryTypeReachesTheDatabase() throws Exception {
    Map<String, String> defaults = new LinkedHashMap<>();
    defaults.putAll(
        Map.of(
            "string",
            "\"a\\n\\\"b\"",
            "integer",
            "-9223372036854775808",
            "float",
            "1.5E300",
            "boolean",
            "true",
            "blob",
            "[0,255]",
            "decimal",
            "1.25",
            "json",
            "{\"a\":[1]}"));
    defaults.putAll(
        Map.of(
            "date",
            "\"2024-02-29\"",
            "time",
            "\"10:00:00\"",
            "timestamp",
            "\"2024-02-29T10:00:00\"",
            "instant",
            "\"2024-02-29T10:00:00Z\"",
            "uuid",
            "\"" + new UUID(1, 2) + "\""));
    String bundle =
        defaults.entrySet().stream()
            .map(
                entry ->
                    String.format(
                        "\"%1$s\": {\"query\": \"SELECT @v AS v\", \"returns\": {\"v\": \"%1$s\"}, \"args\": {\"v\": {\"type\": \"%1$s\", \"default\": %2$s}}}",
                        entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(",", "{", "}"));
    JsonApi api = JsonApi.of(new Project(folder).bundle(bundle).build().bundle());

    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      defaults.forEach(
          (type, json) ->
              assertThat(api.run(db, type, new ObjectMapper().createObjectNode()).data().at("/0/v"))
                  .hasToString(json));
    }
  }

  @Test
  void aBuilderThatLacksARequiredValueDoesNotCompile() {
    Build build =
        new Project(folder)
            .bundle("{\"q\": {\"query\": \"SELECT @a, @b, @c, @d\"}}")
            .code("return Q.Params.builder().a(\"\").b(\"\").c(\"\").build();")
            .build();

    assertThat(build.errors()).singleElement().asString().contains("build()", "NeedsD");
  }
}
